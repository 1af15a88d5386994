"""One scale for coloring every domain, after JMA's classes of weather warning."""

from collections.abc import Iterable
from enum import StrEnum

from jmacore.weather.warning_kinds import WeatherKind


class Severity(StrEnum):
    ADVISORY = "advisory"
    WARNING = "warning"
    UNKNOWN = "unknown"
    DANGER = "danger"
    EMERGENCY = "emergency"

    @property
    def rank(self) -> int:
        """Greater is graver. What cannot be read may be grave, so it tops a warning."""
        return _RANKS[self]

    @property
    def word(self) -> str:
        """The class of weather warning, in JMA's words."""
        return _WORDS[self]

    @property
    def style(self) -> str:
        """JMA's color for a terminal, as a `rich` style."""
        return _STYLES[self]


_RANKS = {member: rank for rank, member in enumerate(Severity, 1)}
_WORDS = {
    Severity.ADVISORY: "注意報",
    Severity.WARNING: "警報",
    Severity.UNKNOWN: "不明",
    Severity.DANGER: "危険警報",
    Severity.EMERGENCY: "特別警報",
}
_STYLES = {
    Severity.ADVISORY: "#000000 on #f2e700",
    Severity.WARNING: "bold #ffffff on #ff2800",
    Severity.UNKNOWN: "bold #ffffff on #5f6b7a",
    Severity.DANGER: "bold #ffffff on #aa00aa",
    # JMA's black would vanish on a dark terminal.
    Severity.EMERGENCY: "bold reverse",
}


def severity_of(class_: str) -> Severity | None:
    """For a class whose values are spelled like these; None for one below an advisory."""
    return Severity(class_) if class_ in _RANKS else None


def severity_of_kind(kind: WeatherKind) -> Severity:
    return Severity.EMERGENCY if kind.emergency else Severity(kind.class_)


def rank_of(severity: Severity | None) -> int:
    return severity.rank if severity else 0


def gravest(severities: Iterable[Severity | None]) -> Severity | None:
    return max(severities, key=rank_of, default=None)


def style_of(severity: str | None) -> str | None:
    """JMA's color for a terminal, as a `rich` style. `information` has none."""
    return _STYLES.get(Severity(severity)) if severity in _RANKS else None
