"""Hypocenters."""

from collections.abc import Iterator

from jma_render.geojson import geometry
from jma_render.geojson.feature import Feature, drawn, feature
from jmacore.alerts import severity as scale
from jmacore.quake.earthquake import Earthquake, Hypocenter, Magnitude
from jmacore.quake.state import QuakeState


def of_earthquake(quake: Earthquake | None, **facts: object) -> Iterator[Feature]:
    if quake is not None:
        yield from drawn(
            "hypocenter",
            geometry.point(quake.hypocenter),
            **_source(quake.hypocenter, quake.magnitude),
            time=quake.origin_time or quake.arrival_time,
            **facts,
        )


def of_quake_state(state: QuakeState) -> Iterator[Feature]:
    if not state.canceled:
        yield feature(
            "hypocenter",
            geometry.point(state.hypocenter),
            **_source(state.hypocenter, state.magnitude),
            time=state.time,
            max_intensity=state.max_intensity,
            severity=scale.of_intensity(state.max_intensity),
        )


def _source(place: Hypocenter | None, magnitude: Magnitude | None) -> dict[str, object]:
    if place and place.assumed:
        # A placeholder's depth and magnitude are fixed numbers, and no estimate.
        return {"name": place.name, "assumed": True}
    return {
        "name": place and place.name,
        "depth_km": place and place.depth_km,
        "depth_is_lower_bound": (place and place.depth_is_lower_bound) or None,
        "assumed": place and place.assumed,
        "magnitude": magnitude and magnitude.value,
        "magnitude_text": magnitude and magnitude.text,
    }
