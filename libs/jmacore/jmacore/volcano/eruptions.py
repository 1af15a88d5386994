"""What a volcano did, and when."""

from jmacore.elements.times import Moment, read_moment
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.volcano.base import Volcano, read_volcano
from jmacore.volcano.blocks import About, Blocks


class EruptionPhenomenon(OpenEnum):
    EXPLOSION = "explosion"
    ERUPTION = "eruption"
    ERUPTION_BEGAN = "eruption-began"
    CONTINUING = "continuing"
    STOPPED = "stopped"
    REPEATED = "repeated"
    OTHER = "other"
    UNKNOWN = "unknown"


_SEEN = {
    "51": EruptionPhenomenon.EXPLOSION,
    "52": EruptionPhenomenon.ERUPTION,
    "53": EruptionPhenomenon.ERUPTION_BEGAN,
    "54": EruptionPhenomenon.CONTINUING,
    "55": EruptionPhenomenon.STOPPED,
}
_PRESUMED = {f"6{code[1]}": phenomenon for code, phenomenon in _SEEN.items()}
_PHENOMENA = {
    **_SEEN,
    **_PRESUMED,
    "56": EruptionPhenomenon.REPEATED,
    "91": EruptionPhenomenon.UNKNOWN,
    "99": EruptionPhenomenon.OTHER,
}


class EruptionTime(Model):
    """One time, as JMA gives it in Japan's time and in UTC."""

    local: Moment | None
    """Null when JMA does not know the time."""
    utc: Moment | None
    comment: str | None


class Eruption(Model, kw_only=True):
    """Something that happened at a volcano. It never sets an alert level."""

    volcano: Volcano | None
    phenomenon: EruptionPhenomenon
    """`continuing` and `stopped` refer to a continuous eruption."""
    presumed: bool
    """JMA infers it (…したもよう) and has not confirmed it."""
    code: str | None
    name: str | None
    time: EruptionTime | None


def read_eruptions(blocks: Blocks) -> list[Eruption]:
    eruptions = []
    for item, areas in blocks.about(About.VOLCANOES, required=True):
        kind = item.child("Kind", required=True)
        code, name = kind.text("Code"), kind.text("Name", required=True)
        phenomenon = kind.lookup(_PHENOMENA, code, EruptionPhenomenon.UNKNOWN, "Code")
        time = item.one("EventTime", read_eruption_time)
        volcanoes: list[Volcano | None] = [read_volcano(area) for area in areas]
        eruptions += [
            Eruption(
                volcano=volcano,
                phenomenon=phenomenon,
                presumed=code in _PRESUMED,
                code=code,
                name=name,
                time=time,
            )
            for volcano in volcanoes or [None]
        ]
    return eruptions


def read_eruption_time(node: Node) -> EruptionTime:
    return EruptionTime(
        node.one("EventDateTime", read_moment),
        node.one("EventDateTimeUTC", read_moment),
        node.text("EventDateTimeComment"),
    )
