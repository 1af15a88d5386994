"""Tsunami coasts. No telegram has a shoreline, so each is the points of its municipalities."""

from collections.abc import Iterator

from jma_render.geojson import geometry
from jma_render.geojson.feature import Feature, feature
from jmacore.alerts import severity as scale
from jmacore.places import places_on_coast
from jmacore.tsunami.forecast import TsunamiClass, TsunamiCoast
from jmacore.tsunami.state import CoastState


def of_coast(coast: TsunamiCoast | CoastState) -> Iterator[Feature]:
    if coast.class_ is TsunamiClass.NONE:
        return
    places = places_on_coast(coast.code or "")
    height, wave = coast.max_height, coast.first_wave
    yield feature(
        "coast",
        geometry.points(place.point for place in places),
        drawn_as="municipality-points" if places else None,
        municipalities=[place.code for place in places],
        code=coast.code,
        name=coast.name,
        **{"class": coast.class_},
        severity=scale.of_tsunami(coast.class_),
        emergency=coast.emergency,
        height_m=height.meters,
        height_bound=height.bound,
        height_text=height.text,
        arrival_time=wave and wave.arrival_time,
        arrival_status=wave and wave.status,
    )
