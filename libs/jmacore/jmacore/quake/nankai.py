"""Information on the Nankai Trough: VYSE50, VYSE51 and VYSE52."""

from jmacore.event import Envelope, has_content
from jmacore.model import OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.quake.base import SeismicEvent, read_seismic


class NankaiKeyword(OpenEnum):
    INVESTIGATING = "investigating"
    MEGAQUAKE_ALERT = "megaquake-alert"
    MEGAQUAKE_CAUTION = "megaquake-caution"
    INVESTIGATION_ENDED = "investigation-ended"
    ROUTINE_COMMENTARY = "routine-commentary"
    EXTRA_COMMENTARY = "extra-commentary"
    LAST_EXTRA_COMMENTARY = "last-extra-commentary"
    UNKNOWN = "unknown"


_KEYWORDS = {
    "111": NankaiKeyword.INVESTIGATING,
    "112": NankaiKeyword.INVESTIGATING,
    "113": NankaiKeyword.INVESTIGATING,
    "120": NankaiKeyword.MEGAQUAKE_ALERT,
    "130": NankaiKeyword.MEGAQUAKE_CAUTION,
    "190": NankaiKeyword.INVESTIGATION_ENDED,
    "200": NankaiKeyword.ROUTINE_COMMENTARY,
    "210": NankaiKeyword.EXTRA_COMMENTARY,
    "219": NankaiKeyword.LAST_EXTRA_COMMENTARY,
}
# The keywords of extra information, mildest first, as its name and its heading spell them.
_WORDS = {
    NankaiKeyword.INVESTIGATION_ENDED: "調査終了",
    NankaiKeyword.INVESTIGATING: "調査中",
    NankaiKeyword.MEGAQUAKE_CAUTION: "巨大地震注意",
    NankaiKeyword.MEGAQUAKE_ALERT: "巨大地震警戒",
}


class NankaiInformation(SeismicEvent, tag="quake.nankai", kw_only=True):
    """Extra information (VYSE50, each with a new event id) or a commentary. None has an end."""

    keyword: NankaiKeyword | None
    """Null in a cancellation. A commentary does not change the keyword of extra information."""
    keyword_code: str | None
    """An investigation follows a quake (`111`), a change of strain (`112`) or another sign."""
    keyword_name: str | None
    """Such as 巨大地震警戒."""
    name: str | None
    """The kind of information, such as 南海トラフ地震臨時情報."""
    topic: str | None
    """The family of information that it belongs to."""
    explanation: str | None
    """What was observed, and what it means."""
    appendix: str | None
    """JMA's standing description of these telegrams."""


def decode(body: Node, envelope: Envelope) -> NankaiInformation:
    required = has_content(envelope)
    information = body.child("EarthquakeInfo", required=required)
    serial = information.child("InfoSerial", required=required)
    code = serial.text("Code", required=True)
    keyword = serial.lookup(_KEYWORDS, code, NankaiKeyword.UNKNOWN, "Code")
    name = serial.text("Name", required=True)
    if required:
        keyword = _gravest(keyword, (name, envelope["telegram"].heading), serial)
    return NankaiInformation(
        **read_seismic(body, envelope),
        keyword=keyword if required or serial else None,
        keyword_code=code,
        keyword_name=name,
        name=information.text("InfoKind", required=True),
        topic=information.attribute("type"),
        explanation=information.text("Text", required=True),
        appendix=information.text("Appendix"),
    )


def _gravest(coded: NankaiKeyword, texts: tuple[str | None, ...], serial: Node) -> NankaiKeyword:
    """The gravest of what the code and the texts say. Words alone never end an investigation."""
    worded = [key for key, word in _WORDS.items() if any(word in (text or "") for text in texts)]
    if not worded or worded == [coded]:
        return coded
    if coded is not NankaiKeyword.UNKNOWN:
        serial.report(ProblemCode.CONTRADICTION, "Code", coded.value)
    gravest = [key for key in _WORDS if key is coded or key in worded][-1]
    return coded if gravest is NankaiKeyword.INVESTIGATION_ENDED else gravest
