"""The entry of the `landslides` view."""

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
from jmacore.model import Model
from jmacore.places import (
    Place,
    places_in_area,
)
from jmacore.state import State
from jmacore.weather.warning_kinds import WeatherClass

_NAME = AlertName("土砂災害警戒情報", "Landslide Alert Information")


class LandslideMunicipality(Model, kw_only=True):
    """A municipality, or a part of one, under the landslide alert."""

    code: str | None
    """Null when the telegram's was unreadable."""
    name: str | None
    class_: WeatherClass = msgspec.field(name="class")
    """`danger`, or `unknown` for a kind that could not be read."""
    level: int | None
    """The matching alert level, 4; null for an unknown kind."""


class LandslideState(State, kw_only=True):
    """The landslide alerts (土砂災害警戒情報) of one forecast area. They never expire."""

    view = "landslides"
    domains = ("weather",)
    event_types = ("weather.landslide",)
    longest_silence = timedelta(days=3)
    alert_hazards = ("landslide",)

    forecast_area: str
    """The 6-digit code of the prefecture, or of a part of Hokkaido, Kagoshima or Okinawa; the
    entry's key."""
    prefecture: str
    """Its 2-digit code."""
    alerts: list[LandslideMunicipality]
    """Those in force, by code. Empty once all are lifted."""

    def municipalities(self) -> Collection[str]:
        return [alert.code for alert in self.alerts if alert.code]

    @classmethod
    def keys_for(cls, place: Place) -> Collection[str]:
        return (place.forecast_area,)

    def as_alerts(self) -> list[Alert]:
        """By place, under the id of its landslide warning, which tells of the same danger."""
        parts: dict[Place | None, list[LandslideMunicipality]] = {}
        for part in self.alerts:
            for place in places_named([part.code]) or (None,):
                parts.setdefault(place, []).append(part)
        return [self._alert(place, own) for place, own in parts.items()]

    def _alert(self, place: Place | None, parts: list[LandslideMunicipality]) -> Alert:
        level = max(filter(None, (part.level for part in parts)), default=None)
        grade = severity.of_level(level) or Severity.UNKNOWN
        zone = named(grade, [place]) if place else somewhere(grade, self._candidates(parts))
        return make_alert(
            id=f"landslide:{place.code if place else self.forecast_area}",
            hazard="landslide",
            severity=grade,
            view=self.view,
            key=self.forecast_area,
            name=_NAME,
            level=level,
            areas=[Area(part.code, part.name) for part in parts],
            zones=[zone],
        )

    def _candidates(self, parts: list[LandslideMunicipality]) -> list[Place]:
        """Where parts with no known code may be: a town that became a city keeps its name."""
        placed = places_named(self.municipalities())
        rest = [each for each in places_in_area(self.forecast_area) if each not in placed]
        stems = {(part.name or "")[:-1] for part in parts}
        renamed = [each for each in rest if each.name.ja[:-1] in stems]
        return renamed if len(renamed) == len(parts) else rest or placed
