"""Which cyclone a telegram is about, and where it is in its life."""

from datetime import datetime

from jmacore.event import Event
from jmacore.model import Model, OpenEnum
from jmacore.node import Node


class TyphoonMilestone(OpenEnum):
    EXPECTED = "expected"
    FORMED = "formed"
    ENTERED = "entered"
    HOURLY = "hourly"
    THREE_HOURLY = "three-hourly"
    BECOMING_EXTRATROPICAL = "becoming-extratropical"
    EXTRATROPICAL = "extratropical"
    WEAKENED = "weakened"
    LEFT = "left"
    NOT_FORMING = "not-forming"
    UNKNOWN = "unknown"


_MILESTONES = {
    "台風発生予想": TyphoonMilestone.EXPECTED,
    "台風発生": TyphoonMilestone.FORMED,
    "台風発生（域外から入る）": TyphoonMilestone.ENTERED,
    "発表間隔変更（３時間毎から毎時）": TyphoonMilestone.HOURLY,
    "発表間隔変更（毎時から３時間毎）": TyphoonMilestone.THREE_HOURLY,
    "温帯低気圧化しつつある": TyphoonMilestone.BECOMING_EXTRATROPICAL,
    "台風消滅（温帯低気圧化）": TyphoonMilestone.EXTRATROPICAL,
    "台風消滅（熱帯低気圧化）": TyphoonMilestone.WEAKENED,
    "台風消滅（域外へ出る）": TyphoonMilestone.LEFT,
    "台風発生の可能性が小さくなった": TyphoonMilestone.NOT_FORMING,
}
_ENDS = {
    TyphoonMilestone.EXTRATROPICAL,
    TyphoonMilestone.WEAKENED,
    TyphoonMilestone.LEFT,
    TyphoonMilestone.NOT_FORMING,
}


class Typhoon(Model):
    """A cyclone's names, which are null until it becomes a typhoon."""

    name: str | None
    name_kana: str | None
    number: str | None
    """The year and the count within it: `0908` is typhoon 8 of 2009. Not the TC number."""
    milestone: TyphoonMilestone | None
    """What this telegram marks. `entered` and `left` refer to JMA's area of responsibility;
    `hourly` and `three-hourly` are changes in how often JMA reports."""
    milestone_text: str | None
    ended: bool
    """JMA stops tracking it. What is left of it can still be dangerous."""
    time: datetime | None = None
    """A time given with the names. JMA's schema allows it."""


class TyphoonEvent(Event, kw_only=True):
    """A telegram about one tropical cyclone."""

    @property
    def key(self) -> str | None:
        """The TC number, such as `TC0910`, which the cyclone has before it has a name."""
        return self.telegram.event_id


def read_typhoon(part: Node) -> Typhoon:
    remark = part.text("Remark")
    milestone = (
        part.lookup(_MILESTONES, remark, TyphoonMilestone.UNKNOWN, "Remark") if remark else None
    )
    return Typhoon(
        part.text("Name"),
        part.text("NameKana"),
        part.text("Number"),
        milestone,
        remark,
        milestone in _ENDS,
        part.time("Time"),
    )
