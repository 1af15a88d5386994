"""府県天気予報 (VPFD50, VPFD51): today to the day after tomorrow."""

import math

from jmacore.elements.measures import Measure, Term, read_measure, read_term
from jmacore.elements.outlook import Outlook, read_outlook
from jmacore.elements.remarks import read_remarks
from jmacore.elements.series import Timed
from jmacore.elements.statements import Place, Places, join
from jmacore.event import Envelope
from jmacore.forecast.areas import STATION_SUBDIVISIONS, first_forecast_area
from jmacore.forecast.event import SeriesForecast, read_bare, require_content
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode

_TEMPERATURE = "TemperaturePart/Temperature"


class ForecastDay(Model, kw_only=True):
    """One day, or what is left of today."""

    weather_code: str | None = None
    """JMA's code for the day's weather symbol (テロップ番号), such as `101`."""
    weather_summary: Term | None = None
    """The symbol in words, such as 晴れ時々くもり."""
    weather: Outlook[Term] | None = None
    wind: Outlook[Term] | None = None
    """Each value is the compass point that it blows from; its `condition` is the strength."""
    waves: Outlook[Measure] | None = None
    """Heights in meters. Null for an area with no coast."""


class WindSpeedClass(Model):
    """A band of mean wind speed."""

    level: int | None
    """From 1 to 6."""
    min_mps: float | None
    """In meters per second, as is `max_mps`."""
    max_mps: float | None
    """Null for the top level, which has no upper bound."""
    text: str | None


class ForecastSlot(Model, kw_only=True):
    """What prevails over three hours."""

    weather: Term | None = None
    wind_direction: Term | None = None
    wind_speed: WindSpeedClass | None = None


class DailyArea(Model, kw_only=True):
    """The forecast for a subdivision (一次細分区域)."""

    code: str | None
    name: str | None
    status: str | None
    """臨時支援 on a place that is forecast for only while it needs special support."""
    days: list[Timed[ForecastDay]]
    precipitation_chances: list[Timed[Measure]]
    """Percent, for each six hours. `condition` says whether it would be rain or snow."""
    three_hourly: list[Timed[ForecastSlot]]


class DailyStation(Model, kw_only=True):
    """Temperatures at a station, in degrees Celsius."""

    code: str | None
    name: str | None
    subdivision: str | None
    """The code of the subdivision that it lies in; null for a station that JMA does not list."""
    status: str | None
    """臨時支援 on a place that is forecast for only while it needs special support."""
    morning_lows: list[Timed[Measure]]
    daytime_highs: list[Timed[Measure]]
    highs: list[Timed[Measure]]
    """The highest of the whole day, which may come outside the daytime."""
    three_hourly: list[Timed[Measure]]
    """At each instant."""


class LocalForecastText(Model):
    """An office's own addition (独自予報), such as the strongest wind at sea."""

    code: str | None
    name: str | None
    text: str | None
    status: str | None = None
    """JMA's remark on the area, where it gives one."""


class DailyForecast(SeriesForecast, tag="forecast.daily", kw_only=True):
    """Weather, wind, waves and temperatures for a forecast area, over two or three days."""

    areas: list[DailyArea]
    stations: list[DailyStation]
    local_texts: list[Timed[LocalForecastText]]

    @property
    def key(self) -> str | None:
        return first_forecast_area(area.code for area in self.areas)


def decode(body: Node, envelope: Envelope) -> DailyForecast:
    places = Places(body)
    require_content(bool(places.areas or places.stations), body, envelope)
    return DailyForecast(
        **envelope,
        element_names=places.element_names,
        remarks=read_remarks(body),
        areas=[_area(place) for place in places.areas if set(place.said.by_type) != {"独自予報"}],
        stations=[_station(place) for place in places.stations],
        local_texts=[
            Timed(text.period, LocalForecastText(place.code, place.name, text.value, place.status))
            for place in places.areas
            for text in place.said.series("独自予報", "Text", Node.text)
        ],
    )


def _area(place: Place) -> DailyArea:
    series = place.said.series
    return DailyArea(
        code=place.code,
        name=place.name,
        status=place.status,
        days=join(
            ForecastDay,
            weather=series("天気", "DetailForecast/WeatherForecastPart", _weather),
            weather_code=series("天気", "WeatherCodePart/WeatherCode", read_bare),
            weather_summary=series("天気", "WeatherPart/Weather", read_term),
            wind=series("風", "DetailForecast/WindForecastPart", _wind),
            waves=series("波", "DetailForecast/WaveHeightForecastPart", _waves),
        ),
        precipitation_chances=series(
            "降水確率", "ProbabilityOfPrecipitationPart/ProbabilityOfPrecipitation", read_measure
        ),
        three_hourly=join(
            ForecastSlot,
            weather=series("３時間内卓越天気", "WeatherPart/Weather", read_term),
            wind_direction=series("３時間内代表風", "WindDirectionPart/WindDirection", read_term),
            wind_speed=series("３時間内代表風", "WindSpeedPart/WindSpeedLevel", _wind_speed),
        ),
    )


def _station(place: Place) -> DailyStation:
    series = place.said.series
    return DailyStation(
        code=place.code,
        name=place.name,
        status=place.status,
        subdivision=STATION_SUBDIVISIONS.get(place.code or ""),
        morning_lows=series("朝の最低気温", _TEMPERATURE, read_measure),
        daytime_highs=series("日中の最高気温", _TEMPERATURE, read_measure),
        highs=series("最高気温", _TEMPERATURE, read_measure),
        three_hourly=series("３時間毎気温", _TEMPERATURE, read_measure),
    )


def _weather(part: Node) -> Outlook[Term]:
    return read_outlook(part, lambda node: node.one("Weather", read_term))


def _wind(part: Node) -> Outlook[Term]:
    return read_outlook(part, lambda node: node.one("WindDirection", read_term))


def _waves(part: Node) -> Outlook[Measure]:
    return read_outlook(part, lambda node: node.one("WaveHeight", read_measure))


def _wind_speed(node: Node) -> WindSpeedClass:
    return WindSpeedClass(node.integer(), *_speed_range(node), node.attribute("description"))


def _speed_range(node: Node) -> tuple[float | None, float | None]:
    text = node.attribute("range")
    if text is None:
        return None, None
    try:
        low, high = map(float, text.split())
    except ValueError:
        low = high = math.nan
    if not (math.isfinite(low) and low <= high):
        node.report(ProblemCode.UNREADABLE, "@range", text)
        return None, None
    return low, high if math.isfinite(high) else None
