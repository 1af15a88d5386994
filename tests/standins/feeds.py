"""JMA's eight Atom feeds and their files, on a clock that the test moves."""

import uuid
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime, parsedate_to_datetime
from xml.sax.saxutils import quoteattr

from jmacore import catalog
from jmacore.jst import JST
from tests.standins.server import ERROR_PAGE, Response, Server

FEEDS = ("regular", "extra", "eqvol", "other")
SHORT_WINDOW = timedelta(minutes=10)
LONG_WINDOW = timedelta(days=7)


@dataclass
class Entry:
    feed: str
    id: str
    link: str
    path: str
    title: str
    updated: datetime
    published: datetime


class FeedServer(Server):
    """The long feeds lag: they change only at `rebuild_long`. `ago` is how far back the clock
    starts."""

    def __init__(self, ago=timedelta(minutes=2)):
        super().__init__()
        self.url = f"{self.origin}/developer/xml/feed/"
        self.now = self.long_built = datetime.now(UTC).replace(microsecond=0) - ago
        self.entries = []
        self.files = {}
        self.documents = {}
        """Bytes to serve in place of a feed, by its name."""
        self.byte_cap = None

    @staticmethod
    def path(name):
        return f"/developer/xml/feed/{name}.xml"

    def advance(self, **delta):
        with self.lock:
            self.now += timedelta(**delta)

    def rebuild_long(self):
        with self.lock:
            self.advance(seconds=1)
            self.long_built = self.now

    def publish(self, feed, code, xml, *, area="010000", updated=None, link=None, old_form=False):
        """`xml` of None lists a file that is not there."""
        with self.lock:
            self.advance(seconds=1)
            token = uuid.uuid4()
            name = token if old_form else f"{self.now:%Y%m%d%H%M%S}_0_{code}_{area}"
            path = f"/developer/xml/data/{name}.xml"
            url = self.origin + path
            title = next(family for family in catalog.FAMILIES if code in family.codes).titles[0]
            entry_id = token.urn if old_form else url
            entry = Entry(feed, entry_id, link or url, path, title, updated or self.now, self.now)
            if xml is not None:
                self.files[path] = xml
            self.entries.append(entry)
            return entry

    def downloads(self):
        return [request.path for request in list(self.requests) if "/data/" in request.path]

    def respond(self, request):
        if self.byte_cap is not None and self.bytes_sent >= self.byte_cap:
            return Response(403, b"Forbidden")
        if request.path in self.files:
            return Response(200, self.files[request.path], {"Content-Type": "application/xml"})
        name = request.path.rpartition("/")[2].removesuffix(".xml")
        if request.path != self.path(name) or name.removesuffix("_l") not in FEEDS:
            return Response(404, ERROR_PAGE)
        built = self.long_built if name.endswith("_l") else self.now
        since = request.headers.get("If-Modified-Since")
        if since and parsedate_to_datetime(since) >= built:
            return Response(304)
        document = self.documents.get(name) or self._document(name, built)
        return Response(200, document, {"Last-Modified": format_datetime(built, usegmt=True)})

    def _document(self, name, built):
        feed = name.removesuffix("_l")
        form, window = ("short", SHORT_WINDOW) if feed == name else ("long", LONG_WINDOW)
        entries = "".join(
            f"""<entry><title>{entry.title}</title><id>{entry.id}</id>
            <updated>{entry.updated:%Y-%m-%dT%H:%M:%SZ}</updated>
            <author><name>気象庁</name></author>
            <link type="application/xml" href={quoteattr(entry.link)}/>
            <content type="text">【{entry.title}】</content></entry>"""
            for entry in reversed(self.entries)
            if entry.feed == feed and built - window <= entry.published <= built
        )
        own = f"{self.url}{feed}.xml"
        return f"""<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" lang="ja">
  <title>{name}</title><subtitle>A stand-in feed</subtitle>
  <updated>{built.astimezone(JST).isoformat()}</updated>
  <id>{own}#{form}_{built.timestamp():.0f}</id><link rel="self" href="{own}"/>
  {entries}
</feed>""".encode()
