"""Lows, highs, typhoons and fronts, as high-seas warnings and weather charts give them."""

from jmacore.elements.coordinates import Point, Position, read_position
from jmacore.elements.measures import Measure, Term, read_measure, read_term, value_in
from jmacore.elements.shapes import BEARINGS, Circle, most_precise, read_circle, read_outline
from jmacore.marine.conditions import KNOTS
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode


class PressureSystemKind(OpenEnum):
    LOW = "low"
    HIGH = "high"
    LOW_PRESSURE_AREA = "low-pressure-area"
    TROPICAL_DEPRESSION = "tropical-depression"
    TYPHOON = "typhoon"
    TROPICAL_CYCLONE = "tropical-cyclone"
    UNKNOWN = "unknown"


class FrontKind(OpenEnum):
    WARM = "warm"
    COLD = "cold"
    STATIONARY = "stationary"
    OCCLUDED = "occluded"
    UNKNOWN = "unknown"


ANOTHER_LOW = "別の低気圧"
_SYSTEMS = {
    "低気圧": PressureSystemKind.LOW,
    ANOTHER_LOW: PressureSystemKind.LOW,
    "高気圧": PressureSystemKind.HIGH,
    "低圧部": PressureSystemKind.LOW_PRESSURE_AREA,
    "熱帯低気圧": PressureSystemKind.TROPICAL_CYCLONE,
    "台風": PressureSystemKind.TYPHOON,
}
_TROPICAL_CLASSES = {
    "台風": PressureSystemKind.TYPHOON,
    "熱帯低気圧": PressureSystemKind.TROPICAL_DEPRESSION,
}
FRONTS = {
    "温暖前線": FrontKind.WARM,
    "寒冷前線": FrontKind.COLD,
    "停滞前線": FrontKind.STATIONARY,
    "閉塞前線": FrontKind.OCCLUDED,
}


class CycloneName(Model):
    name: str | None
    name_kana: str | None
    number: str | None
    """Two digits of the year and two of its count, such as `0909`. Not the TC number."""


class SystemMotion(Model):
    """Where a pressure system is going, and how fast."""

    bearing_deg: float | None
    """Where it is heading, clockwise from north. Null when `direction` says 不定 (variable)."""
    speed_knots: float | None
    """Null when `speeds` says ゆっくり (slow) or ほとんど停滞 (almost stationary)."""
    direction: Term | None
    speeds: list[Measure]
    """The speed in each unit that JMA gives."""


class PressureSystem(Model):
    """A center of high or low pressure, analyzed or forecast."""

    kind: PressureSystemKind
    """`tropical-cyclone` is a typhoon or a depression, where JMA does not say which."""
    kind_text: str | None
    cyclone_class: str | None
    """JMA's class of a tropical cyclone, such as 台風 or 台風（ＴＳ）."""
    position: Position | None
    """For a forecast, the center of `probability_circle`."""
    location: str | None
    """The sea that it is over."""
    pressure_hpa: float | None
    pressure: Measure | None
    """The central pressure as JMA gives it."""
    motion: SystemMotion | None
    probability_circle: Circle | None
    """Where a forecast center will be; its radius's label says with what probability."""


class Front(Model):
    """A weather front."""

    kind: FrontKind
    kind_text: str | None
    points: list[Point]
    """An open line, whose longitudes jump at the antimeridian. Empty when unreadable."""
    condition: str | None = None
    """発生しつつある (forming) or 解消しつつある (dissolving)."""
    text: str | None = None
    """The line in JMA's words."""


def read_system(part: Node, topic: str | None) -> PressureSystem:
    """From a Property that has a CenterPart; `topic` is its Type."""
    kind = part.lookup(_SYSTEMS, topic, PressureSystemKind.UNKNOWN, "Type")
    cyclone_class = read_cyclone_class(part)
    if kind is PressureSystemKind.TROPICAL_CYCLONE and cyclone_class:
        kind = _TROPICAL_CLASSES.get(cyclone_class, kind)
    center = part.child("CenterPart")
    circle = center.one("ProbabilityCircle", read_circle)
    positions = center.each("Coordinate", read_position, required=circle is None)
    positions += circle.centers if circle else []
    pressure = center.one("Pressure", read_measure)
    return PressureSystem(
        kind,
        topic,
        cyclone_class,
        most_precise(positions) or next(iter(positions), None),
        center.text("Location"),
        pressure.value if pressure else None,
        pressure,
        _read_motion(center),
        circle,
    )


def read_cyclone_class(part: Node) -> str | None:
    return part.child("ClassPart").text("TyphoonClass") if part.has("ClassPart") else None


def read_cyclone_name(part: Node) -> CycloneName | None:
    """From a Property. A depression's empty name gives None."""
    node = part.child("TyphoonNamePart")
    fields = node.text("Name"), node.text("NameKana"), node.text("Number")
    return CycloneName(*fields) if any(fields) else None


def read_fronts(part: Node, topic: str | None, lines: Node) -> list[Front]:
    """The Lines in `lines`, as the front that the Property `part` names by `topic`."""
    kind = part.lookup(FRONTS, topic, FrontKind.UNKNOWN, "Type")
    outlines = lines.each("Line", read_outline, required=True)
    for datum in filter(None, (line.datum for line in outlines)):
        lines.report(ProblemCode.UNKNOWN_VALUE, "Line/@datum", datum)
    return [Front(kind, topic, line.points, line.condition, line.text) for line in outlines]


def _read_motion(center: Node) -> SystemMotion | None:
    node, speeds = center.child("Direction"), center.each("Speed", read_measure)
    if not node:
        return SystemMotion(None, value_in(speeds, KNOTS), None, speeds) if speeds else None
    direction = read_term(node)
    if (direction.unit or "").startswith("度"):
        bearing = node.number()
    else:
        bearing = node.lookup(BEARINGS, direction.value, None)
    return SystemMotion(bearing, value_in(speeds, KNOTS), direction, speeds)
