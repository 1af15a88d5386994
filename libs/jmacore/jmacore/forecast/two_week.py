"""地方季節予報（２週間気温予報） (VPCK70): five-day mean temperatures, 8 to 12 days ahead."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any, TypeVar

from msgspec.structs import replace

from jmacore.elements.measures import Measure, read_measure
from jmacore.elements.remarks import read_remarks
from jmacore.elements.series import Timed
from jmacore.elements.statements import Place, Places, Statements, join
from jmacore.elements.times import Period
from jmacore.event import Envelope
from jmacore.forecast.areas import STATION_SUBDIVISIONS
from jmacore.forecast.event import ExpectedTemperature, SeriesForecast, report_statuses
from jmacore.model import Model
from jmacore.node import Node

T = TypeVar("T")

_TEMPERATURE = "ClimateValuesPart/Temperature"
_ANOMALY = "ClimateValuesPart/Comparison"


class RegionalMean(Model, kw_only=True):
    """A region's mean temperature over five days."""

    middle_day: datetime | None
    """The day that JMA names the mean by. The period runs from two days before it."""
    anomaly: Measure | None = None
    """The class against the normal, from -3 (much lower) to 3; 0 is none of the others."""


class StationMean(Model, kw_only=True):
    """A station's daily lows and highs, each averaged over five days."""

    middle_day: datetime | None
    """The day that JMA names the mean by. The period runs from two days before it."""
    low: ExpectedTemperature | None = None
    high: ExpectedTemperature | None = None


class TwoWeekRegion(Model, kw_only=True):
    code: str | None
    """In JMA's table of regions (全国・地方予報区等), whose digits recur among forecast areas."""
    name: str | None
    means: list[Timed[RegionalMean]]


class TwoWeekStation(Model, kw_only=True):
    code: str | None
    name: str | None
    subdivision: str | None
    """The code of the subdivision that it lies in; null for a station that JMA does not list."""
    means: list[Timed[StationMean]]


class TwoWeekForecast(SeriesForecast, tag="forecast.two-week", kw_only=True):
    """Five-day mean temperatures for the second week ahead."""

    regions: list[TwoWeekRegion]
    stations: list[TwoWeekStation]


def decode(body: Node, envelope: Envelope) -> TwoWeekForecast:
    places = Places(body)
    report_statuses(places, body)
    return TwoWeekForecast(
        **envelope,
        element_names=places.element_names,
        remarks=read_remarks(body),
        regions=[_region(place) for place in places.areas],
        stations=[_station(place) for place in places.stations],
    )


def _region(place: Place) -> TwoWeekRegion:
    anomalies = place.said.series("地域平均気温", _ANOMALY, read_measure)
    return TwoWeekRegion(
        code=place.code, name=place.name, means=_means(RegionalMean, anomaly=anomalies)
    )


def _station(place: Place) -> TwoWeekStation:
    temperatures = partial(_temperatures, place.said)
    means = _means(StationMean, low=temperatures("最低気温"), high=temperatures("最高気温"))
    subdivision = STATION_SUBDIVISIONS.get(place.code or "")
    return TwoWeekStation(code=place.code, name=place.name, subdivision=subdivision, means=means)


def _temperatures(said: Statements, element: str) -> list[Timed[ExpectedTemperature]]:
    lower, upper = said.bounds(element + "予測範囲", _TEMPERATURE, read_measure)
    return join(
        ExpectedTemperature,
        expected=said.series(element, _TEMPERATURE, read_measure),
        lower_bound=lower,
        upper_bound=upper,
        anomaly=said.series(element + "階級", _ANOMALY, read_measure),
    )


def _means(row: Callable[..., T], **columns: list[Timed[Any]]) -> list[Timed[T]]:
    rows: list[Timed[dict[str, Any]]] = join(dict, **columns)
    return [
        Timed(
            _centered(each.period), row(middle_day=each.period and each.period.start, **each.value)
        )
        for each in rows
    ]


def _centered(period: Period | None) -> Period | None:
    # Here alone, a TimeDefine's DateTime is the middle day of its Duration and not the first.
    if period is None or period.start is None:
        return period
    if period.end is None or not 0 < (days := (period.end - period.start).days) < 32:
        return Period(None, None, period.duration, period.name)
    shift = timedelta(days=days // 2)
    start, qualified = period.start - shift, period.qualified_start
    qualified = replace(qualified, at=start) if qualified else None
    return Period(start, period.end - shift, period.duration, period.name, qualified)
