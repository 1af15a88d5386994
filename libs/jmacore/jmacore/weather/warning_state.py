"""An entry of the `warnings` view: the weather warnings in force in a municipality."""

from collections.abc import Collection
from typing import ClassVar

from jmacore.elements.areas import Area
from jmacore.state import State
from jmacore.weather.warning_kinds import WeatherKind, WeatherPhenomenon


class AreaWarnings(State, kw_only=True):
    """A municipality. It stays in the view when nothing is in force."""

    view: ClassVar[str] = "warnings"
    domains: ClassVar[tuple[str, ...]] = ("weather",)
    event_types = ("weather.warning", "weather.warning-summary")

    area: Area
    warnings: list[WeatherKind]
    """Those in force, gravest first."""
    unheard: list[WeatherPhenomenon]
    """The phenomena that no readable telegram has yet spoken for here: they may be in force."""

    def municipalities(self) -> Collection[str]:
        return (self.area.code,) if self.warnings and self.area.code else ()
