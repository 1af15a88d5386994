"""Volcanic warnings and alert levels, for a volcano and for the areas around it."""

from collections.abc import Mapping

import msgspec

from jmacore.elements.areas import Area, read_area
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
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
_VOLCANO_CLASSES = classes(none="11 21 35", warning="12 13 22 23 24 36", emergency="14 15 25")
_LEVELS: dict[str | None, int] = {f"1{level}": level for level in range(1, 6)}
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
        said = _read_status(item, _VOLCANO_CLASSES, _LEVELS)
        volcanoes = [read_volcano(area) for area in areas] or [Volcano(None, None)]
        statuses += [
            VolcanoStatus(
                alert=said.alert,
                change=said.change,
                change_text=said.change_text,
                previous=said.previous,
                volcano=volcano,
            )
            for volcano in volcanoes
        ]
    return statuses


def read_area_statuses(items: list[BlockItem], table: Classes) -> list[VolcanicAreaStatus]:
    statuses = []
    for item, areas in items:
        said = _read_status(item, table, {})
        depth = item.text("AshDepthCategory")
        statuses += [
            VolcanicAreaStatus(
                alert=said.alert,
                change=said.change,
                change_text=said.change_text,
                previous=said.previous,
                area=area,
                ash_depth=depth,
            )
            for area in [read_area(area) for area in areas] or [Area(None, None)]
        ]
    return statuses


def _read_status(item: Node, table: Classes, levels: Mapping[str | None, int]) -> VolcanicStatus:
    kind, last = item.child("Kind", required=True), item.child("LastKind")
    change = kind.text("Condition")
    last.text("Condition")  # Always empty.
    return VolcanicStatus(
        alert=_read_alert(kind, table, levels),
        change=kind.lookup(_CHANGES, change, VolcanicChange.UNKNOWN, "Condition")
        if change
        else None,
        change_text=change,
        previous=_read_alert(last, table, levels) if last else None,
    )


def _read_alert(kind: Node, table: Classes, levels: Mapping[str | None, int]) -> VolcanicAlert:
    code = kind.text("Code", required=True)
    class_ = kind.lookup(table, code, VolcanicClass.UNKNOWN, "Code")
    return VolcanicAlert(
        code=code,
        name=kind.text("Name", required=True),
        class_=class_,
        level=levels.get(code),
        emergency=class_ is VolcanicClass.EMERGENCY,
        formal_name=kind.text("FormalName"),
    )
