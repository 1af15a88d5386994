"""Daily, weekly and longer forecasts, and weather charts."""

from collections.abc import Iterable, Iterator

from jma_render.summaries.high_seas import described
from jma_render.summaries.lines import Line, Summary, grouped, labeled, listed, paragraphs, section
from jma_render.wording import NO_VALUE, bracketed, clock, phrase, quantity, some, span, title_of
from jmacore.alerts import severity as scale
from jmacore.elements.measures import Measure
from jmacore.elements.series import Timed
from jmacore.event import Event
from jmacore.forecast.chart import WeatherChart
from jmacore.forecast.daily import DailyForecast, ForecastDay
from jmacore.forecast.early_weather import EarlyWeather
from jmacore.forecast.event import ExpectedTemperature
from jmacore.forecast.heat import HeatAlert
from jmacore.forecast.seasonal import ClimateChance, ClimateOdds, SeasonalForecast
from jmacore.forecast.two_week import TwoWeekForecast
from jmacore.forecast.weekly import WeeklyForecast


def summarize(event: Event) -> Summary | None:
    title = title_of(event.telegram)
    match event:
        case DailyForecast():
            first = (
                phrase(area.name, span(timed.period), quantity(timed.value.weather_summary))
                for area in event.areas[:1]
                for timed in area.days[:1]
            )
            return Summary(_daily(event), phrase(title, *first))
        case WeeklyForecast():
            return Summary(_weekly(event))
        case TwoWeekForecast():
            return Summary(_two_weeks(event))
        case SeasonalForecast():
            return Summary(_seasonal(event))
        case EarlyWeather():
            hazards = some(timed.value.hazard_name for timed in event.outlooks)
            return Summary(_early(event), phrase(title, hazards))
        case WeatherChart():
            return Summary(_chart(event))
        case HeatAlert():
            return Summary(paragraphs(event.paragraphs), title, scale.HEAT)
    return None


def _figure(measure: Measure | None, unit: str) -> str:
    """A chance of precipitation says in its condition whether it is of rain or snow."""
    if measure is None or measure.value is None:
        return ""
    return f"{measure.value:g}{unit}{bracketed(measure.condition)}"


def _series(series: Iterable[Timed[Measure]], unit: str) -> str:
    return listed(
        f"{span(timed.period)} {_figure(timed.value, unit) or NO_VALUE}" for timed in series
    )


def _daily(event: DailyForecast) -> Iterator[Line]:
    for area in event.areas:
        days = (line for timed in area.days for line in _day(timed))
        chances = labeled("降水確率", _series(area.precipitation_chances, "%"))
        yield from section(area.name, [*days, chances])
    temperatures = (
        labeled(station.name, _series([*station.morning_lows, *station.daytime_highs], "度"))
        for station in event.stations
    )
    yield from section("朝の最低気温・日中の最高気温", temperatures)
    yield from section("独自予報", (labeled(t.value.name, t.value.text) for t in event.local_texts))


def _day(timed: Timed[ForecastDay]) -> Iterator[str]:
    forecast = timed.value
    weather = (forecast.weather and forecast.weather.sentence) or quantity(forecast.weather_summary)
    yield labeled(span(timed.period), " ".join(weather.split()))
    for name, outlook in (("　風", forecast.wind), ("　波", forecast.waves)):
        if outlook and outlook.sentence:
            yield labeled(name, " ".join(outlook.sentence.split()))


def _extremes(low: ExpectedTemperature | None, high: ExpectedTemperature | None) -> str:
    return phrase(
        labeled("最低", _figure(low.expected if low else None, "度")),
        labeled("最高", _figure(high.expected if high else None, "度")),
    )


def _weekly(event: WeeklyForecast) -> Iterator[Line]:
    for area in event.areas:
        days = (
            phrase(
                span(timed.period),
                quantity(timed.value.weather_summary),
                labeled("降水確率", _figure(timed.value.precipitation_chance, "%")),
                labeled("信頼度", quantity(timed.value.reliability)),
            )
            for timed in area.days
        )
        yield from section(area.name, days)
    for station in event.stations:
        temperatures = (
            phrase(span(timed.period), _extremes(timed.value.low, timed.value.high) or NO_VALUE)
            for timed in station.days
        )
        yield from section(f"{station.name or ''}の気温", temperatures)


def _anomaly(class_: Measure | None) -> str:
    # JMA's word for class 0 is なし, which reads as "no forecast".
    return "高い・低いのどちらにもあたらない" if class_ and class_.value == 0 else quantity(class_)


def _two_weeks(event: TwoWeekForecast) -> Iterator[Line]:
    for region in event.regions:
        means = (labeled(span(t.period), _anomaly(t.value.anomaly)) for t in region.means)
        yield from section(f"{region.name or ''}の平均気温（平年との比較）", means)
    for station in event.stations:
        means = (
            phrase(span(t.period), _extremes(t.value.low, t.value.high)) for t in station.means
        )
        yield from section(f"{station.name or ''}の気温（期間の平均）", means)


def _seasonal(event: SeasonalForecast) -> Iterator[Line]:
    for region in event.regions:
        items = [labeled(span(timed.period), timed.value) for timed in region.summaries]
        items += (labeled(span(timed.period), timed.value.text) for timed in region.features)
        items += (phrase(span(timed.period), _odds(timed.value)) for timed in region.odds)
        yield from section(region.name, items)


def _odds(odds: ClimateOdds) -> str:
    def percent(chance: ClimateChance | None) -> str:
        return NO_VALUE if chance is None or chance.percent is None else f"{chance.percent:g}%"

    low, high = ("低い", "高い") if odds.element == "temperature" else ("少ない", "多い")
    return labeled(
        odds.element_name,
        f"{low}{percent(odds.below_normal)} 並{percent(odds.normal)} "
        f"{high}{percent(odds.above_normal)}",
    )


def _early(event: EarlyWeather) -> Iterator[Line]:
    for timed in event.outlooks:
        outlook = timed.value
        heading = phrase(outlook.hazard_name or outlook.alert_name, span(timed.period))
        items = [
            listed(region.name for region in outlook.regions),
            phrase(outlook.text, labeled("確率", quantity(outlook.chance))),
            labeled("基準（平年との比較）", quantity(outlook.threshold)),
        ]
        yield from section(heading, items)
    yield from paragraphs(timed.value.note for timed in event.texts)


def _chart(event: WeatherChart) -> Iterator[Line]:
    yield from section("対象時刻", [clock(event.valid.at) if event.valid else None])
    systems = (
        phrase(described(each.system), each.cyclone.name if each.cyclone else None)
        for each in event.systems
    )
    yield from section("高気圧・低気圧", systems)
    fronts = grouped(event.fronts, lambda front: front.kind_text)
    yield from section("前線", [listed(f"{name} {len(found)}本" for name, found in fronts.items())])
    yield from section("悪天域", [listed(hazard.kind_text for hazard in event.hazards)])
