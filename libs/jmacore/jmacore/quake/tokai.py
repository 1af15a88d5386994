"""Information on the Tokai earthquake, which that on the Nankai Trough replaced."""

from jmacore.event import Envelope, has_content
from jmacore.model import OpenEnum
from jmacore.node import Node
from jmacore.quake.base import SeismicEvent, read_seismic


class TokaiOccasion(OpenEnum):
    EXTRA = "extra"
    ROUTINE = "routine"
    ENDED = "ended"
    UNKNOWN = "unknown"


_OCCASIONS = {"000": TokaiOccasion.EXTRA, "020": TokaiOccasion.ROUTINE, "900": TokaiOccasion.ENDED}


class TokaiInformation(SeismicEvent, tag="quake.tokai", kw_only=True):
    """A prediction, an advisory or a report of observations. No longer issued."""

    name: str | None
    """The kind of information, such as 東海地震予知情報."""
    occasion: TokaiOccasion | None
    """Why it was issued; null when the telegram does not say."""
    occasion_code: str | None
    occasion_name: str | None
    explanation: str | None
    """What was observed, and what it means."""


def decode(body: Node, envelope: Envelope) -> TokaiInformation:
    tokai = body.child("Tokai", required=has_content(envelope))
    serial = tokai.child("InfoSerial")
    code = serial.text("Code", required=True)
    return TokaiInformation(
        **read_seismic(body, envelope),
        name=tokai.text("InfoKind", required=True),
        occasion=serial.lookup(_OCCASIONS, code, TokaiOccasion.UNKNOWN, "Code") if serial else None,
        occasion_code=code,
        occasion_name=serial.text("Name", required=True),
        explanation=tokai.text("Text", required=True),
    )
