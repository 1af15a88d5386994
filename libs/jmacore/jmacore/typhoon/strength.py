"""How strong and how large a cyclone is."""

from collections.abc import Mapping
from typing import TypeVar

from msgspec.structs import replace

from jmacore.elements.coordinates import Position
from jmacore.elements.measures import Measure, read_measure, value_in
from jmacore.elements.shapes import Circle, read_circle
from jmacore.model import Model, OpenEnum
from jmacore.node import Node

E = TypeVar("E", bound=OpenEnum)


class TyphoonClass(OpenEnum):
    TROPICAL_DEPRESSION = "tropical-depression"
    TROPICAL_STORM = "tropical-storm"
    SEVERE_TROPICAL_STORM = "severe-tropical-storm"
    TYPHOON = "typhoon"
    HURRICANE = "hurricane"
    EXTRATROPICAL_LOW = "extratropical-low"
    UNKNOWN = "unknown"


class TyphoonSize(OpenEnum):
    """大型 and 超大型."""

    LARGE = "large"
    VERY_LARGE = "very-large"
    UNKNOWN = "unknown"


class TyphoonIntensity(OpenEnum):
    """強い, 非常に強い and 猛烈な."""

    STRONG = "strong"
    VERY_STRONG = "very-strong"
    VIOLENT = "violent"
    UNKNOWN = "unknown"


# By the abbreviation in brackets, as in 台風(STS).
_CLASSES = {
    "TD": TyphoonClass.TROPICAL_DEPRESSION,
    "TS": TyphoonClass.TROPICAL_STORM,
    "TropicalStorm": TyphoonClass.TROPICAL_STORM,
    "STS": TyphoonClass.SEVERE_TROPICAL_STORM,
    "TY": TyphoonClass.TYPHOON,
    "Hurricane": TyphoonClass.HURRICANE,
    "LOW": TyphoonClass.EXTRATROPICAL_LOW,
}
_BRACKETS = str.maketrans("（", "(", "）) ")
SIZES = {"大型": TyphoonSize.LARGE, "超大型": TyphoonSize.VERY_LARGE}
INTENSITIES = {
    "強い": TyphoonIntensity.STRONG,
    "非常に強い": TyphoonIntensity.VERY_STRONG,
    "猛烈な": TyphoonIntensity.VIOLENT,
}


class TyphoonWind(Model):
    """A wind speed. JMA rounds its two units separately."""

    meters_per_second: float | None
    knots: float | None
    below_gale: bool
    """The sustained wind is under 30 knots, and JMA gives no figure (it writes 0)."""
    speeds: list[Measure]
    """As JMA gives it. `condition` says where it blows, such as 中心付近."""


class TyphoonWindArea(Model):
    """Where the wind reaches a threshold."""

    label: str | None
    """暴風域, 強風域, or in a forecast 暴風警戒域: where the storm area may come to lie."""
    exists: bool | None
    """False when JMA says that there is no such area; null when its radius is unreadable."""
    circle: Circle | None
    """Its radii are measured from the cyclone's center, which is filled in."""
    thresholds: list[Measure]
    """The least wind speed within the area, in each unit that JMA gives."""


def read_class(part: Node) -> tuple[TyphoonClass | None, str | None]:
    text = part.text("TyphoonClass")
    if text is None:
        return None, None
    abbreviation = text.translate(_BRACKETS).rpartition("(")[2]
    return part.lookup(_CLASSES, abbreviation, TyphoonClass.UNKNOWN, "TyphoonClass"), text


def read_grade(
    part: Node, name: str, table: Mapping[str, E], unknown: E
) -> tuple[E | None, str | None]:
    """A size or an intensity, which is empty for a cyclone below the lowest grade."""
    text = part.text(name)
    return (part.lookup(table, text, unknown, name) if text else None), text


def read_winds(part: Node) -> dict[str, TyphoonWind]:
    """The speeds of a WindPart, by what they measure."""
    groups: dict[str, list[Measure]] = {"最大風速": [], "最大瞬間風速": []}
    for node in part.children("WindSpeed"):
        speed = read_measure(node)
        group = node.lookup(groups, node.attribute("type", required=True), None, "@type")
        if group is not None:
            group.append(speed)
    return {label: _wind(speeds) for label, speeds in groups.items() if speeds}


def _wind(speeds: list[Measure]) -> TyphoonWind:
    metric, knots = value_in(speeds, "m/s"), value_in(speeds, "ノット")
    return TyphoonWind(
        metric or None, knots or None, 0 in (metric, knots) and not (metric or knots), speeds
    )


def read_wind_area(part: Node, center: Position | None) -> TyphoonWindArea:
    circle = part.one("Circle", read_circle, required=True)
    if circle and circle.center is None:
        circle = replace(circle, center=center)
    axes = circle.axes if circle else []
    exists: bool | None = None
    if any(axis.radius_km for axis in axes):
        exists = True
    elif any(radius.condition == "なし" for axis in axes for radius in axis.radii):
        exists = False
    thresholds = part.each("WindSpeed", read_measure)
    return TyphoonWindArea(part.attribute("type"), exists, circle, thresholds)
