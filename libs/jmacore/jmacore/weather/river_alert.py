"""The alert levels of river floods, shared by flood forecasts and water level notices."""

import re
from collections.abc import Iterable

import msgspec

from jmacore.elements.areas import Kind
from jmacore.model import Model, OpenEnum


class RiverClass(OpenEnum):
    """Alert levels 2 to 5. `none` is lifted, and `unknown` is in force."""

    NONE = "none"
    ADVISORY = "advisory"
    WARNING = "warning"
    DANGER = "danger"
    EMERGENCY = "emergency"
    UNKNOWN = "unknown"


# By code alone: 22 has 解除 in its name, and is in force.
LEVELS = {"10": 0, "20": 2, "21": 2, "22": 2, "30": 3, "31": 3, "40": 4, "41": 4, "51": 5, "53": 5}
CLASSES = {
    0: RiverClass.NONE,
    2: RiverClass.ADVISORY,
    3: RiverClass.WARNING,
    4: RiverClass.DANGER,
    5: RiverClass.EMERGENCY,
}

# Gravest first, as each has been named before and since 2026.
_NAMES = {
    5: ("氾濫特別警報", "氾濫発生情報"),
    4: ("氾濫危険警報", "氾濫危険情報"),
    3: ("氾濫警報", "氾濫警戒情報"),
    2: ("氾濫注意報", "氾濫注意情報"),
}
_HEADLINE_LEVEL = re.compile(r"【警戒レベル([2-5２-５])")


class RiverAlert(Model, kw_only=True):
    """The flood alert on a river, or its lifting."""

    code: str | None
    name: str | None
    condition: str | None
    class_: RiverClass = msgspec.field(name="class")
    """`none` when the alert is lifted."""
    level: int | None
    """The matching alert level, 2 to 5; null when lifted or unknown."""
    in_force: bool
    """False only when JMA lifts the alert."""
    emergency: bool
    """Level 5, which JMA has ranked as 特別警報 since 2026."""


def level_in_words(names: Iterable[str | None], headline: str | None) -> int:
    """The highest level that an alert's names and its headline's opening give; 0 for none."""
    levels = [
        level
        for name in names
        if name and not name.endswith("解除")
        for level, words in _NAMES.items()
        if any(word in name for word in words)
    ]
    opening = _HEADLINE_LEVEL.match(headline or "")
    return max([*levels, int(opening[1]) if opening else 0])


def raised_to(level: int, alert: RiverAlert) -> RiverAlert:
    """With JMA's code and name as they were written."""
    return msgspec.structs.replace(
        alert, class_=CLASSES[level], level=level, in_force=True, emergency=level == 5
    )


def river_alert(kinds: Iterable[Kind]) -> RiverAlert:
    """The highest of the kinds that can be read; with none, an unknown alert that is in force."""
    kind = max(kinds, key=lambda kind: LEVELS.get(kind.code or "", -1), default=Kind(None, None))
    level = LEVELS.get(kind.code or "")
    if level == 0 and kind.name and not kind.name.endswith("解除"):
        level = None
    return RiverAlert(
        code=kind.code,
        name=kind.name,
        condition=kind.condition,
        class_=RiverClass.UNKNOWN if level is None else CLASSES[level],
        level=level or None,
        in_force=level != 0,
        emergency=level == 5,
    )
