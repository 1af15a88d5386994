"""An entry of the `warnings` view: the weather warnings in force in a municipality."""

from collections.abc import Collection
from functools import lru_cache
from typing import ClassVar

from jmacore import geography
from jmacore.alerts import (
    Alert,
    severity,
)
from jmacore.alerts.making import make_alert, named, places_named
from jmacore.elements.areas import Area
from jmacore.places import (
    Place,
)
from jmacore.state import State
from jmacore.weather.alert_names import name_of_kind
from jmacore.weather.warning_kinds import WeatherKind, WeatherPhenomenon, slot_of


class AreaWarnings(State, kw_only=True):
    """A municipality. It stays in the view when nothing is in force."""

    view: ClassVar[str] = "warnings"
    domains: ClassVar[tuple[str, ...]] = ("weather",)
    event_types = ("weather.warning", "weather.warning-summary")
    alert_hazards = tuple(each.value for each in WeatherPhenomenon)

    area: Area
    warnings: list[WeatherKind]
    """Those in force, gravest first."""
    unheard: list[WeatherPhenomenon]
    """The phenomena that no readable telegram has yet spoken for here: they may be in force."""

    def municipalities(self) -> Collection[str]:
        return (self.area.code,) if self.warnings and self.area.code else ()

    @classmethod
    def keys_for(cls, place: Place) -> Collection[str]:
        return geography.resolve_area(place.code, geography.MUNICIPALITIES)

    def as_alerts(self) -> list[Alert]:
        return [alert for kind in self.warnings for alert in _alerts(self.area, kind)]


# A change seldom touches all of a town's warnings, and those that stand are not made again.
@lru_cache(maxsize=4096)
def _alerts(area: Area, kind: WeatherKind) -> tuple[Alert, ...]:
    # By place, not by key: landslides are warned of in finer parts, and by two telegrams.
    return tuple(_alert(area, kind, place) for place in places_named([area.code]) or (None,))


def _alert(area: Area, kind: WeatherKind, place: Place | None) -> Alert:
    """A code that is no place's stays with its prefecture: each place has its own entry."""
    key, grade = area.code or "", severity.of_weather(kind)
    return make_alert(
        id=f"{slot_of(kind)}:{place.code if place else key}",
        hazard=kind.phenomenon.value,
        severity=grade,
        view=AreaWarnings.view,
        key=key,
        name=name_of_kind(kind, grade),
        level=kind.level,
        areas=[area],
        zones=[named(grade, [place])] if place else [],
        prefectures=[geography.prefecture_of(key)],
        headline=kind.condition and f"{kind.name}（{kind.condition}）",
    )
