"""What a CAP `info` block says, and how the scale of alerts maps onto CAP's."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from jmacore.alerts import Severity
from jmacore.geography import PREFECTURES, prefecture_of

UNREADABLE = "種別不明"
Pairs = tuple[tuple[str, str], ...]


class Grade(NamedTuple):
    severity: str
    urgency: str
    certainty: str
    response: str


_GRADES = {
    Severity.INFORMATION: Grade("Minor", "Expected", "Likely", "Monitor"),
    Severity.ADVISORY: Grade("Moderate", "Expected", "Likely", "Monitor"),
    Severity.WARNING: Grade("Severe", "Expected", "Likely", "Prepare"),
    Severity.UNKNOWN: Grade("Unknown", "Unknown", "Unknown", "Monitor"),
    Severity.DANGER: Grade("Severe", "Immediate", "Likely", "Evacuate"),
    Severity.EMERGENCY: Grade("Extreme", "Immediate", "Likely", "Execute"),
}
# Where a hazard calls for another response than its severity does, and calls for it at once.
_RESPONSES = {
    "tsunami": {
        **dict.fromkeys((Severity.ADVISORY, Severity.UNKNOWN), "Avoid"),
        **dict.fromkeys((Severity.WARNING, Severity.EMERGENCY), "Evacuate"),
    },
    "eew": {**dict.fromkeys(Severity, "Shelter"), Severity.INFORMATION: "Monitor"},
    "tornado": dict.fromkeys(Severity, "Shelter"),
    "volcano": {Severity.DANGER: "Avoid"},
    "ash": {Severity.DANGER: "Avoid"},
}
_NOT_WEATHER = ("tsunami", "eew", "quake", "megaquake", "volcano", "ash")

UNKNOWN = _GRADES[Severity.UNKNOWN]
ALL_CLEAR = Grade("Minor", "Past", "Observed", "AllClear")
OVER = Grade("Minor", "Past", "Unknown", "None")
"""No longer in force, with no word from JMA that the danger has passed."""
SUPERSEDED = Grade("Minor", "Past", "Unknown", "Monitor")
"""No longer in force as it was told, while some danger may well remain."""
SEVERITIES = ("Minor", "Moderate", "Severe", "Unknown", "Extreme")
"""Least first. What cannot be read may be grave."""


def grade_of(severity: Severity | None, hazard: str = "") -> Grade:
    """Of something in force, so one with no severity is unknown."""
    severity = severity or Severity.UNKNOWN
    grade, response = _GRADES[severity], _RESPONSES.get(hazard, {}).get(severity)
    return grade._replace(urgency="Immediate", response=response) if response else grade


def least_severity(name: str) -> Severity:
    """The least of ours that CAP calls by this name."""
    return next(ours for ours, grade in _GRADES.items() if grade.severity == name)


def category_of(hazard: str) -> str:
    return "Geo" if hazard in _NOT_WEATHER else "Met"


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
    alert_ids: tuple[str, ...] = ()
    """Of the alerts that it tells of, as /v1/alerts has them."""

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
    alike: dict[Info, list[Info]] = {}
    for info in infos:
        alike.setdefault(replace(info, places=(), alert_ids=()), []).append(info)
    merged = (
        replace(
            info,
            places=tuple(dict.fromkeys(where for each in group for where in each.places)),
            alert_ids=tuple(dict.fromkeys(id_ for each in group for id_ in each.alert_ids)),
        )
        for info, group in alike.items()
    )
    return sorted(merged, key=lambda info: -info.rank)


def pairs(**values: object) -> Pairs:
    """Named values in JMA's own scheme, less those that are not known."""
    named = ((f"jma:{name.strip('_').replace('_', '-')}", each) for name, each in values.items())
    return tuple((name, str(each)) for name, each in named if each is not None)


def place(name: str | None, prefectures: Iterable[str] = (), **code: str | None) -> Place:
    iso = tuple(("ISO 3166-2", f"JP-{each}") for each in prefectures if each in PREFECTURES)
    return Place(name or next(filter(None, code.values()), "区域不明"), pairs(**code) + iso)


def municipality(code: str | None, name: str | None) -> Place:
    return place(name, [prefecture_of(code)] if code else [], municipality=code)


def weather_area(code: str | None, name: str | None) -> Place:
    return place(name, [prefecture_of(code)] if code else [], weather_area=code)
