"""Weather charts as vectors: VZSA50 and 60, VZSF50, 51, 60 and 61."""

from msgspec.structs import replace

from jmacore.elements.areas import Area
from jmacore.elements.coordinates import Point, read_points
from jmacore.elements.measures import Measure, read_measure, value_in
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.elements.shapes import Outline, read_outline
from jmacore.elements.times import Moment, read_moment
from jmacore.event import Envelope, Event
from jmacore.marine.conditions import KNOTS
from jmacore.marine.systems import (
    CycloneName,
    Front,
    PressureSystem,
    PressureSystemKind,
    read_cyclone_class,
    read_cyclone_name,
    read_fronts,
    read_system,
)
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode

CELL_DEGREES = 0.5


class ChartHazardKind(OpenEnum):
    GALE = "gale"
    FOG = "fog"
    SEA_ICE = "sea-ice"
    ICING = "icing"
    UNKNOWN = "unknown"


_HAZARDS = {
    "悪天情報（強風）": ChartHazardKind.GALE,
    "悪天情報（霧）": ChartHazardKind.FOG,
    "悪天情報（海氷）": ChartHazardKind.SEA_ICE,
    "悪天情報（船体着氷）": ChartHazardKind.ICING,
}


class Isobar(Model):
    pressure_hpa: float | None
    points: list[Point]
    """Longitudes jump at the antimeridian. Empty when unreadable."""


class ChartSystem(Model):
    """A low, a high or a tropical cyclone on a chart."""

    system: PressureSystem
    cyclone: CycloneName | None
    """A typhoon's name and number."""
    max_wind_knots: float | None
    max_winds: list[Measure]
    """A typhoon's maximum wind in each unit that JMA gives."""


class ChartHazard(Model):
    """Bad weather expected at sea. It is a forecast, not a warning."""

    kind: ChartHazardKind
    kind_text: str | None
    area: Area
    """A sea, with its code; or, with none, a word for the shape, such as 霧域."""
    points: list[Point]
    """Of a gale: the point that stands for the waters around it."""
    cells: list[Point]
    """Of ice: the north-west corner of each cell, 0.5° square."""
    polygons: list[Outline]
    wind_from_deg: float | None
    """Clockwise from true north."""
    wind_knots: float | None
    """The speed of a gale."""


class WeatherChart(Event, tag="forecast.chart", kw_only=True):
    """A surface analysis or forecast chart."""

    valid: Moment | None
    """The time that the chart shows. A forecast's `telegram.target_at` is its model's start."""
    systems: list[ChartSystem]
    fronts: list[Front]
    isobars: list[Isobar]
    hazards: list[ChartHazard]
    topics: list[str]
    """JMA's names for the kinds of element on the chart."""
    remarks: Remarks


def decode(body: Node, envelope: Envelope) -> WeatherChart:
    chart = _Chart()
    valid = None
    for section in body.children("MeteorologicalInfos"):
        for info in section.children("MeteorologicalInfo"):
            time = info.one("DateTime", read_moment, required=True)
            if valid is None or valid.at is None:
                valid = time
            elif time and time.at and time.at != valid.at:
                info.report(ProblemCode.UNKNOWN_VALUE, "DateTime", time.at.isoformat())
            for item in info.children("Item"):
                chart.read(item)
    return WeatherChart(
        **envelope,
        valid=valid,
        systems=chart.systems,
        fronts=chart.fronts,
        isobars=chart.isobars,
        hazards=chart.hazards,
        topics=list(dict.fromkeys(chart.topics)),
        remarks=read_remarks(body),
    )


class _Chart:
    def __init__(self) -> None:
        self.systems: list[ChartSystem] = []
        self.fronts: list[Front] = []
        self.isobars: list[Isobar] = []
        self.hazards: list[ChartHazard] = []
        self.topics: list[str] = []

    def read(self, item: Node) -> None:
        kinds = item.children("Kind", required=True)
        parts = [(part, part.text("Type")) for kind in kinds for part in kind.children("Property")]
        self.topics += [topic for _, topic in parts if topic]
        if kinds and (item.has("Area") or kinds[0].has("Name")):
            self.hazards.append(_read_hazard(item, kinds[0], [part for part, _ in parts]))
            return
        for part, topic in parts:
            if part.has("IsobarPart"):
                self.isobars.append(_read_isobar(part.child("IsobarPart")))
            elif part.has("CoordinatePart"):
                self.fronts += read_fronts(part, topic, part.child("CoordinatePart"))
            elif part.has("CenterPart"):
                self.systems.append(_read_system(part, topic, [each for each, _ in parts]))


def _read_isobar(node: Node) -> Isobar:
    shape = "Polygon" if node.has("Polygon") else "Line"
    pressure = _figure(node.child("Pressure", required=True), "hPa", required=True)
    return Isobar(pressure, node.one(shape, _points, required=True) or [])


def _figure(node: Node, unit: str, *, required: bool = False) -> float | None:
    """A chart keeps the bare number, so another unit or a caveat is a problem."""
    node.expect("condition")
    return node.number(required=required) if node.expect("unit", unit) else None


def _points(node: Node) -> list[Point]:
    node.expect("condition")
    node.expect("datum")
    return read_points(node)


def _read_system(center: Node, topic: str | None, parts: list[Node]) -> ChartSystem:
    cyclone = cyclone_class = None
    winds: list[Measure] = []
    for part in parts:
        cyclone = cyclone or read_cyclone_name(part)
        cyclone_class = cyclone_class or read_cyclone_class(part)
        winds += part.child("WindSpeedPart").each("WindSpeed", read_measure)
    system = replace(read_system(center, topic), cyclone_class=cyclone_class)
    # A chart calls a typhoon 台風, so its 熱帯低気圧 is a depression.
    if system.kind is PressureSystemKind.TROPICAL_CYCLONE:
        system = replace(system, kind=PressureSystemKind.TROPICAL_DEPRESSION)
    return ChartSystem(system, cyclone, value_in(winds, KNOTS), winds)


def _read_hazard(item: Node, kind: Node, parts: list[Node]) -> ChartHazard:
    name = kind.text("Name", required=True)
    area = item.child("Area", required=True)
    points: list[Point] = []
    cells: list[Point] = []
    for node in area.children("Coordinate"):
        is_grid = (node.attribute("type", required=True) or "").startswith("領域")
        (cells if is_grid else points).extend(_points(node))
    wind = (parts[0] if parts else kind).child("WindPart")
    return ChartHazard(
        kind.lookup(_HAZARDS, name, ChartHazardKind.UNKNOWN, "Name"),
        name,
        Area(area.text("Code"), area.text("Name")),
        points,
        cells,
        area.each("Polygon", read_outline),
        _figure(wind.child("WindDegree"), "度（真方位）"),
        _figure(wind.child("WindSpeed"), KNOTS),
    )
