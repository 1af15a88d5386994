"""The entry of the `forecasts` view."""

from collections.abc import Collection, Iterable
from datetime import date, datetime, timedelta
from typing import ClassVar, Self, TypeVar

from msgspec.structs import replace

from jmacore.alerts import (
    Alert,
    AlertName,
    severity,
)
from jmacore.alerts.making import make_alert, named
from jmacore.elements.areas import Area
from jmacore.elements.series import Timed
from jmacore.forecast.daily import DailyArea, DailyStation, LocalForecastText
from jmacore.forecast.heat import HeatFigure
from jmacore.forecast.two_week import TwoWeekStation
from jmacore.forecast.weekly import WeeklyArea, WeeklyStation
from jmacore.geography import municipalities_in
from jmacore.model import Model
from jmacore.places import (
    Place,
    places_in_area,
)
from jmacore.state import State


class IssuedForecast(Model, kw_only=True):
    """One product's newest issue."""

    reported_at: datetime
    office: str | None
    expires_at: datetime
    """When it leaves the entry, if no telegram renews it."""


class IssuedOverview(IssuedForecast, kw_only=True):
    """The newest weather overview."""

    headline: str | None
    text: str


class IssuedDaily(IssuedForecast, kw_only=True):
    """The newest daily forecast."""

    areas: list[DailyArea]
    stations: list[DailyStation]
    local_texts: list[Timed[LocalForecastText]]


class IssuedWeekly(IssuedForecast, kw_only=True):
    """The newest weekly forecast."""

    areas: list[WeeklyArea]
    stations: list[WeeklyStation]


class IssuedTwoWeek(IssuedForecast, kw_only=True):
    """The newest two-week temperature forecast."""

    stations: list[TwoWeekStation]


class IssuedHeatAlert(IssuedForecast, kw_only=True):
    """A heat alert that has not yet expired."""

    day: date | None
    """The day warned of. When it is null, the alert is kept until the next day's end."""
    title: str | None
    text: str
    wbgt: list[HeatFigure]
    """The day's expected highest wet-bulb globe temperatures."""
    highs: list[HeatFigure]


_HEAT_NAMES = (
    AlertName("熱中症警戒アラート", "Heat Stroke Alert"),
    AlertName("熱中症特別警戒アラート", "Special Heat Stroke Alert"),
    AlertName("高温注意情報", "Extreme High Temperature Advisory"),
)

_Issued = TypeVar("_Issued", bound=IssuedForecast)
_Divided = TypeVar("_Divided", IssuedDaily, IssuedWeekly)


class ForecastState(State, kw_only=True):
    """The latest forecasts for a forecast area (府県予報区). A product with none is null."""

    view: ClassVar[str] = "forecasts"
    domains: ClassVar[tuple[str, ...]] = ("forecast",)
    event_types = (
        "forecast.overview",
        "forecast.daily",
        "forecast.weekly",
        "forecast.two-week",
        "forecast.heat",
    )
    longest_silence = timedelta(days=2)
    alert_hazards = ("heat",)

    area: Area
    overview: IssuedOverview | None
    daily: IssuedDaily | None
    weekly: IssuedWeekly | None
    two_week: IssuedTwoWeek | None
    heat_alerts: list[IssuedHeatAlert]
    """At most one for each day, earliest first."""

    def municipalities(self) -> Collection[str]:
        # A heat alert is in force; a forecast is not.
        return municipalities_in(self.area.code or "") if self.heat_alerts else ()

    @classmethod
    def keys_for(cls, place: Place) -> Collection[str]:
        return (place.forecast_area,)

    def as_alerts(self) -> list[Alert]:
        key = self.area.code or ""
        return [
            make_alert(
                id=f"heat:{key}:{heat.day or 'undated'}",
                hazard="heat",
                severity=severity.HEAT,
                view=self.view,
                key=key,
                name=next((n for n in _HEAT_NAMES if n.ja in (heat.title or "")), _HEAT_NAMES[0]),
                areas=[self.area],
                zones=[named(severity.HEAT, places_in_area(key))],
                expires_at=heat.expires_at,
                time=heat.reported_at,
                headline=heat.text.strip().partition("\n")[0] or None,
            )
            for heat in self.heat_alerts
        ]

    def at(self, now: datetime) -> Self | None:
        expiry = self.next_expiry()
        if expiry is not None and expiry > now:
            return self
        aged = replace(
            self,
            overview=_unexpired(self.overview, now),
            daily=_unexpired(self.daily, now),
            weekly=_unexpired(self.weekly, now),
            two_week=_unexpired(self.two_week, now),
            heat_alerts=[alert for alert in self.heat_alerts if alert.expires_at > now],
        )
        return aged if aged.next_expiry() else None

    def next_expiry(self) -> datetime | None:
        issues = (self.overview, self.daily, self.weekly, self.two_week, *self.heat_alerts)
        return min((issue.expires_at for issue in issues if issue), default=None)

    def narrowed(self, municipalities: Iterable[str]) -> Self:
        """Less the areas and stations that are known to be for other ground than this."""
        ground = frozenset(municipalities)
        two_week = self.two_week
        if two_week:
            # Most subdivisions have no station of their own, and use the forecast area's.
            near = [each for each in two_week.stations if _may_touch(each.subdivision, ground)]
            two_week = replace(two_week, stations=near or two_week.stations)
        return replace(
            self,
            daily=self.daily and _narrowed(self.daily, ground),
            weekly=self.weekly and _narrowed(self.weekly, ground),
            two_week=two_week,
        )


def _unexpired(issue: _Issued | None, now: datetime) -> _Issued | None:
    return issue if issue and issue.expires_at > now else None


def _narrowed(issue: _Divided, ground: frozenset[str]) -> _Divided:
    areas = [area for area in issue.areas if _may_touch(area.code, ground)]
    # A weekly area's one station may lie in any of its subdivisions.
    wider = ground.union(*(municipalities_in(area.code or "") for area in areas))
    stations = [station for station in issue.stations if _may_touch(station.subdivision, wider)]
    return replace(issue, areas=areas, stations=stations)


def _may_touch(code: str | None, ground: frozenset[str]) -> bool:
    towns = municipalities_in(code or "")
    return not towns or not ground.isdisjoint(towns)
