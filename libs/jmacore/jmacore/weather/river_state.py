"""The entry of the `rivers` view."""

from collections.abc import Collection
from datetime import timedelta

import msgspec

from jmacore.alerts import (
    Alert,
    AlertName,
    Severity,
    severity,
)
from jmacore.alerts.making import make_alert, named, places_named, somewhere
from jmacore.elements.areas import Area
from jmacore.places import (
    places_in_prefecture,
)
from jmacore.state import State
from jmacore.weather.alert_names import english_of
from jmacore.weather.river_alert import RiverClass
from jmacore.weather.river_gauges import RiverGauge
from jmacore.weather.river_outlooks import FloodWaterArrival


class RiverState(State, kw_only=True):
    """The flood alert on one section of a river. It never expires."""

    view = "rivers"
    domains = ("weather",)
    event_types = ("weather.flood", "weather.river-level")
    longest_silence = timedelta(days=5)
    alert_hazards = ("flood",)

    code: str
    """The section's code, and the entry's key."""
    name: str | None
    in_force: bool
    """False once lifted or canceled."""
    canceled: bool = False
    """JMA withdrew its telegrams as sent in error, which is no all-clear."""
    class_: RiverClass = msgspec.field(name="class")
    """`none` once lifted or canceled."""
    level: int | None = None
    """The matching alert level, 2 to 5; null when not in force, or unknown."""
    emergency: bool = False
    """Level 5, which JMA has ranked as 特別警報 since 2026."""
    alert_name: str | None = None
    """JMA's name for the alert, such as レベル３氾濫警報."""
    headline: str | None = None
    statements: list[str] = msgspec.field(default_factory=list)
    """What JMA says of each gauge, and what to do."""
    rivers: list[Area]
    prefectures: list[str]
    """2-digit codes."""
    municipality_codes: list[str]
    """Where flood water from this section may reach. JMA issues the alert for the river, not for
    these municipalities, and other places may flood too."""
    breach_municipality_codes: list[str] = msgspec.field(default_factory=list)
    """Those that the latest telegram expects a flood that has begun to reach."""
    gauges: list[RiverGauge] = msgspec.field(default_factory=list)
    arrivals: list[FloodWaterArrival] = msgspec.field(default_factory=list)

    def municipalities(self) -> Collection[str]:
        return self.municipality_codes if self.in_force else ()

    def as_alerts(self) -> list[Alert]:
        if not self.in_force:
            return []
        grade = severity.of_class(self.class_) or Severity.UNKNOWN
        plain = places_named(self.municipality_codes)
        around = (place for code in self.prefectures for place in places_in_prefecture(code))
        alert = make_alert(
            id=f"river:{self.code}",
            hazard="flood",
            severity=grade,
            view=self.view,
            key=self.code,
            name=AlertName(self.alert_name or "洪水予報", english_of("flood", grade, self.level)),
            level=self.level,
            areas=[Area(self.code, self.name)],
            zones=[named(grade, plain) if plain else somewhere(grade, around)],
            prefectures=self.prefectures,
            headline=self.headline,
            instruction="\n".join(self.statements) or None,
        )
        return [alert]
