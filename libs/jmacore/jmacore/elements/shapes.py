"""Circles, lines and polygons."""

from jmacore.elements.coordinates import Point, Position, read_points, read_position
from jmacore.elements.measures import Measure, Term, read_measure, read_term, value_in
from jmacore.model import Model
from jmacore.node import Node

KM_PER_NAUTICAL_MILE = 1.852
_COMPASS = "北 北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西"
BEARINGS = {name: index * 22.5 for index, name in enumerate(_COMPASS.split())}


class Axis(Model):
    """How far a circle reaches, all round or toward one side."""

    radius_km: float | None
    """JMA's own figure in km, else converted from nautical miles. Null for なし (no such area)."""
    bearing_deg: float | None
    """The side, clockwise from north. Null when the radius holds all round."""
    directions: list[Term]
    radii: list[Measure]
    """The radius in each unit that JMA gives; they are rounded separately."""


class Circle(Model):
    """One axis is a plain circle. Two are a long and a short radius toward opposite sides."""

    label: str | None
    """What the circle is, such as 予報円 or 暴風域."""
    center: Position | None
    """The more precise of `centers`. Null when the circle lies around a center given elsewhere."""
    centers: list[Position]
    """The center in each notation that JMA gives; they are rounded separately."""
    axes: list[Axis]


class Outline(Model):
    """A line or a polygon. It may cross the antimeridian: longitudes jump there."""

    points: list[Point]
    label: str | None = None
    """What the line or polygon stands for."""
    condition: str | None = None
    text: str | None = None
    datum: str | None = None
    """日本測地系 for the old Tokyo datum, which is not converted; null for the world datum."""


class Shapes(Model):
    """Where an area lies, for areas that JMA draws instead of naming."""

    circles: list[Circle]
    points: list[Position]
    lines: list[Outline]
    polygons: list[Outline]


def most_precise(positions: list[Position]) -> Position | None:
    """Of one point in several notations, the one in degrees and minutes if it is readable."""
    if not positions:
        return None
    known = [position for position in positions if position.latitude is not None]
    return max(known, key=lambda position: "度分" in (position.label or ""), default=None)


def read_circle(node: Node) -> Circle:
    centers = node.each_alike("BasePoint", read_position)
    axes = node.one_alike("Axes", _read_axes) or []
    return Circle(node.attribute("type"), most_precise(centers), centers, axes)


def read_outline(node: Node) -> Outline:
    get = node.attribute
    return Outline(
        read_points(node), get("type"), get("condition"), get("description"), get("datum")
    )


def read_shapes(node: Node) -> Shapes | None:
    """The shapes among the children of an Area or a CoordinatePart, if it has any."""
    if not (
        node.has("Circle") or node.has("Coordinate") or node.has("Line") or node.has("Polygon")
    ):
        return None
    return Shapes(
        node.each("Circle", read_circle),
        node.each("Coordinate", read_position),
        node.each("Line", read_outline),
        node.each("Polygon", read_outline),
    )


def _read_axes(node: Node) -> list[Axis]:
    return node.each("Axis", _axis) + node.each("LongAxis", _axis) + node.each("ShortAxis", _axis)


def _axis(node: Node) -> Axis:
    directions = node.each("Direction", read_term)
    bearings = node.each("Bearings", Node.number)
    bearings += [
        node.lookup(BEARINGS, direction.value, None, "Direction") for direction in directions
    ]
    radii = node.each("Radius", read_measure, required=True)
    radius_km = value_in(radii, "km")
    if radius_km is None and (miles := value_in(radii, "海里")) is not None:
        radius_km = round(miles * KM_PER_NAUTICAL_MILE, 3)
    return Axis(radius_km, bearings[0] if bearings else None, directions, radii)
