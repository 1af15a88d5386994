"""The views that have places, as one GeoJSON FeatureCollection."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Annotated, Any, Literal

from fastapi import Query, Response

from jma_api.answers import Views
from jma_api.routing import TypedRouter
from jma_render.geojson import collection_of, features_of_state
from jma_runtime.serving.problems import Problem
from jmacore.marine.state import MarineState
from jmacore.model import Model
from jmacore.quake.state import QuakeState
from jmacore.state import State
from jmacore.tsunami.state import CoastState
from jmacore.typhoon.state import TyphoonState
from jmacore.volcano.state import VolcanoState

router = TypedRouter("map")

# In drawing order: wide areas first, so that points lie on top.
_LAYERS: dict[str, type[State]] = {
    each.view: each for each in (MarineState, TyphoonState, VolcanoState, QuakeState, CoastState)
}
# A program that names no view has never been sent a MultiPoint.
_BY_DEFAULT = [name for name in _LAYERS if name != CoastState.view]


class MapFeature(Model):
    type: Literal["Feature"]
    geometry: dict[str, Any] | None
    """Null for something in force that has no shape, such as a warning for a named sea."""
    properties: dict[str, Any]
    """`feature` says what it is; `view` and `key` name its entry."""


class MapFeatureCollection(Model):
    """GeoJSON, by RFC 7946."""

    type: Literal["FeatureCollection"]
    features: list[MapFeature]
    bbox: list[float] = []  # noqa: RUF012 - msgspec copies an empty default
    """West, south, east, north. Across the antimeridian, west is the greater."""


@router.view("/v1/map", MapFeatureCollection)
async def get_map(
    views: Views,
    view: Annotated[
        list[str] | None,
        Query(description=f"Only these views, repeated or with commas: {', '.join(_LAYERS)}."),
    ] = None,
    quake_hours: Annotated[
        int, Query(ge=1, le=24 * 90, description="Show the quakes of this many past hours.")
    ] = 24,
) -> Response:
    """Marine warnings, typhoons, volcanoes and recent quakes, ready to draw.

    Tsunami coasts come when `view` names `tsunami`, each as the points of its municipalities.
    """
    names = {name for each in view or _BY_DEFAULT for name in each.split(",")}
    if not names <= _LAYERS.keys():
        raise Problem(400, f"`view` is one of {', '.join(_LAYERS)}.")
    layers = [layer for name, layer in _LAYERS.items() if name in names]
    since = views.now - timedelta(hours=quake_hours)
    features = []
    for layer in layers:
        drawn = views.derived(layer, _drawings)
        for key, state in views.entries(layer).items():
            if isinstance(state, QuakeState) and state.time < since:
                continue
            # An entry also changes as its parts expire.
            if key not in drawn or drawn[key][0] != state:
                drawn[key] = state, features_of_state(state)
            features += drawn[key][1]
    return views.answer(collection_of(features), *layers)


def _drawings(_: Mapping[str, State]) -> dict[str, tuple[State, list[dict[str, Any]]]]:
    """A place to keep each entry's features until the view next changes."""
    return {}
