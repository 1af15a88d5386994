"""One warning of a high-seas bulletin: its cause, its winds and where it applies."""

import re
from datetime import datetime

from msgspec.structs import replace

from jmacore.elements.areas import Area, is_digits
from jmacore.elements.coordinates import Position, read_position
from jmacore.elements.measures import Measure, read_measure, value_in
from jmacore.elements.outlook import Course, read_outlook
from jmacore.elements.shapes import Axis, Outline, read_circle, read_outline
from jmacore.elements.times import Moment, read_moment
from jmacore.marine.conditions import KNOTS, SeaWind, read_sea_wind
from jmacore.marine.kinds import MarineKind, read_marine_kind
from jmacore.marine.systems import (
    ANOTHER_LOW,
    CycloneName,
    Front,
    PressureSystem,
    read_cyclone_name,
    read_fronts,
    read_system,
)
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode

_HOURS = re.compile(r"(\d{1,3})時間後")


class SeaWarningBasis(OpenEnum):
    TROPICAL_CYCLONE = "tropical-cyclone"
    LOW = "low"
    SEA = "sea"
    POLYGON = "polygon"
    UNKNOWN = "unknown"


_BASES = {
    "熱帯じょう乱": SeaWarningBasis.TROPICAL_CYCLONE,
    # The first format's samples name the system itself.
    "熱帯低気圧": SeaWarningBasis.TROPICAL_CYCLONE,
    "じょう乱": SeaWarningBasis.LOW,
    "低気圧": SeaWarningBasis.LOW,
    "領域": SeaWarningBasis.SEA,
    "緯度経度領域": SeaWarningBasis.POLYGON,
}


class HighSeasWindArea(Model):
    """How far from a system's center the wind reaches a threshold."""

    label: str | None
    """強風域 (30 knots or more) or 暴風域 (50 or more)."""
    threshold_knots: float | None
    thresholds: list[Measure]
    """The threshold as JMA gives it."""
    axes: list[Axis]
    """One radius all round, or a long and a short one toward opposite sides."""


class HighSeasWind(Model):
    """The wind that a warning is about, now or within some hours."""

    expected: bool
    """False for the wind now."""
    when: str | None
    """JMA's words for the time, such as 今後２４時間以内に."""
    max_knots: float | None
    """The maximum wind; a lower bound when its speed in `wind` says 以上."""
    below_warning_strength: bool
    """JMA's forecast of 0 knots, which means no more than this. `max_knots` is then null."""
    wind: SeaWind | None
    """The directions and speeds as JMA gives them, the area's threshold included."""
    areas: list[HighSeasWindArea]
    remark: str | None = None
    at: datetime | None = None
    """When it is expected, where JMA gives a time."""
    locality: str | None = None
    """A part of the warned area, where JMA names one."""


class HighSeasFix(Model):
    """A warning's system at one time."""

    time: Moment | None
    lead_hours: int | None
    """Hours after the analysis; 0 for the analysis itself."""
    system: PressureSystem
    trend: str | None
    """Such as 発達中 (developing), 発生予想 (expected to form) or 温帯低気圧に変わる見込み."""
    status: str | None
    """その後の見通し on the outlook from 48 hours on, which lies beyond the warning."""
    winds: list[HighSeasWind]
    """Of a forecast. The wind now is among the warning's `winds`."""


class HighSeasCenter(Model):
    """Where a system's center is, or will be."""

    lead_hours: int | None
    """0 for now, else 12 or 24."""
    position: Position
    """With no latitude and longitude where JMA gives a low no 24-hour forecast position."""


class HighSeasExtent(Model):
    """The warned area around a moving system."""

    largest_within_24_hours: bool
    """True: the radii are the most that a low reaches within 24 hours, wherever it then is; they
    count even when no center has a position. False: they hold around the first center."""
    centers: list[HighSeasCenter]
    axes: list[Axis]
    """One radius all round, or a long and a short one toward opposite sides: not an ellipse."""
    label: str | None


class SeaWarning(Model, kw_only=True):
    """One warning on the high seas. It applies to `area`'s code, `polygons`, `extents` or
    `positions`, whichever it has."""

    kind: MarineKind
    code: str | None
    name: str | None
    basis: SeaWarningBasis
    """What it is drawn around: a system, a named sea, or a polygon."""
    basis_text: str | None
    analyzed_at: datetime | None
    cyclone: CycloneName | None
    """A typhoon's name and number."""
    analysis: HighSeasFix | None
    """The system now. Null with no system, or one that has yet to form."""
    forecasts: list[HighSeasFix]
    other_lows: list[PressureSystem]
    """Further centers within the same warning."""
    fronts: list[Front]
    winds: list[HighSeasWind]
    area: Area
    """A sea, with its code; or, with none, a word for the shape, such as 低気圧."""
    extents: list[HighSeasExtent]
    polygons: list[Outline]
    positions: list[Position]
    """The center of a system that has no warned area around it."""
    notes: list[str]
    topics: list[str]
    """JMA's names for the elements given, such as 風 and 濃霧."""


def read_sea_warning(item: Node, analyzed_at: datetime | None) -> SeaWarning:
    kinds = item.children("Kind", required=True)
    first = kinds[0] if kinds else item.child("Kind")
    kind, code, name = read_marine_kind(first)
    basis_text = first.text("ClassName")
    basis = first.lookup(_BASES, basis_text, SeaWarningBasis.UNKNOWN, "ClassName")
    details = _Details()
    for node in kinds:
        details.read(node)
    area = item.child("Area", required=True)
    if basis is SeaWarningBasis.SEA and area.has("Polygon"):
        # The first format calls some polygons 領域 too.
        basis = SeaWarningBasis.POLYGON
    area_name = area.text("Name", required=True)
    area_code = area.text("Code", required=basis is SeaWarningBasis.SEA)
    if area_code and not is_digits(area_code, 4):
        area.report(ProblemCode.UNREADABLE, "Code", area_code)
    if not (area_code or area.has("Circle") or area.has("Polygon") or area.has("Coordinate")):
        area.report(ProblemCode.MISSING)
    is_low = basis is not SeaWarningBasis.TROPICAL_CYCLONE and area_name != "熱帯低気圧"
    return SeaWarning(
        kind=kind,
        code=code,
        name=name,
        basis=basis,
        basis_text=basis_text,
        analyzed_at=analyzed_at,
        cyclone=details.cyclone,
        analysis=details.analysis,
        forecasts=details.forecasts,
        other_lows=details.other_lows,
        fronts=details.fronts,
        winds=details.winds,
        area=Area(area_code, area_name),
        extents=[_read_extent(circle, is_low) for circle in area.children("Circle")],
        polygons=area.each("Polygon", read_outline),
        positions=area.each("Coordinate", read_position),
        notes=details.notes,
        topics=list(dict.fromkeys(details.topics)),
    )


class _Details:
    """What an Item's Kinds say, gathered by meaning: JMA has moved Properties between them."""

    def __init__(self) -> None:
        self.cyclone: CycloneName | None = None
        self.analysis: HighSeasFix | None = None
        self.forecasts: list[HighSeasFix] = []
        self.other_lows: list[PressureSystem] = []
        self.fronts: list[Front] = []
        self.winds: list[HighSeasWind] = []
        self.notes: list[str] = []
        self.topics: list[str] = []

    def read(self, kind: Node) -> None:
        time = kind.one("DateTime", read_moment)
        lead = _lead_hours(time.label if time else None)
        system, winds = None, []
        is_forecast = bool(lead)
        for part in kind.children("Property"):
            if topic := part.text("Type", required=True):
                self.topics.append(topic)
            if part.has("TyphoonNamePart"):
                self.cyclone = read_cyclone_name(part)
            if part.has("CenterPart"):
                found = read_system(part, topic)
                if system or topic == ANOTHER_LOW:
                    self.other_lows.append(found)
                else:
                    system = found
                    is_forecast = is_forecast or found.probability_circle is not None
            if part.has("CoordinatePart"):
                self.fronts += read_fronts(part, topic, part.child("CoordinatePart"))
            if part.has("WindPart") or part.has("WarningAreaPart"):
                winds += _read_winds(part, is_forecast)
            self.notes += part.texts("Text")
        if system is None:
            # Without a system there is no fix to carry the time, so the winds do.
            self.winds += [replace(w, at=w.at or time.at) for w in winds] if time else winds
            return
        trend, status = kind.text("Condition"), kind.text("Status")
        if is_forecast:
            self.forecasts.append(HighSeasFix(time, lead, system, trend, status, winds))
            return
        self.winds += winds
        if self.analysis is None:
            self.analysis = HighSeasFix(time, 0, system, trend, status, [])
        else:
            self.other_lows.append(system)


def _lead_hours(label: str | None) -> int | None:
    if label and (match := _HOURS.search(label)):
        return int(match[1])
    return 0 if label and label.startswith("実況") else None


def _read_winds(part: Node, is_forecast: bool) -> list[HighSeasWind]:
    outlook = read_outlook(part.child("WindPart"), read_sea_wind)
    areas = part.each("WarningAreaPart", _read_wind_area)
    winds = []
    for phase in outlook.phases:
        speeds = phase.value.speeds if phase.value else []
        knots = value_in([speed for speed in speeds if speed.label == "最大風速"], KNOTS)
        winds.append(
            HighSeasWind(
                is_forecast or phase.course is not Course.BASE,
                phase.when,
                knots or None,
                knots == 0,
                phase.value,
                # With a Becoming, the whole Property is about its time.
                areas if phase is outlook.phases[-1] else [],
                phase.remark or phase.sentence or outlook.sentence,
                phase.time,
                " ".join(filter(None, (phase.sub_area, phase.locality))) or None,
            )
        )
    return winds or [HighSeasWind(is_forecast, None, None, False, None, areas, outlook.sentence)]


def _read_wind_area(node: Node) -> HighSeasWindArea:
    thresholds = node.each("WindSpeed", read_measure)
    circle = node.one("Circle", read_circle, required=True)
    axes = circle.axes if circle else []
    return HighSeasWindArea(node.attribute("type"), value_in(thresholds, KNOTS), thresholds, axes)


def _read_extent(node: Node, is_low: bool) -> HighSeasExtent:
    if not node.has("BasePoint"):
        node.report(ProblemCode.MISSING, "BasePoint")
    circle = read_circle(node)
    centers = [HighSeasCenter(_lead_hours(each.label), each) for each in circle.centers]
    largest = is_low and any(center.lead_hours == 24 for center in centers)
    return HighSeasExtent(largest, centers, circle.axes, circle.label)
