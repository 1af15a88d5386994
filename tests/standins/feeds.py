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
    """A feed is rewritten only for a new entry: a short one at once, and a long one at the next
    `rebuild_long`. `ago` is how far back the clock starts. A short feed holds ten minutes, which
    is all that JMA promises, and no fewer than `short_entries`."""

    def __init__(self, ago=timedelta(minutes=2), short_entries=0):
        super().__init__()
        self.url = f"{self.origin}/developer/xml/feed/"
        self.now = datetime.now(UTC).replace(microsecond=0) - ago
        self.built = {name: self.now for feed in FEEDS for name in (feed, f"{feed}_l")}
        self.short_entries = short_entries
        self.entries = []
        self.files = {}
        self.documents = {}
        """Bytes to serve in place of a feed, by its name."""
        self.byte_cap = None
        """An address that has had this much is blocked."""

    def clock(self):
        return self.now

    @staticmethod
    def path(name):
        return f"/developer/xml/feed/{name}.xml"

    def advance(self, **delta):
        with self.lock:
            self.now += timedelta(**delta)

    def rebuild_long(self):
        with self.lock:
            self.advance(seconds=1)
            for feed in FEEDS:
                if self.built[feed] > self.built[f"{feed}_l"]:
                    self.built[f"{feed}_l"] = self.now

    def publish(self, feed, code, xml, *, area="010000", updated=None, link=None, old_form=False):
        """Takes a second. `xml` of None lists a file that is not there."""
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
            self.built[feed] = self.now
            return entry

    def downloads(self):
        return [request.path for request in list(self.requests) if "/data/" in request.path]

    def respond(self, request):
        if self.byte_cap is not None and self.bytes_to[request.address] >= self.byte_cap:
            return Response(403, b"Forbidden")
        if request.path in self.files:
            return Response(200, self.files[request.path], {"Content-Type": "application/xml"})
        name = request.path.rpartition("/")[2].removesuffix(".xml")
        if request.path != self.path(name) or name.removesuffix("_l") not in FEEDS:
            return Response(404, ERROR_PAGE)
        built = self.built[name]
        tag = f'"{built.timestamp():.0f}"'
        validators = {"Last-Modified": format_datetime(built, usegmt=True), "ETag": tag}
        if known := request.headers.get("If-None-Match"):
            unchanged = known == tag
        else:
            since = request.headers.get("If-Modified-Since")
            unchanged = since and parsedate_to_datetime(since) >= built
        if unchanged:
            return Response(304, headers=validators)
        return Response(200, self.documents.get(name) or self._document(name, built), validators)

    def _document(self, name, built):
        feed = name.removesuffix("_l")
        form, window = ("short", SHORT_WINDOW) if feed == name else ("long", LONG_WINDOW)
        fewest = self.short_entries if feed == name else 0
        newest_first = [
            e for e in reversed(self.entries) if e.feed == feed and e.published <= built
        ]
        entries = "".join(
            f"""<entry><title>{entry.title}</title><id>{entry.id}</id>
            <updated>{entry.updated:%Y-%m-%dT%H:%M:%SZ}</updated>
            <author><name>気象庁</name></author>
            <link type="application/xml" href={quoteattr(entry.link)}/>
            <content type="text">【{entry.title}】</content></entry>"""
            for number, entry in enumerate(newest_first)
            if number < fewest or built - window <= entry.published
        )
        own = f"{self.url}{feed}.xml"
        return f"""<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" lang="ja">
  <title>{name}</title><subtitle>A stand-in feed</subtitle>
  <updated>{built.astimezone(JST).isoformat()}</updated>
  <id>{own}#{form}_{built.timestamp():.0f}</id><link rel="self" href="{own}"/>
  {entries}
</feed>""".encode()
