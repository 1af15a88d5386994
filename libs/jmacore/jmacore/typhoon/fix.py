"""A cyclone at one time, analyzed or forecast."""

from datetime import datetime

import msgspec

from jmacore.elements.coordinates import Position, read_position
from jmacore.elements.exact_times import read_exact_time
from jmacore.elements.measures import Measure, Term, read_measure, read_term, value_in
from jmacore.elements.shapes import BEARINGS, Circle, most_precise, read_circle
from jmacore.model import Model
from jmacore.node import Node
from jmacore.typhoon.naming import Typhoon, read_typhoon
from jmacore.typhoon.strength import (
    INTENSITIES,
    SIZES,
    TyphoonClass,
    TyphoonIntensity,
    TyphoonSize,
    TyphoonWind,
    TyphoonWindArea,
    read_class,
    read_grade,
    read_wind_area,
    read_winds,
)

_PARTS = ("TyphoonNamePart", "ClassPart", "CenterPart", "WindPart", "WarningAreaPart")
_WIND_AREAS = {"暴風域": "storm", "暴風警戒域": "storm", "強風域": "gale"}


class TyphoonMovement(Model):
    """Where a cyclone is going, and how fast."""

    bearing_deg: float | None
    """Where it is heading, clockwise from north. Null when that is 不定 (variable)."""
    speed_kmh: float | None
    """Null when `speeds` gives it in words, such as ゆっくり (slowly)."""
    speed_knots: float | None
    direction: Term | None
    speeds: list[Measure]
    """The speed in each unit that JMA gives."""


class TyphoonFix(Model, kw_only=True):
    """A cyclone at one time, analyzed or forecast."""

    at: datetime | None
    label: str | None
    """実況, 推定　１時間後, 予報　２４時間後 and so on."""
    lead_hours: float | None
    """From the analysis that the telegram rests on. Not always a multiple of 12: 45, 69, 93."""
    class_: TyphoonClass | None = msgspec.field(name="class")
    """Null in the track-only forecasts of the retired five-day format."""
    class_text: str | None
    size: TyphoonSize | None
    """Null below `large`, and in forecasts."""
    size_text: str | None
    intensity: TyphoonIntensity | None
    """Null below `strong`."""
    intensity_text: str | None
    center: Position | None
    """In the most precise notation given. In a forecast, the middle of `probability_circle`."""
    centers: list[Position]
    """An analyzed center in each notation that JMA gives; they are rounded separately."""
    probability_circle: Circle | None
    """A forecast's center falls inside it with a probability of 70%."""
    location: str | None
    movement: TyphoonMovement | None
    pressure: Measure | None
    """At the center, in hPa."""
    max_wind: TyphoonWind | None
    max_gust: TyphoonWind | None
    storm_area: TyphoonWindArea | None
    """Wind of 50 knots or more. Null when the telegram does not say."""
    gale_area: TyphoonWindArea | None
    """Wind of 30 knots or more. Forecasts have none."""
    area_name: str | None
    """JMA's name for the item, which is 熱帯低気圧 whatever the class."""
    area_circles: list[Circle]
    """The item's outline, which repeats the gale area or the probability circle."""
    topics: list[str]
    """JMA's names for the parts given: 呼称, 階級, 中心, 風."""
    remarks: list[str]


def read_fix(info: Node, base_time: datetime | None) -> tuple[TyphoonFix, Typhoon | None]:
    """One MeteorologicalInfo, and the names if it carries them."""
    time = info.child("DateTime", required=True)
    at = read_exact_time(time)
    item = info.child("Item", required=True)
    topics, parts = _read_parts(item)
    absent = item.child("")
    grades, middle, wind = (
        parts.get(name, [absent])[0] for name in ("ClassPart", "CenterPart", "WindPart")
    )
    area = item.child("Area")
    area_circles = area.each("Circle", read_circle)
    centers = middle.each("Coordinate", read_position)
    circle = middle.one("ProbabilityCircle", read_circle)
    circles = [circle, *area_circles] if circle else area_circles
    center = most_precise(centers) or next((each.center for each in circles if each.center), None)
    wind_areas = {
        part.lookup(_WIND_AREAS, part.attribute("type", required=True), None, "@type"): (
            read_wind_area(part, center)
        )
        for part in parts.get("WarningAreaPart", ())
    }
    class_, class_text = read_class(grades)
    size, size_text = read_grade(grades, "AreaClass", SIZES, TyphoonSize.UNKNOWN)
    intensity, intensity_text = read_grade(
        grades, "IntensityClass", INTENSITIES, TyphoonIntensity.UNKNOWN
    )
    winds = read_winds(wind)
    fix = TyphoonFix(
        at=at,
        label=time.attribute("type", required=True),
        lead_hours=(at - base_time).total_seconds() / 3600 if at and base_time else None,
        class_=class_,
        class_text=class_text,
        size=size,
        size_text=size_text,
        intensity=intensity,
        intensity_text=intensity_text,
        center=center,
        centers=centers,
        probability_circle=circle,
        location=middle.text("Location"),
        movement=_read_movement(middle),
        pressure=middle.one("Pressure", read_measure),
        max_wind=winds.get("最大風速"),
        max_gust=winds.get("最大瞬間風速"),
        storm_area=wind_areas.get("storm"),
        gale_area=wind_areas.get("gale"),
        area_name=area.text("Name"),
        area_circles=area_circles,
        topics=topics,
        remarks=[text for part in (grades, middle, wind) if (text := part.text("Remark"))],
    )
    names = parts.get("TyphoonNamePart")
    return fix, read_typhoon(names[0]) if names else None


def _read_parts(item: Node) -> tuple[list[str], dict[str, list[Node]]]:
    # By element name, so that a garbled Type loses nothing.
    topics: list[str] = []
    parts: dict[str, list[Node]] = {}
    for kind in item.children("Kind", required=True):
        for prop in kind.children("Property", required=True):
            topics += prop.texts("Type")
            for name in _PARTS:
                if prop.has(name):
                    parts.setdefault(name, []).extend(prop.children(name))
    return topics, parts


def _read_movement(part: Node) -> TyphoonMovement | None:
    direction = part.one("Direction", read_term)
    speeds = part.each("Speed", read_measure)
    if direction is None and not speeds:
        return None
    return TyphoonMovement(
        part.lookup(BEARINGS, direction.value if direction else None, None, "Direction"),
        value_in(speeds, "km/h"),
        value_in(speeds, "ノット"),
        direction,
        speeds,
    )
