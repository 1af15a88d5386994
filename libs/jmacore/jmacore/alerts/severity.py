"""The one scale of severity, and where each of JMA's classes falls on it.

The tables are keyed by the enums' values, so that this module loads no domain. A function gives
None for what puts nothing in force, and `unknown` for a value that it has never met.
"""

from collections.abc import Iterable, Mapping
from typing import Protocol

from jmacore.model import OpenEnum


class Severity(OpenEnum):
    """How grave an alert is. `unknown` is in force, and passes every filter."""

    INFORMATION = "information"
    ADVISORY = "advisory"
    WARNING = "warning"
    UNKNOWN = "unknown"
    DANGER = "danger"
    EMERGENCY = "emergency"

    @property
    def rank(self) -> int:
        """Greater is graver. What cannot be read may be grave, so it tops a warning."""
        return _RANKS[self]

    def reaches(self, least: "Severity") -> bool:
        return self is Severity.UNKNOWN or _RANKS[self] >= _RANKS[least]


class _Classed(Protocol):
    @property
    def class_(self) -> str: ...

    @property
    def emergency(self) -> bool: ...


_Table = Mapping[str, Severity | None]

_RANKS = {member: rank for rank, member in enumerate(Severity, 1)}
_INFORMATION, _ADVISORY, _WARNING = Severity.INFORMATION, Severity.ADVISORY, Severity.WARNING
_DANGER, _EMERGENCY = Severity.DANGER, Severity.EMERGENCY

ASH_FORECAST = _INFORMATION
TYPHOON = _INFORMATION
SUBSEQUENT_QUAKE = _ADVISORY
TORNADO = _ADVISORY
ERUPTION_FLASH = _WARNING
HEAT = _WARNING
LANDSLIDE_ALERT = _DANGER
RECORD_RAIN = _DANGER

_LEVELS = {0: None, 1: None, 2: _ADVISORY, 3: _WARNING, 4: _DANGER, 5: _EMERGENCY}
_TSUNAMI: _Table = {
    "none": None,
    "forecast": _INFORMATION,
    "advisory": _ADVISORY,
    "warning": _WARNING,
    "major-warning": _EMERGENCY,
}
_INTENSITIES: _Table = {
    **dict.fromkeys(("0", "1", "2")),
    "3": _INFORMATION,
    "4": _ADVISORY,
    **dict.fromkeys(("presumed-5-or-more", "5-", "5+"), _WARNING),
    **dict.fromkeys(("6-", "6+", "7"), _DANGER),
}
_LONG_PERIOD: _Table = {"0": None, "1": _INFORMATION, "2": _ADVISORY, "3": _WARNING, "4": _DANGER}
_EARLY_WARNINGS: _Table = {"forecast": _INFORMATION, "warning": _WARNING}
_VOLCANIC: _Table = {
    "none": None,
    "advisory": _ADVISORY,
    "warning": _WARNING,
    "severe": _DANGER,
    "emergency": _EMERGENCY,
}
_MARINE: _Table = {
    **dict.fromkeys(("none", "lifted")),
    **dict.fromkeys(("icing", "fog", "swell", "wind"), _ADVISORY),
    "gale": _WARNING,
    **dict.fromkeys(("storm", "typhoon"), _DANGER),
}
_NANKAI: _Table = {
    "investigating": _INFORMATION,
    "megaquake-caution": _ADVISORY,
    "megaquake-alert": _WARNING,
    "investigation-ended": None,
    **dict.fromkeys(("routine-commentary", "extra-commentary", "last-extra-commentary")),
}
_BULLETINS: _Table = {
    "tornado": TORNADO,
    "record-rain": RECORD_RAIN,
    "rainband": _DANGER,
    "rainband-imminent": _WARNING,
    "heavy-snow": _WARNING,
    "subsequent-quake": SUBSEQUENT_QUAKE,
    "nankai-commentary": None,
}


def of_class(class_: str) -> Severity | None:
    """A class that is spelled like the scale, as weather's and rivers' are."""
    return Severity(class_) if class_ in _RANKS else None


def of_weather(kind: _Classed) -> Severity:
    """A weather warning in force, which the older formats mark as an emergency beside its class."""
    return _EMERGENCY if kind.emergency else Severity(kind.class_)


def of_level(level: int | None) -> Severity | None:
    """An alert level (警戒レベル); None is one that could not be read."""
    return Severity.UNKNOWN if level is None else _LEVELS.get(level, Severity.UNKNOWN)


def of_tsunami(class_: str) -> Severity | None:
    return _TSUNAMI.get(class_, Severity.UNKNOWN)


def of_intensity(intensity: str | None) -> Severity | None:
    """Shaking that was felt, or is presumed to have been."""
    return None if intensity is None else _INTENSITIES.get(intensity, Severity.UNKNOWN)


def of_long_period(class_: str | None) -> Severity | None:
    return None if class_ is None else _LONG_PERIOD.get(class_, Severity.UNKNOWN)


def of_early_warning(
    class_: str | None, *, emergency: bool = False, intensity: str | None = None
) -> Severity:
    """A warning is an emergency when JMA says so, or when `intensity` is 6- or more."""
    found = _EARLY_WARNINGS.get(class_ or "") or Severity.UNKNOWN
    extreme = found is _WARNING and of_intensity(intensity) is _DANGER
    return _EMERGENCY if emergency or extreme else found


def of_volcanic(alert: _Classed) -> Severity | None:
    """A volcano's alert, or the warning of an area around it."""
    return _EMERGENCY if alert.emergency else _VOLCANIC.get(alert.class_, Severity.UNKNOWN)


def of_marine(kind: str) -> Severity | None:
    return _MARINE.get(kind, Severity.UNKNOWN)


def of_nankai(keyword: str | None) -> Severity | None:
    return _NANKAI.get(keyword or "", Severity.UNKNOWN)


def of_bulletin(kind: str | None, keyword: str | None = None) -> Severity | None:
    """A kind of bulletin, or a weather flash's subject. Nankai's goes by its keyword."""
    return of_nankai(keyword) if kind == "nankai" else _BULLETINS.get(kind or "", Severity.UNKNOWN)


def rank_of(severity: Severity | None) -> int:
    return severity.rank if severity else 0


def gravest(severities: Iterable[Severity | None]) -> Severity | None:
    return max(severities, key=rank_of, default=None)
