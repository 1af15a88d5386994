"""From a feed's entries to what is to be downloaded."""

import re
from collections.abc import Iterator
from datetime import datetime

import httpx

from jma_receiver.downloads import Wanted
from jma_receiver.sources.feeds.atom import Entry, Page
from jma_receiver.urgency import Urgency, domain_of, urgency_of
from jmacore import catalog

_SCHEDULED_FEED = "regular"
_AREA_IN_NAME = re.compile(r"_[A-Z]{4}\d\d_(\d+)\.xml$")


def wanted_from(
    page: Page, feed: str, feed_url: str, known: frozenset[str], floor: datetime | None
) -> Iterator[Wanted]:
    """Leaves out the `known` ids, and scheduled telegrams before `floor` that were superseded."""
    base = httpx.URL(feed_url)
    newest: dict[tuple[str, ...], datetime] = {}
    for entry in sorted(page.entries, key=lambda entry: entry.updated, reverse=True):
        code = catalog.code_in_name(entry.link)
        urgency, domain = urgency_of(code, entry.title), domain_of(code, entry.title)
        series = _series(entry, code, domain, urgency)
        superseded = bool(series) and newest.setdefault(series, entry.updated) > entry.updated
        history = superseded and feed == _SCHEDULED_FEED and floor and entry.updated < floor
        if entry.id in known or history:
            continue
        url = _on_own_host(entry.link, base)
        yield Wanted(
            id=entry.id,
            url=url or entry.link or entry.id,
            refusal=None if url else "its link is missing or leaves the feed's own host",
            listing=feed,
            time=entry.updated,
            code=code,
            title=entry.title,
            domain=domain,
            urgency=urgency,
            superseded=superseded,
        )


def _series(entry: Entry, code: str | None, domain: str, urgency: Urgency) -> tuple[str, ...]:
    """What telegrams share when each restates the one before in full. Quakes, volcanoes and rivers
    have none, since many of them go under one name."""
    restates = (urgency is Urgency.SCHEDULED and domain in ("weather", "forecast")) or (
        catalog.event_type(code or "", entry.title) == "weather.warning"
    )
    area = _AREA_IN_NAME.search(entry.link)
    return (area[0], entry.title, entry.author) if restates and area else ()


def _on_own_host(link: str, base: httpx.URL) -> str | None:
    try:
        url = base.join(link)
        own = (url.host, url.port, url.userinfo) == (base.host, base.port, b"")
    except (httpx.InvalidURL, ValueError):
        return None
    if not link or not own or url.scheme not in ("http", "https"):
        return None
    # JMA's older entries say http.
    return str(url.copy_with(scheme=base.scheme))
