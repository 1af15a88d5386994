"""The warnings and the general situation of a high-seas bulletin."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from jma_render.summaries.lines import labeled, listed
from jma_render.wording import (
    UNKNOWN,
    bracketed,
    clock,
    coordinates,
    figure,
    phrase,
    quantity,
    some,
)
from jmacore.elements.coordinates import Point, Position
from jmacore.elements.shapes import Axis, Circle
from jmacore.marine.high_seas_item import HighSeasExtent, HighSeasFix, HighSeasWind, SeaWarning
from jmacore.marine.high_seas_warning import HighSeasSummaryItem
from jmacore.marine.systems import Front, PressureSystem

_MAXIMUM = "最大風速"
_PERCENT = re.compile(r"(\d+)パーセント")


def warning_items(warning: SeaWarning) -> Iterator[str]:
    if cyclone := warning.cyclone:
        yield phrase(cyclone.number, cyclone.name, bracketed(cyclone.name_kana))
    if analysis := warning.analysis:
        yield _fix(analysis)
    else:
        yield warning.area.name or ""
    yield from (labeled("別の低気圧", _whereabouts(low)) for low in warning.other_lows)
    yield from _fronts(warning.fronts)
    yield from (labeled("海域", _points(polygon.points)) for polygon in warning.polygons)
    for wind in warning.winds:
        yield from _wind(wind, "予想" if wind.expected else "")
    given = [_reach(area.axes) for wind in warning.winds for area in wind.areas]
    for extent in warning.extents:
        # The present extent as a rule repeats a wind's area.
        if extent.largest_within_24_hours or _reach(extent.axes) not in given:
            yield _extent(extent)
    for fix in warning.forecasts:
        yield _fix(fix)
        details = [labeled("予報円", _probability_circle(fix.system.probability_circle))]
        details += (text for wind in fix.winds for text in _wind(wind, ""))
        yield from ("　" + text for text in details if text)
    yield from warning.notes


def situation_items(item: HighSeasSummaryItem) -> Iterator[str]:
    name = None if item.fronts else item.name
    yield phrase(described(item.system) if item.system else name, item.trend, *item.notes)
    yield from _fronts(item.fronts)


def described(system: PressureSystem) -> str:
    """A low, high or cyclone: what and where it is, how deep, and how it moves."""
    return phrase(system.cyclone_class or system.kind_text, _whereabouts(system))


def class_of(fix: HighSeasFix) -> str | None:
    """JMA files each forecast of a typhoon under 熱帯低気圧, which is then a topic and no class."""
    system = fix.system
    is_topic = fix.lead_hours != 0 and system.kind_text == "熱帯低気圧"
    return system.cyclone_class or (None if is_topic else system.kind_text)


def _fix(fix: HighSeasFix) -> str:
    label = {0: "実況", None: "予報"}.get(fix.lead_hours, f"{fix.lead_hours}時間後")
    label += bracketed(clock(fix.time.at if fix.time else None))
    said = phrase(class_of(fix), _whereabouts(fix.system), fix.trend)
    return phrase(fix.status, labeled(label, said or UNKNOWN))


def _whereabouts(system: PressureSystem) -> str:
    hpa, motion = system.pressure_hpa, system.motion
    heading = None
    if motion:
        knots = motion.speed_knots
        speed = some(map(quantity, motion.speeds), 1) if knots is None else f"{knots:g}ノット"
        direction = quantity(motion.direction)
        heading = phrase(direction + "度" if direction.isdigit() else direction, speed)
    return phrase(
        None if hpa is None else f"{hpa:g}hPa",
        system.location,
        _position(system.position),
        labeled("進行", heading),
    )


def _wind(wind: HighSeasWind, tense: str) -> Iterator[str]:
    said = []
    if given := wind.wind:
        said.append(labeled("風向", "又は".join(filter(None, map(quantity, given.directions)))))
        for speed in given.speeds:
            below = wind.below_warning_strength and speed.label == _MAXIMUM
            amount = "海上強風警報の基準未満" if below else figure(speed)
            said.append(labeled(tense + (speed.label or "風速"), phrase(wind.when, amount)))
    yield phrase(*said, wind.remark)
    for area in wind.areas:
        name = tense + (area.label or "警戒域") + bracketed(listed(map(figure, area.thresholds)))
        yield labeled(name, phrase(wind.when, _reach(area.axes)))


def _extent(extent: HighSeasExtent) -> str:
    name = "24時間以内の最大の警戒域" if extent.largest_within_24_hours else "警戒域"
    return labeled(name, _reach(extent.axes))


def _reach(axes: Iterable[Axis]) -> str:
    radii = listed(map(_radius, axes))
    return f"中心から{radii}" if radii else UNKNOWN


def _radius(axis: Axis) -> str:
    side = next((f"{each.value}側" for each in axis.directions if each.value), "半径")
    return side + (some(map(figure, axis.radii), 1) or UNKNOWN)


def _probability_circle(circle: Circle | None) -> str:
    if circle is None:
        return ""
    labels = "".join(radius.label or "" for axis in circle.axes for radius in axis.radii)
    chance = _PERCENT.search(unicodedata.normalize("NFKC", labels))
    return listed(map(_radius, circle.axes)) + bracketed(chance and f"確率{chance[1]}%")


def _fronts(fronts: Iterable[Front]) -> Iterator[str]:
    for front in fronts:
        name = (front.kind_text or "前線") + bracketed(front.condition)
        yield labeled(name, _points(front.points) or front.text or UNKNOWN)


def _position(position: Position | None) -> str:
    if position is None:
        return ""
    return coordinates(position.latitude, position.longitude) + bracketed(position.condition)


def _points(points: Iterable[Point]) -> str:
    return listed(coordinates(each.latitude, each.longitude) for each in points)
