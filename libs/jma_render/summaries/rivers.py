"""A river's alert, its gauges, and where its water may go."""

from collections.abc import Iterator
from itertools import zip_longest

from jma_render.summaries.lines import Line, grouped, labeled, listed, prose, section
from jma_render.wording import UNKNOWN, bracketed, moment, phrase, quantity, span
from jmacore.alerts.severity import Severity
from jmacore.elements.measures import Measure
from jmacore.weather.river import RiverEvent
from jmacore.weather.river_gauges import RiverGauge
from jmacore.weather.river_outlooks import FloodWaterArrival

# These say that a gauge or a threshold is working, and nothing of the river.
_IN_ORDER = ("正常", "有効")
_UNUSED = "無効"


def river_lines(event: RiverEvent, severity: Severity | None) -> Iterator[Line]:
    yield Line("heading", (event.alert and event.alert.name) or UNKNOWN, severity)
    yield from section(None, [listed(river.name for river in event.rivers)])
    yield from prose(*(statement.text for statement in event.statements))
    for outlook in event.outlooks:
        yield from prose(outlook.text)
        yield from section("氾濫水の予報", map(_arrival, outlook.arrivals))
    for gauge in event.gauges:
        yield from section((gauge.name or UNKNOWN) + bracketed(gauge.location), _gauge(gauge))
    yield from prose(*(zone.text for zone in event.inundation if zone.after_breach))
    yield from section("浸水が想定される地区", _flooded(event))
    rainfall = (
        labeled(
            basin.name, listed(phrase(span(t.period), quantity(t.value)) for t in basin.rainfall)
        )
        for basin in event.basins
    )
    yield from section("流域の雨量", rainfall)


def _gauge(gauge: RiverGauge) -> Iterator[str]:
    for reading in gauge.readings:
        level = f"レベル{reading.level}" if reading.level else None
        yield labeled(span(reading.period), phrase(_amount(reading.measure, reading.figure), level))
    thresholds = (
        phrase(threshold.label, _amount(threshold, figure))
        for threshold, figure in zip_longest(gauge.thresholds, gauge.threshold_figures)
        if threshold.condition != _UNUSED
    )
    yield labeled("基準", listed(thresholds))


def _amount(measure: Measure | None, figure: str | None) -> str:
    if measure is None:
        return ""
    condition = None if measure.condition in _IN_ORDER else measure.condition
    if measure.value is None:
        return condition or UNKNOWN
    return f"{figure or measure.value}{measure.unit or ''}{bracketed(condition)}"


def _arrival(arrival: FloodWaterArrival) -> str:
    depth = "".join(quantity(each.depth) + (each.bound or "") for each in arrival.depths)
    return phrase(
        arrival.place or UNKNOWN,
        labeled("到達", moment(arrival.arrives)),
        labeled("最大浸水深", depth),
        labeled("最深", moment(arrival.deepest)),
    )


def _flooded(event: RiverEvent) -> Iterator[str]:
    places = (place for zone in event.inundation for place in zone.places)
    by_town = grouped(places, lambda each: (each.prefecture or "") + (each.municipality or ""))
    for town, found in by_town.items():
        districts = listed(name for each in found for name in each.districts if name != "-")
        yield labeled(town, districts) or town
