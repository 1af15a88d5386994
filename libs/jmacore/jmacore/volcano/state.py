"""An entry of the `volcanoes` view."""

from collections.abc import Collection
from datetime import datetime
from typing import ClassVar, Self

import msgspec
from msgspec.structs import replace

from jmacore.alerts import Alert
from jmacore.elements.areas import Area
from jmacore.elements.coordinates import Position
from jmacore.model import Model
from jmacore.state import State
from jmacore.volcano.alerts import VolcanicAlert, VolcanicClass
from jmacore.volcano.ash_forecast import AshAmount, AshForecastStage
from jmacore.volcano.eruptions import EruptionPhenomenon
from jmacore.volcano.sighting import Plume
from jmacore.volcano.state_alerts import volcano_alerts

NATIONWIDE = "900"
"""JMA's code for all of Japan's volcanoes, and the key of the entry that holds ash warnings."""


class VolcanicAreaWarning(Model, kw_only=True):
    """A warning in force for a municipality or a sea area."""

    area: Area
    class_: VolcanicClass = msgspec.field(name="class")
    emergency: bool
    """JMA ranks it as an emergency warning (特別警報)."""
    alerts: list[VolcanicAlert]
    """For a municipality, the kind of warning and then the response asked of it."""
    ash_depth: str | None = None
    """In an ash warning, the depth expected, in JMA's words."""
    sources: list[Area] = msgspec.field(default_factory=list)
    """In an ash warning, the volcanoes that its telegram names."""


class RecentEruption(Model, kw_only=True):
    phenomenon: EruptionPhenomenon
    name: str | None
    presumed: bool
    """JMA infers it and has not confirmed it."""
    at: datetime | None
    crater: str | None
    plume: Plume | None
    """The plume that carries ash."""


class CurrentEruptionFlash(Model, kw_only=True):
    """An eruption flash (噴火速報) that has not yet expired."""

    eruption: RecentEruption | None
    municipalities: list[Area]
    expires_at: datetime
    """JMA never lifts a flash. It leaves the view 24 hours after it was issued."""


class MunicipalAshFall(Model):
    area: Area
    amount: AshAmount | None
    """The heaviest forecast for it; null when only stones are."""
    stones: bool
    """Small stones are forecast to fall there."""


class CurrentAshForecast(Model, kw_only=True):
    """The newest ash forecast of one stage."""

    stage: AshForecastStage
    hypothetical: bool
    """It says where ash would fall if the volcano erupted, and puts nothing in force."""
    telegram_id: str
    """The telegram whose event has the polygons, period by period."""
    municipalities: list[MunicipalAshFall]
    expires_at: datetime


class VolcanoState(State, kw_only=True):
    """A volcano's alert level, and what is in force because of it."""

    view: ClassVar[str] = "volcanoes"
    domains: ClassVar[tuple[str, ...]] = ("volcano",)
    event_types = (
        "volcano.warning",
        "volcano.commentary",
        "volcano.marine-warning",
        "volcano.eruption-flash",
        "volcano.observation",
        "volcano.ash-forecast",
        "volcano.ash-warning",
    )
    alert_hazards = ("volcano", "ash")

    code: str
    name: str | None
    position: Position | None
    class_: VolcanicClass | None = msgspec.field(name="class")
    """The class of `alert`. Null, which is no all-clear, when the level is not known."""
    level: int | None
    """The volcanic alert level, 1 to 5; null for a volcano that has no levels."""
    emergency: bool
    """An emergency warning (特別警報) is in force for the volcano or one of its municipalities."""
    alert: VolcanicAlert | None
    canceled: bool
    """The telegram that gave the level was withdrawn, and none has given one since."""
    warned_municipalities: list[VolcanicAreaWarning]
    warned_sea_areas: list[VolcanicAreaWarning]
    ash_warnings: list[VolcanicAreaWarning]
    """Only in the entry `900`: JMA issues them by municipality, not by volcano."""
    eruption_flash: CurrentEruptionFlash | None
    ash_forecasts: list[CurrentAshForecast]
    last_eruption: RecentEruption | None
    """From the newest observation report, however old."""

    @property
    def classes(self) -> list[VolcanicClass]:
        """The class of each warning in force."""
        areas = (*self.warned_municipalities, *self.warned_sea_areas, *self.ash_warnings)
        own = [self.alert.class_] if self.alert and self.alert.in_force else []
        return own + [warning.class_ for warning in areas]

    @property
    def erupting(self) -> bool:
        """An eruption flash, or the ash forecast of a real eruption, is current."""
        return bool(self.eruption_flash) or any(not f.hypothetical for f in self.ash_forecasts)

    def municipalities(self) -> Collection[str]:
        return {area.code for area in self.named_areas() if area.code}

    def named_areas(self) -> list[Area]:
        """The municipalities with something in force, those whose code was unreadable included."""
        areas = [warning.area for warning in (*self.warned_municipalities, *self.ash_warnings)]
        areas += self.eruption_flash.municipalities if self.eruption_flash else []
        for forecast in self.ash_forecasts:
            if not forecast.hypothetical:
                areas += [fall.area for fall in forecast.municipalities]
        return areas

    def at(self, now: datetime) -> Self:
        expiry, flash = self.next_expiry(), self.eruption_flash
        if expiry is None or expiry > now:
            return self
        return replace(
            self,
            eruption_flash=flash if flash and flash.expires_at > now else None,
            ash_forecasts=[each for each in self.ash_forecasts if each.expires_at > now],
        )

    def next_expiry(self) -> datetime | None:
        parts = (self.eruption_flash, *self.ash_forecasts)
        return min((part.expires_at for part in parts if part), default=None)

    def as_alerts(self) -> list[Alert]:
        return volcano_alerts(self)
