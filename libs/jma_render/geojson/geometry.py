"""JMA's points, lines, polygons and circles as valid shapes, cut at the antimeridian.

Each function gives None when there is too little to draw.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Protocol

import antimeridian
import shapely
from geographiclib.geodesic import Geodesic
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from jmacore.elements.coordinates import Point
from jmacore.elements.shapes import Axis, Outline

_GRID_DEGREES = 1e-6
# No wind area comes near it, and a smaller circle cannot hold both poles.
_MAX_RADIUS_KM = 9000

LonLat = tuple[float, float]


class Located(Protocol):
    @property
    def latitude(self) -> float | None: ...
    @property
    def longitude(self) -> float | None: ...


def point(place: Located | None) -> BaseGeometry | None:
    position = _lon_lat(place)
    return shapely.Point(position) if position else None


def points(places: Iterable[Located]) -> BaseGeometry | None:
    positions = list(filter(None, map(_lon_lat, places)))
    return shapely.MultiPoint(positions) if positions else None


def line(places: Iterable[Located | None]) -> BaseGeometry | None:
    # One spelling of the antimeridian, or a step from +180 to -180 would cross the whole map.
    positions = [(180 if x == -180 else x, y) for x, y in filter(None, map(_lon_lat, places))]
    runs: list[list[LonLat]] = [positions[:1]]
    for start, end in pairwise(positions):
        if abs(end[0] - start[0]) > 180:
            # Edge by edge, since the library is slow over a whole isobar.
            cut = antimeridian.fix_line_string(shapely.LineString([start, end]), great_circle=False)
            _, leaving, entering, _ = shapely.get_coordinates(cut).tolist()
            runs[-1].append(tuple(leaving))
            runs.append([tuple(entering)])
        runs[-1].append(end)
    # A vertex on the antimeridian itself is repeated, or leaves a piece of no length.
    distinct = ([position for position, _ in groupby(run)] for run in runs)
    pieces = [shapely.LineString(run) for run in distinct if len(run) > 1]
    if not pieces:
        return None
    return pieces[0] if len(pieces) == 1 else shapely.MultiLineString(pieces)


def polygon(points: Sequence[Point]) -> BaseGeometry | None:
    """Edges run straight in latitude and longitude, the short way round."""
    ring = _unwrapped([(each.longitude, each.latitude) for each in points])
    if len(set(ring)) < 3:
        return None
    return _cut(shapely.make_valid(shapely.Polygon(ring)))


def polygons(outlines: Iterable[Outline]) -> BaseGeometry | None:
    """All that any outline encloses. JMA does not say that one inside another is a hole."""
    shapes = [shape for each in outlines if (shape := polygon(each.points)) is not None]
    return _cut(shapely.union_all(shapes)) if shapes else None


def cells(north_west_corners: Sequence[Point], size: float) -> BaseGeometry | None:
    boxes = [
        shapely.box(x, max(y - size, -90), x + size, y)
        for x, y in filter(None, map(_lon_lat, north_west_corners))
    ]
    return _cut(shapely.union_all(boxes).simplify(0)) if boxes else None


def circle(center: Located | None, axes: Sequence[Axis]) -> BaseGeometry | None:
    """With a long and a short radius: the one circle that reaches both, off center."""
    position = _lon_lat(center)
    known = sorted(
        ((axis.radius_km, axis.bearing_deg) for axis in axes if axis.radius_km is not None),
        key=lambda axis: -axis[0],
    )
    if position is None or not known or not 0 < known[0][0] <= _MAX_RADIUS_KM:
        return None
    (long, toward), (short, away) = known[0], known[-1]
    if len(known) != 2 or toward is None or away is None or abs(toward - away) != 180 or short < 0:
        # Where the sides are unclear, the long radius all round leaves no one out.
        short, toward = long, 0
    return _circle(position, long * 1000, short * 1000, toward)


def bounds(shapes: Iterable[BaseGeometry]) -> list[float] | None:
    """The narrowest bbox. Across the antimeridian, west is greater than east."""
    boxes = sorted(part.bounds for shape in shapes for part in shapely.get_parts(shape))
    if not boxes:
        return None
    west, east = boxes[0][0], max(box[2] for box in boxes)
    widest_gap, reached = 360 - (east - west), boxes[0][2]
    for box in boxes[1:]:
        if box[0] - reached > widest_gap:
            widest_gap, west, east = box[0] - reached, box[0], reached
        reached = max(reached, box[2])
    return [west, min(box[1] for box in boxes), east, max(box[3] for box in boxes)]


@lru_cache(maxsize=512)
def _circle(center: LonLat, long_m: float, short_m: float, toward: float) -> BaseGeometry | None:
    earth = Geodesic.WGS84
    middle = earth.Direct(center[1], center[0], toward, (long_m - short_m) / 2)
    radius = (long_m + short_m) / 2
    # A wide circle bends more on the map, above all near a pole.
    steps = 32 if radius < 1_000_000 else 90
    east = [earth.Direct(middle["lat2"], 0, i * 180 / steps, radius) for i in range(steps + 1)]
    # The western half is the eastern one's mirror image.
    offsets = [(each["lon2"], each["lat2"]) for each in east]
    offsets += [(-x, y) for x, y in reversed(offsets[1:-1])]
    positions = [(round(middle["lon2"] + x, 5), round(y, 5)) for x, y in offsets]
    ring = _unwrapped([*positions, positions[0]])
    if abs(ring[-1][0] - ring[0][0]) > 180:
        # It goes round a pole, so it closes along the map's edge.
        pole = math.copysign(90, middle["lat2"])
        ring += [(ring[-1][0], pole), (ring[0][0], pole)]
    return _cut(shapely.make_valid(shapely.Polygon(ring)))


def _lon_lat(place: Located | None) -> LonLat | None:
    if place is None or place.latitude is None or place.longitude is None:
        return None
    return place.longitude, place.latitude


def _unwrapped(positions: Iterable[LonLat]) -> list[LonLat]:
    """With longitudes that run on past 180° instead of jumping."""
    ring: list[LonLat] = []
    for x, y in positions:
        ring.append((x + 360 * round((ring[-1][0] - x) / 360) if ring else x, y))
    return ring


def _cut(shape: BaseGeometry) -> BaseGeometry | None:
    if isinstance(shape, shapely.Polygon) and shape.bounds[0] >= -180 and shape.bounds[2] <= 180:
        return orient(shape)
    # By clipping, which also copes with edges along 180° and with outlines that cross themselves.
    area = shapely.union_all(_polygons(shape))
    if area.is_empty:
        return None
    west, _, east, _ = area.bounds
    pieces = [
        piece
        for turn in range(math.floor((west + 180) / 360), math.ceil((east + 180) / 360))
        for piece in _polygons(
            translate(area & shapely.box(turn * 360 - 180, -90, turn * 360 + 180, 90), -turn * 360)
        )
    ]
    whole = shapely.union_all([shapely.make_valid(each) for each in pieces])
    rounded = shapely.set_precision(shapely.union_all(_polygons(whole)), _GRID_DEGREES)
    parts = [orient(part) for part in _polygons(rounded)]
    if not parts:
        return None
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)


def _polygons(shape: BaseGeometry) -> list[shapely.Polygon]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and not part.is_empty]
