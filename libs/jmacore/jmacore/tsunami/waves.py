"""A tsunami's first wave and its height, whether forecast, estimated or observed."""

from datetime import datetime

import msgspec

from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.quake.revision import SeismicRevision, read_revision

IMPORTANT = "重要"


class TsunamiBound(OpenEnum):
    ABOVE = "above"
    AT_LEAST = "at-least"
    BELOW = "below"
    UNKNOWN = "unknown"


class TsunamiSize(OpenEnum):
    HUGE = "huge"
    HIGH = "high"
    SLIGHT = "slight"
    UNKNOWN = "unknown"


class TsunamiArrival(OpenEnum):
    IMMINENT = "imminent"
    PRESUMED = "presumed"
    CONFIRMED = "confirmed"
    UNIDENTIFIABLE = "unidentifiable"
    SLIGHT = "slight"
    NO_DATA = "no-data"
    UNKNOWN = "unknown"


class TsunamiMotion(OpenEnum):
    RISE = "rise"
    FALL = "fall"
    UNKNOWN = "unknown"


_BOUNDS = {"超": TsunamiBound.ABOVE, "以上": TsunamiBound.AT_LEAST, "未満": TsunamiBound.BELOW}
_SIZES = {"巨大": TsunamiSize.HUGE, "高い": TsunamiSize.HIGH, "微弱": TsunamiSize.SLIGHT}
_MOTIONS = {"押し": TsunamiMotion.RISE, "引き": TsunamiMotion.FALL}
_ARRIVALS = {
    "ただちに津波来襲と予測": TsunamiArrival.IMMINENT,
    "直ちに津波来襲と予測": TsunamiArrival.IMMINENT,
    "津波到達中と推測": TsunamiArrival.PRESUMED,
    "既に津波到達と推測": TsunamiArrival.PRESUMED,
    "早いところでは既に津波到達と推定": TsunamiArrival.PRESUMED,
    "第１波の到達を確認": TsunamiArrival.CONFIRMED,
    "津波到達を確認": TsunamiArrival.CONFIRMED,
    "第１波識別不能": TsunamiArrival.UNIDENTIFIABLE,
    "不明": TsunamiArrival.UNIDENTIFIABLE,
    "微弱": TsunamiArrival.SLIGHT,
    "欠測": TsunamiArrival.NO_DATA,
}


class TsunamiHeight(Model, kw_only=True):
    """A height. With no `meters` it is in words or was not given: it is never zero."""

    meters: float | None = None
    text: str | None = None
    """In JMA's words, such as １０ｍ超, 巨大 or 観測中."""
    bound: TsunamiBound | None = None
    """Set when the wave is above, at least or below `meters`."""
    size: TsunamiSize | None = None
    """A word in place of a number. `huge` (巨大) and `high` (高い) stand for the heights of a major
    warning and of a warning while a giant quake cannot be measured; `slight` is 微弱."""
    withheld: bool = False
    """観測中 or 推定中: JMA holds back a number that is small so far, lest it reassure."""
    rising: bool = False
    """The water is still rising."""
    data_missing: bool = False
    """欠測: the gauge has gaps, so a higher wave may have gone unrecorded."""
    important: bool = False
    """重要: JMA draws attention to this height as new or raised."""
    conditions: list[str] = msgspec.field(default_factory=list)
    """JMA's words behind the flags above, and any others."""
    time: datetime | None = None
    """When the height was observed, or is estimated to reach the coast."""
    range_from_m: float | None = None
    """The lower end, when the height is given as a range."""
    range_to_m: float | None = None
    """The upper end, when the height is given as a range."""
    period: float | None = None
    """The wave's period. JMA's schema allows it, and gives no unit."""
    label: str | None = None
    """What the height is, such as これまでの最大波の高さ."""
    revision: SeismicRevision | None = None
    """JMA's mark for what is new since its previous telegram. Offshore, `updated` on a withheld
    height means that a wave of a warning's height is being seen."""


class TsunamiFirstWave(Model, kw_only=True):
    """When the first wave comes, or came. Later waves may be higher."""

    arrival_time: datetime | None
    """For a coast, the earliest anywhere on it. Null once `status` says that it has come."""
    status: TsunamiArrival | None
    """`imminent`: no time is left. `presumed`: thought to be arriving or to have arrived.
    `confirmed`: a gauge saw it. At a gauge, `unidentifiable`, `slight` and `no-data` say why the
    first wave has no time or height."""
    condition: str | None
    """`status` in JMA's words."""
    arrival_from: datetime | None
    """The start of an estimated range of arrival, in the older format."""
    arrival_until: datetime | None
    """The end of that range."""
    motion: TsunamiMotion | None
    """Which way the water moved first."""
    motion_text: str | None
    height: TsunamiHeight | None
    """Only in the older format."""
    period: float | None
    """The wave's period. JMA's schema allows it, and gives no unit."""
    revision: SeismicRevision | None


def read_first_wave(node: Node) -> TsunamiFirstWave:
    condition, motion = node.text("Condition"), node.text("Initial")
    return TsunamiFirstWave(
        arrival_time=node.time("ArrivalTime"),
        status=node.lookup(_ARRIVALS, condition, TsunamiArrival.UNKNOWN, "Condition")
        if condition
        else None,
        condition=condition,
        arrival_from=node.time("ArrivalTimeFrom"),
        arrival_until=node.time("ArrivalTimeTo"),
        motion=node.lookup(_MOTIONS, motion, TsunamiMotion.UNKNOWN, "Initial") if motion else None,
        motion_text=motion,
        period=node.number("Period"),
        revision=read_revision(node),
        # Last, so that what belongs to the wave is not read as the height's.
        height=read_height(node) if node.has("TsunamiHeight") else None,
    )


def read_height(node: Node) -> TsunamiHeight:
    """A MaxHeight or its like; an absent one gives a height with nothing known."""
    words = (node.text("Condition") or "").split()
    value = node.child("TsunamiHeight")
    meters, description = value.number(required=True), value.attribute("description")
    if not value.expect("unit", "m"):
        meters = None
    text = description
    if not value:
        text = "　".join(word for word in words if word != IMPORTANT) or None
        if text is None and not (node.has("TsunamiHeightFrom") or node.has("TsunamiHeightTo")):
            node.report(ProblemCode.MISSING, "TsunamiHeight")
    if condition := value.attribute("condition"):
        words.append(condition)
    return TsunamiHeight(
        meters=meters,
        text=text,
        bound=next((b for end, b in _BOUNDS.items() if (description or "").endswith(end)), None),
        size=next((size for word, size in _SIZES.items() if word == text or word in words), None),
        withheld="観測中" in words or "推定中" in words,
        rising="上昇中" in words,
        data_missing="欠測" in words,
        important=IMPORTANT in words,
        conditions=words,
        time=node.time("DateTime"),
        range_from_m=node.number("TsunamiHeightFrom"),
        range_to_m=node.number("TsunamiHeightTo"),
        period=node.number("Period"),
        label=value.attribute("type"),
        revision=read_revision(node),
    )
