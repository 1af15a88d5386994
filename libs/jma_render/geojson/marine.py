"""High-seas warnings and weather charts."""

from collections.abc import Iterable, Iterator

from jma_render.geojson import geometry
from jma_render.geojson.feature import Feature, drawn, feature, radii
from jma_render.summaries.high_seas import class_of
from jmacore.alerts import severity as scale
from jmacore.forecast.chart import CELL_DEGREES, WeatherChart
from jmacore.marine.high_seas_item import HighSeasExtent, HighSeasFix, HighSeasWind, SeaWarning
from jmacore.marine.high_seas_warning import HighSeasWarning
from jmacore.marine.state import MarineState
from jmacore.marine.systems import Front, PressureSystem


def of_high_seas(event: HighSeasWarning) -> Iterator[Feature]:
    for warning in event.warnings:
        if warning.kind.is_warning:
            yield from _warning(warning)
    for item in event.summary:
        if item.system:
            yield from _system(item.system, time=item.analyzed_at)
        yield from _fronts(item.fronts)


def of_marine_state(state: MarineState) -> Iterator[Feature]:
    for warning in state.warnings:
        if warning.high_seas:
            yield from _warning(warning.high_seas)
        else:
            yield feature(
                "warning-area",
                None,
                warning=warning.kind,
                severity=scale.of_marine(warning.kind),
                warning_name=warning.name,
                name=state.area.name,
                code=state.area.code,
            )


def of_chart(chart: WeatherChart) -> Iterator[Feature]:
    time = chart.valid.at if chart.valid else None
    for hazard in chart.hazards:
        shapes = [geometry.polygon(outline.points) for outline in hazard.polygons]
        shapes += [geometry.cells(hazard.cells, CELL_DEGREES), *map(geometry.point, hazard.points)]
        shapes = [each for each in shapes if each is not None]
        for shape in shapes or [None]:
            yield feature(
                "hazard",
                shape,
                kind=hazard.kind,
                name=hazard.area.name,
                code=hazard.area.code,
                wind_from_deg=hazard.wind_from_deg,
                wind_knots=hazard.wind_knots,
                time=time,
            )
    for isobar in chart.isobars:
        shape = geometry.line(isobar.points)
        yield from drawn("isobar", shape, pressure_hpa=isobar.pressure_hpa, time=time)
    yield from _fronts(chart.fronts, time=time)
    for each in chart.systems:
        yield from _system(
            each.system,
            time=time,
            cyclone=each.cyclone and each.cyclone.name,
            number=each.cyclone and each.cyclone.number,
            max_wind_knots=each.max_wind_knots,
        )


def _warning(warning: SeaWarning) -> Iterator[Feature]:
    about: dict[str, object] = {
        "warning": warning.kind,
        "severity": scale.of_marine(warning.kind),
        "warning_name": warning.name,
        "cyclone": warning.cyclone and warning.cyclone.name,
        "number": warning.cyclone and warning.cyclone.number,
    }
    area = (
        about | {"name": warning.area.name, "code": warning.area.code} | _strongest(warning.winds)
    )
    areas = [each for extent in warning.extents for each in _extent(extent, warning.analysis, area)]
    for outline in warning.polygons:
        areas += drawn("warning-area", geometry.polygon(outline.points), **area)
    # A warning is never left off: with no area it is its center, or a feature with no geometry.
    centers = [*warning.positions, *(c.position for e in warning.extents for c in e.centers)]
    mark = next((shape for each in centers if (shape := geometry.point(each)) is not None), None)
    yield from areas or [feature("warning-area", mark, **area)]

    if warning.analysis:
        storms = (
            each
            for wind in warning.winds
            for each in wind.areas
            if each.label == "暴風域" and not wind.expected
        )
        for storm in storms:
            shape = geometry.circle(warning.analysis.system.position, storm.axes)
            yield from drawn("storm-area", shape, **about, **radii(storm.axes), lead_hours=0)
    yield from _fronts(warning.fronts, **about)
    fixes = [fix for fix in (warning.analysis, *warning.forecasts) if fix]
    yield from drawn("track", geometry.line(fix.system.position for fix in fixes), **about)
    for fix in fixes:
        when = about | {"lead_hours": fix.lead_hours, "time": fix.time and fix.time.at}
        if circle := fix.system.probability_circle:
            shape = geometry.circle(circle.center, circle.axes)
            yield from drawn("probability-circle", shape, **when, **radii(circle.axes))
        yield from _system(
            fix.system, **when, **_strongest(fix.winds), name=class_of(fix), trend=fix.trend
        )
    for low in warning.other_lows:
        yield from _system(low, **about)


def _strongest(winds: Iterable[HighSeasWind]) -> dict[str, object]:
    speeds = [
        (wind.max_knots, speed.condition == "以上")
        for wind in winds
        if wind.wind and wind.max_knots
        for speed in wind.wind.speeds
        if speed.label == "最大風速"
    ]
    knots, at_least = max(speeds, default=(None, False))
    return {"max_wind_knots": knots, "max_wind_is_lower_bound": at_least or None}


def _extent(
    extent: HighSeasExtent, analysis: HighSeasFix | None, about: dict[str, object]
) -> Iterator[Feature]:
    centers = [(center.lead_hours, center.position) for center in extent.centers]
    if extent.largest_within_24_hours:
        centers = [center for center in centers if center[1].latitude is not None]
        if not centers and analysis and analysis.system.position:
            # An empty BasePoint: the radii count, around the only position that there is.
            centers = [(0, analysis.system.position)]
    else:
        centers = centers[:1]
    for lead_hours, position in centers:
        yield from drawn(
            "warning-area",
            geometry.circle(position, extent.axes),
            **about,
            **radii(extent.axes),
            lead_hours=lead_hours,
            largest_within_24_hours=extent.largest_within_24_hours,
        )


def _system(system: PressureSystem, **properties: object) -> list[Feature]:
    properties.setdefault("name", system.cyclone_class or system.kind_text)
    return drawn(
        "center",
        geometry.point(system.position),
        kind=system.kind,
        pressure_hpa=system.pressure_hpa,
        heading_deg=system.motion and system.motion.bearing_deg,
        speed_knots=system.motion and system.motion.speed_knots,
        **properties,
    )


def _fronts(fronts: Iterable[Front], **properties: object) -> Iterator[Feature]:
    for front in fronts:
        yield from drawn(
            "front",
            geometry.line(front.points),
            kind=front.kind,
            name=front.kind_text,
            condition=front.condition,
            **properties,
        )
