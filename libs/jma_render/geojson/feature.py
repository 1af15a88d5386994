"""A shape with its properties."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import msgspec
from shapely import to_geojson
from shapely.geometry.base import BaseGeometry

from jmacore.elements.shapes import Axis

Json = dict[str, Any]


class Feature(NamedTuple):
    shape: BaseGeometry | None
    """None for something that matters but cannot be drawn, such as a warning for a named sea."""
    properties: dict[str, object]

    def as_json(self, **shared: object) -> Json:
        known = {name: value for name, value in self.properties.items() if value is not None}
        feature = {
            "type": "Feature",
            "geometry": None if self.shape is None else msgspec.Raw(to_geojson(self.shape)),
            "properties": known | shared,
        }
        # Through JSON, so that tuples, enums and times all become plain values.
        plain: Json = msgspec.json.decode(msgspec.json.encode(feature))
        return plain


def feature(role: str, shape: BaseGeometry | None, /, **properties: object) -> Feature:
    return Feature(shape, {"feature": role, **properties})


def drawn(role: str, shape: BaseGeometry | None, /, **properties: object) -> list[Feature]:
    """The feature, or nothing when it has no shape."""
    return [] if shape is None else [feature(role, shape, **properties)]


def radii(axes: Iterable[Axis]) -> dict[str, object]:
    """A circle's size, as properties."""
    known = sorted((a for a in axes if a.radius_km is not None), key=lambda a: a.radius_km or 0)
    if not known:
        return {}
    return {
        "radius_km": known[-1].radius_km,
        "bearing_deg": known[-1].bearing_deg,
        "short_radius_km": known[0].radius_km if len(known) > 1 else None,
    }
