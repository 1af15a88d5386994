"""Volcanic warnings and alert levels, for a volcano and for the areas around it."""

from collections.abc import Mapping

import msgspec

from jmacore.elements.areas import Area, read_area
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.volcano.base import Volcano, read_volcano
from jmacore.volcano.blocks import BlockItem


class VolcanicClass(OpenEnum):
    NONE = "none"
    ADVISORY = "advisory"
    WARNING = "warning"
    SEVERE = "severe"
    EMERGENCY = "emergency"
    UNKNOWN = "unknown"

    @property
    def rank(self) -> int:
        """`unknown` ranks highest, so that it passes every filter."""
        return list(VolcanicClass).index(self)


class VolcanicChange(OpenEnum):
    ISSUED = "issued"
    RAISED = "raised"
    CONTINUED = "continued"
    SWITCHED = "switched"
    LOWERED = "lowered"
    LIFTED = "lifted"
    UNKNOWN = "unknown"


Classes = Mapping[str, VolcanicClass]


def classes(**codes: str) -> dict[str, VolcanicClass]:
    return {code: VolcanicClass(name) for name, some in codes.items() for code in some.split()}


# 噴火警報（居住地域） is the emergency warning: levels 4 and 5, and 居住地域厳重警戒.
VOLCANO_CLASSES = classes(none="11 21 35", warning="12 13 22 23 24 36", emergency="14 15 25")
_LEVELS: dict[str | None, int] = {f"1{level}": level for level in range(1, 6)}
# Each keyword beside the alert level that it stands for, where a volcano has no levels.
_LEVELS_OF_KEYWORDS: dict[str | None, float] = {"22": 2, "23": 3, "36": 3, "24": 3.5, "25": 4.5}
# The names that tell a warning's code. They are looked up in the code's own table, since the
# tables' numbers collide.
_CODES_BY_NAME: dict[str | None, str] = {
    "レベル２（火口周辺規制）": "12",
    "レベル３（入山規制）": "13",
    "レベル４（高齢者等避難）": "14",
    "レベル４（避難準備）": "14",
    "レベル５（避難）": "15",
    "火口周辺危険": "22",
    "入山危険": "23",
    "山麓厳重警戒": "24",
    "居住地域厳重警戒": "25",
    "周辺海域警戒": "36",
    "噴火警報": "01",
    "火口周辺警報": "02",
    "噴火警報（周辺海域）": "03",
    "海上警報（噴火警報）": "31",
    "噴火警報：避難等": "41",
    "噴火警報：入山規制等": "42",
    "火口周辺警報：入山規制等": "43",
    "噴火警報（周辺海域）：周辺海域警戒": "44",
    "噴火警報：当該居住地域厳重警戒": "46",
    "噴火警報：当該山麓厳重警戒": "47",
    "噴火警報：火口周辺警戒": "48",
    "火口周辺警報：火口周辺警戒": "49",
    "火山灰注意報": "01",
    "火山灰警報": "02",
}
_CHANGES = {
    "発表": VolcanicChange.ISSUED,
    "引上げ": VolcanicChange.RAISED,
    "継続": VolcanicChange.CONTINUED,
    "切替": VolcanicChange.SWITCHED,
    "引下げ": VolcanicChange.LOWERED,
    "解除": VolcanicChange.LIFTED,
}


class VolcanicAlert(Model, kw_only=True):
    """A warning, or the statement that there is none."""

    code: str | None
    name: str | None
    class_: VolcanicClass = msgspec.field(name="class")
    """`none` is no warning, and `unknown` counts as in force. `advisory` and `severe` (a call
    stronger than a warning) are for ash warnings only."""
    level: int | None
    """The volcanic alert level, 1 to 5. Null for an area, and for a volcano without levels."""
    emergency: bool
    """JMA ranks it as an emergency warning (特別警報)."""
    formal_name: str | None = None
    """The kind's full name, where `name` is a short one."""

    @property
    def in_force(self) -> bool:
        return self.class_ is not VolcanicClass.NONE


class VolcanicStatus(Model, kw_only=True):
    alert: VolcanicAlert
    change: VolcanicChange | None
    """Since the last telegram. `lowered` can leave a warning in force: go by `alert`."""
    change_text: str | None
    previous: VolcanicAlert | None
    """What the previous telegram gave."""
    previous_change_text: str | None = None
    """JMA's schema allows it; its telegrams leave it empty."""


class VolcanoStatus(VolcanicStatus, kw_only=True):
    """A volcano's alert level, or the keyword that stands for one."""

    volcano: Volcano


class VolcanicAreaStatus(VolcanicStatus, kw_only=True):
    """What applies to a municipality, a prefecture or a sea area."""

    area: Area
    ash_depth: str | None = None
    """In an ash warning, the depth expected, in JMA's words."""


def read_volcano_statuses(items: list[BlockItem]) -> list[VolcanoStatus]:
    statuses = []
    for item, areas in items:
        said = msgspec.structs.asdict(_read_status(item, VOLCANO_CLASSES))
        volcanoes = [read_volcano(area) for area in areas] or [Volcano(None, None)]
        statuses += [
            VolcanoStatus(
                **said,
                volcano=volcano,
            )
            for volcano in volcanoes
        ]
    return statuses


def read_area_statuses(items: list[BlockItem], table: Classes) -> list[VolcanicAreaStatus]:
    statuses = []
    for item, areas in items:
        said = msgspec.structs.asdict(_read_status(item, table))
        depth = item.text("AshDepthCategory")
        statuses += [
            VolcanicAreaStatus(
                **said,
                area=area,
                ash_depth=depth,
            )
            for area in [read_area(area) for area in areas] or [Area(None, None)]
        ]
    return statuses


def alert_of(
    code: str | None, name: str | None, table: Classes, formal_name: str | None = None
) -> VolcanicAlert:
    class_ = table.get(code or "", VolcanicClass.UNKNOWN)
    return VolcanicAlert(
        code=code,
        name=name,
        class_=class_,
        level=_LEVELS.get(code) if table is VOLCANO_CLASSES else None,
        emergency=class_ is VolcanicClass.EMERGENCY,
        formal_name=formal_name,
    )


def nominal_level(alert: VolcanicAlert) -> float | None:
    """A volcano's level, or the one that its keyword stands for."""
    return alert.level or _LEVELS_OF_KEYWORDS.get(alert.code)


def gravity(alert: VolcanicAlert) -> tuple[float, float]:
    """Orders the readings of one place. An unreadable one is above "no warning" alone."""
    if alert.class_ is VolcanicClass.UNKNOWN:
        return 0.5, 0
    return alert.class_.rank, (nominal_level(alert) or 0) if alert.in_force else 0


def _read_status(item: Node, table: Classes) -> VolcanicStatus:
    kind, last = item.child("Kind", required=True), item.child("LastKind")
    text = kind.text("Condition")
    alert, previous = _read_alert(kind, table), _read_alert(last, table) if last else None
    change = kind.lookup(_CHANGES, text, VolcanicChange.UNKNOWN, "Condition") if text else None
    if previous and _belies(change, previous, alert):
        kind.report(ProblemCode.CONTRADICTION, "Condition", text)
        alert = max(alert, previous, key=gravity)
    return VolcanicStatus(
        alert=alert,
        change=change,
        change_text=text,
        previous=previous,
        previous_change_text=last.text("Condition"),
    )


def _belies(change: VolcanicChange | None, before: VolcanicAlert, after: VolcanicAlert) -> bool:
    """Whether a warning fell, though JMA's word for the change says that it did not."""
    if VolcanicClass.UNKNOWN in (before.class_, after.class_):
        return False
    if change in (VolcanicChange.CONTINUED, VolcanicChange.RAISED):
        return gravity(after) < gravity(before)
    return change is VolcanicChange.ISSUED and before.in_force and not after.in_force


def _read_alert(kind: Node, table: Classes) -> VolcanicAlert:
    code, name = kind.text("Code", required=True), kind.text("Name", required=True)
    kind.lookup(table, code, None, "Code")
    alert = alert_of(code, name, table, kind.text("FormalName"))
    if (named := _CODES_BY_NAME.get(name, code)) != code and named in table:
        by_name = alert_of(named, name, table, alert.formal_name)
        if code in table and gravity(by_name) != gravity(alert):
            kind.report(ProblemCode.CONTRADICTION, "Code", code)
            return max(alert, by_name, key=gravity)
    return alert
