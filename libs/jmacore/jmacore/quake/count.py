"""How many quakes a swarm has had: VXSE60."""

from datetime import datetime

from jmacore.event import Envelope, has_content
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.quake.base import SeismicEvent, read_seismic

_NOT_GIVEN = -1


class QuakeTallySpan(OpenEnum):
    HOURLY = "hourly"
    CUMULATIVE = "cumulative"
    OTHER = "other"
    UNKNOWN = "unknown"


_SPANS = {
    "１時間地震回数": QuakeTallySpan.HOURLY,
    "累積地震回数": QuakeTallySpan.CUMULATIVE,
    "地震回数": QuakeTallySpan.OTHER,
}


class QuakeTally(Model, kw_only=True):
    span: QuakeTallySpan
    """A `cumulative` tally is the sum of the others."""
    label: str | None
    """`span` in JMA's words."""
    start: datetime | None
    end: datetime | None
    total: int | None
    """All quakes, felt or not. Null when JMA does not give the count."""
    felt: int | None
    """Quakes of intensity 1 or more. Null when JMA does not give the count."""
    condition: str | None


class QuakeCount(SeismicEvent, tag="quake.count", kw_only=True):
    """Counts that stand in for single reports while small quakes are many."""

    tallies: list[QuakeTally]


def decode(body: Node, envelope: Envelope) -> QuakeCount:
    counts = body.child("EarthquakeCount", required=has_content(envelope) and not body.has("Text"))
    return QuakeCount(
        **read_seismic(body, envelope), tallies=counts.each("Item", _read_tally, required=True)
    )


def _read_tally(item: Node) -> QuakeTally:
    label = item.attribute("type", required=True)
    return QuakeTally(
        span=item.lookup(_SPANS, label, QuakeTallySpan.UNKNOWN, "@type"),
        label=label,
        start=item.time("StartTime", required=True),
        end=item.time("EndTime", required=True),
        total=_read_count(item, "Number"),
        felt=_read_count(item, "FeltNumber"),
        condition=item.text("Condition"),
    )


def _read_count(item: Node, name: str) -> int | None:
    count = item.integer(name, required=True)
    return None if count == _NOT_GIVEN else count
