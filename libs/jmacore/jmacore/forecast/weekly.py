"""府県週間天気予報 (VPFW50): the seven days from tomorrow."""

from msgspec.structs import replace

from jmacore.elements.measures import Measure, Term, read_measure, read_term
from jmacore.elements.remarks import read_remarks
from jmacore.elements.series import Timed
from jmacore.elements.statements import Place, Places, Statements, join
from jmacore.event import Envelope
from jmacore.forecast.areas import STATION_SUBDIVISIONS, first_forecast_area
from jmacore.forecast.event import (
    ExpectedTemperature,
    SeriesForecast,
    read_bare,
    report_statuses,
    require_content,
)
from jmacore.model import Model
from jmacore.node import Node

_TEMPERATURE = "TemperaturePart/Temperature"


class WeeklyDay(Model, kw_only=True):
    weather_code: str | None = None
    """JMA's code for the day's weather symbol (テロップ番号), such as `101`."""
    weather_summary: Term | None = None
    """The symbol in words, such as 晴れ時々くもり."""
    precipitation_chance: Measure | None = None
    """Percent. Tomorrow's is 値なし (no value), since the daily forecast has it."""
    reliability: Term | None = None
    """A (high), B or C; 値なし for the first two days."""


class WeeklyArea(Model, kw_only=True):
    """A forecast area or a part of one. JMA divides some areas only in some seasons."""

    code: str | None
    name: str | None
    days: list[Timed[WeeklyDay]]


class TemperatureDay(Model, kw_only=True):
    low: ExpectedTemperature | None = None
    high: ExpectedTemperature | None = None


class PrecipitationNormals(Model, kw_only=True):
    """The totals, in mm, that divide a period's precipitation into classes.

    Normal is above `below_normal`, up to and including `above_normal`.
    """

    minimum: Measure | None
    much_below_normal: Measure | None
    below_normal: Measure | None
    above_normal: Measure | None
    much_above_normal: Measure | None
    maximum: Measure | None


class WeeklyStation(Model, kw_only=True):
    code: str | None
    name: str | None
    subdivision: str | None
    """The code of the subdivision that it lies in; null for a station that JMA does not list."""
    days: list[Timed[TemperatureDay]]
    """Tomorrow's forecasts are 値なし (no value), since the daily forecast has them."""
    precipitation_normals: list[Timed[PrecipitationNormals]]


class WeeklyForecast(SeriesForecast, tag="forecast.weekly", kw_only=True):
    """Weather and temperatures for a forecast area over seven days, with the normals."""

    areas: list[WeeklyArea]
    stations: list[WeeklyStation]

    @property
    def key(self) -> str | None:
        return first_forecast_area(area.code for area in self.areas)


def decode(body: Node, envelope: Envelope) -> WeeklyForecast:
    places = Places(body)
    report_statuses(places, body)
    require_content(bool(places.areas or places.stations), body, envelope)
    return WeeklyForecast(
        **envelope,
        element_names=places.element_names,
        remarks=read_remarks(body),
        areas=[_area(place) for place in places.areas],
        stations=[_station(place) for place in places.stations],
    )


def _area(place: Place) -> WeeklyArea:
    series = place.said.series
    days = join(
        WeeklyDay,
        weather_code=series("天気", "WeatherCodePart/WeatherCode", read_bare),
        weather_summary=series("天気", "WeatherPart/Weather", read_term),
        precipitation_chance=series(
            "降水確率", "ProbabilityOfPrecipitationPart/ProbabilityOfPrecipitation", read_measure
        ),
        reliability=series("信頼度", "ReliabilityClassPart/ReliabilityClass", read_term),
    )
    return WeeklyArea(code=place.code, name=place.name, days=days)


def _station(place: Place) -> WeeklyStation:
    said = place.said
    return WeeklyStation(
        code=place.code,
        name=place.name,
        subdivision=STATION_SUBDIVISIONS.get(place.code or ""),
        days=join(
            TemperatureDay,
            low=_temperatures(said, "最低気温"),
            high=_temperatures(said, "最高気温"),
        ),
        precipitation_normals=said.series(
            "降水量７日間合計階級閾値", "PrecipitationClassPart", _normals
        ),
    )


def _temperatures(said: Statements, element: str) -> list[Timed[ExpectedTemperature]]:
    lower, upper = said.bounds(element + "予測範囲", _TEMPERATURE, read_measure)
    return join(
        ExpectedTemperature,
        expected=said.series(element, _TEMPERATURE, read_measure),
        lower_bound=lower,
        upper_bound=upper,
        normal=said.series(element + "平年値", _TEMPERATURE, read_measure),
    )


def _threshold(node: Node) -> Measure:
    measure, bound = read_measure(node), node.attribute("bound")
    return replace(measure, condition=bound) if bound else measure


def _normals(part: Node) -> PrecipitationNormals:
    return PrecipitationNormals(
        minimum=part.one("ThresholdOfMinimum", _threshold),
        much_below_normal=part.one("ThresholdOfSignificantlyBelowNormal", _threshold),
        below_normal=part.one("ThresholdOfBelowNormal", _threshold),
        above_normal=part.one("ThresholdOfAboveNormal", _threshold),
        much_above_normal=part.one("ThresholdOfSignificantlyAboveNormal", _threshold),
        maximum=part.one("ThresholdOfMaximum", _threshold),
    )
