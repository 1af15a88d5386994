"""What a CAP `info` block says, and how JMA's classes map onto its scales."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from jmacore.geography import PREFECTURES

UNREADABLE = "種別不明"
Pairs = tuple[tuple[str, str], ...]


class Grade(NamedTuple):
    severity: str
    urgency: str
    certainty: str
    response: str


# JMA's domains spell their classes alike, so one table serves them all.
_GRADES = {
    "forecast": Grade("Minor", "Expected", "Likely", "Monitor"),
    "advisory": Grade("Moderate", "Expected", "Likely", "Monitor"),
    "warning": Grade("Severe", "Expected", "Likely", "Prepare"),
    "severe": Grade("Severe", "Immediate", "Likely", "Avoid"),
    "danger": Grade("Severe", "Immediate", "Likely", "Evacuate"),
    "emergency": Grade("Extreme", "Immediate", "Likely", "Execute"),
}
UNKNOWN = Grade("Unknown", "Unknown", "Unknown", "Monitor")
ALL_CLEAR = Grade("Minor", "Past", "Observed", "AllClear")
OVER = Grade("Minor", "Past", "Unknown", "None")
"""No longer in force, with no word from JMA that the danger has passed."""
SEVERITIES = ("Minor", "Moderate", "Severe", "Unknown", "Extreme")
"""Least first. What cannot be read may be grave."""


def grade_of(class_: str | None, *, emergency: bool = False) -> Grade:
    return _GRADES.get("emergency" if emergency else class_ or "", UNKNOWN)


class Place(NamedTuple):
    name: str
    geocodes: Pairs = ()
    point: tuple[float, float] | None = None
    """Latitude and longitude."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Info:
    category: str
    event: str
    grade: Grade
    places: tuple[Place, ...] = ()
    event_codes: Pairs = ()
    parameters: Pairs = ()
    onset: datetime | None = None
    expires: datetime | None = None
    description: str | None = None
    instruction: str | None = None

    @property
    def in_force(self) -> bool:
        return self.grade.urgency != "Past"

    @property
    def rank(self) -> int:
        return SEVERITIES.index(self.grade.severity) if self.in_force else -1


def ended(info: Info, grade: Grade = ALL_CLEAR) -> Info:
    """Its class and figures no longer hold, so they are left out."""
    event = info.event
    if grade is ALL_CLEAR and not event.endswith(("解除", "なし")):
        event += "解除"
    return Info(
        category=info.category,
        event=event,
        grade=grade,
        places=info.places,
        event_codes=info.event_codes,
    )


def gathered(infos: Iterable[Info]) -> list[Info]:
    """One block for all the places of which the same is said, gravest first."""
    places: dict[Info, dict[Place, None]] = {}
    for info in infos:
        places.setdefault(replace(info, places=()), {}).update(dict.fromkeys(info.places))
    merged = (replace(info, places=tuple(each)) for info, each in places.items())
    return sorted(merged, key=lambda info: -info.rank)


def pairs(**values: object) -> Pairs:
    """Named values in JMA's own scheme, less those that are not known."""
    named = ((f"jma:{name.strip('_').replace('_', '-')}", each) for name, each in values.items())
    return tuple((name, str(each)) for name, each in named if each is not None)


def place(name: str | None, prefectures: Iterable[str] = (), **code: str | None) -> Place:
    iso = tuple(("ISO 3166-2", f"JP-{each}") for each in prefectures if each in PREFECTURES)
    return Place(name or next(filter(None, code.values()), "区域不明"), pairs(**code) + iso)


def municipality(code: str | None, name: str | None) -> Place:
    return place(name, [code[:2]] if code else [], municipality=code)
