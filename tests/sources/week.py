"""A week on the stand-in: JMA's real list for `extra`, in small bodies, and sparse others."""

import itertools
import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from jma_receiver.sources.feeds.atom import read_page
from tests.support import corpus, forecasts, hazard_telegrams, marine, seismic, warnings
from tests.support.telegrams import telegram

WEEK, HOUR = timedelta(days=7), timedelta(hours=1)
_SPARSE = {
    "eqvol": ("VXSE53", (0.45, 9, 2, 5)),
    "regular": ("VPFG50", (6, 6, 6, 6)),
    "other": ("VPCU51", (6, 6, 6, 6)),
}
"""A code, and the hours from one entry to the next."""
_WRITTEN_AT = re.compile(rb"2026-07-01T03:00:00Z")
_serials = itertools.count(1)


@dataclass(frozen=True, order=True)
class Listing:
    at: datetime
    feed: str
    code: str
    area: str


def week_from(start):
    corpus.require()
    page = read_page((corpus.ROOT / "feeds" / "extra_l.xml").read_bytes(), start)
    shift = start - (page.built - WEEK)
    listings = [
        Listing(entry.updated + shift, "extra", *entry.link.removesuffix(".xml").split("_")[-2:])
        for entry in page.entries
    ]
    for feed, (code, lulls) in _SPARSE.items():
        hours = itertools.accumulate(itertools.cycle(lulls), initial=0)
        listings += [
            Listing(start + hour * HOUR, feed, code, "010000")
            for hour in itertools.takewhile(lambda hour: hour * HOUR < WEEK, hours)
        ]
    return sorted(listings)


def body_of(code):
    """Dated by the wall clock, as the services' delays are."""
    sent = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
    serial = next(_serials)
    envelope = {"sent": sent, "serial": serial}
    if code.startswith("VPWW"):
        return warnings.warning_telegram(code, {"1310100": ["14:継続"]}, **envelope)
    if code == "VXSE53":
        return seismic.quake_report({"220": "1"}, **envelope)
    if code == "VPCU51":
        return telegram(code, marine.regional_body(("3010", "20")), **envelope)
    if code.startswith("VXKO"):
        xml = hazard_telegrams.flood("20", serial=serial)
    elif code == "VXWW50":
        xml = hazard_telegrams.landslide({"1420600": "発表"}, serial=serial)
    elif code == "VPOA50":
        xml = hazard_telegrams.record_rain(serial=serial)
    else:
        area = "<TargetArea><Name>東京都</Name><Code>130000</Code></TargetArea>"
        body = (area if code == "VPFG50" else "") + forecasts.prose("本文")
        xml = telegram(code, body, **envelope)
        if code == "VPFT50":
            xml = re.sub(rb"(<Head [^>]*>\s*<Title>)", rb"\1" + "東京都".encode(), xml)
        return xml
    return _WRITTEN_AT.sub(sent.encode(), xml)
