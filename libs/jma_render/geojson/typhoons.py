"""Typhoon tracks with their circles."""

from collections.abc import Iterator

from jma_render.geojson import geometry
from jma_render.geojson.feature import Feature, drawn, radii
from jmacore.typhoon.fix import TyphoonFix
from jmacore.typhoon.state import TyphoonState
from jmacore.typhoon.track import TyphoonTrack


def of_track(event: TyphoonTrack) -> Iterator[Feature]:
    names = event.typhoon
    return _cyclone(
        event,
        tc_number=event.telegram.event_id,
        cyclone=names and names.name,
        number=names and names.number,
        ended=names and names.ended,
    )


def of_typhoon_state(state: TyphoonState) -> Iterator[Feature]:
    return _cyclone(
        state, tc_number=state.tc_number, cyclone=state.name, number=state.number, ended=state.ended
    )


def _cyclone(track: TyphoonTrack | TyphoonState, **about: object) -> Iterator[Feature]:
    stages = [("analysis", track.analysis), ("estimate", track.estimate)]
    stages += [("forecast", fix) for fix in track.forecasts]
    fixes = [
        (fix, about | {"stage": stage, "time": fix.at, "lead_hours": fix.lead_hours})
        for stage, fix in stages
        if fix
    ]
    for fix, when in fixes:
        yield from _circles(fix, when)
    yield from drawn("track", geometry.line(fix.center for fix, _ in fixes), **about)
    for fix, when in fixes:
        yield from drawn(
            "center",
            geometry.point(fix.center),
            **when,
            kind=fix.class_,
            name=fix.class_text,
            pressure_hpa=fix.pressure and fix.pressure.value,
            max_wind_knots=fix.max_wind and fix.max_wind.knots,
            heading_deg=fix.movement and fix.movement.bearing_deg,
            speed_knots=fix.movement and fix.movement.speed_knots,
        )


def _circles(fix: TyphoonFix, when: dict[str, object]) -> Iterator[Feature]:
    storm = "storm-warning-area" if when["stage"] == "forecast" else "storm-area"
    for role, circle in (
        ("gale-area", fix.gale_area and fix.gale_area.circle),
        (storm, fix.storm_area and fix.storm_area.circle),
        ("probability-circle", fix.probability_circle),
    ):
        if circle:
            shape = geometry.circle(circle.center, circle.axes)
            yield from drawn(role, shape, **when, **radii(circle.axes))
