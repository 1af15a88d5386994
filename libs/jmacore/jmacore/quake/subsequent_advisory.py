"""The advisory of a subsequent quake off Hokkaido and Sanriku: VYSE60."""

from jmacore.event import Envelope, has_content
from jmacore.node import Node
from jmacore.quake.base import SeismicEvent, read_seismic


class SubsequentAdvisory(SeismicEvent, tag="quake.subsequent-advisory", kw_only=True):
    """A larger quake is likelier than usual. Each has a new event id, and none has an end."""

    name: str | None
    """北海道・三陸沖後発地震注意情報."""
    topic: str | None
    """The family of information that it belongs to."""
    explanation: str | None
    """What was observed, and what it means."""
    appendix: str | None
    """JMA's standing description of these telegrams."""


def decode(body: Node, envelope: Envelope) -> SubsequentAdvisory:
    information = body.child("EarthquakeInfo", required=has_content(envelope))
    return SubsequentAdvisory(
        **read_seismic(body, envelope),
        name=information.text("InfoKind", required=True),
        topic=information.attribute("type"),
        explanation=information.text("Text", required=True),
        appendix=information.text("Appendix"),
    )
