"""Observed intensity, from prefectures down to stations."""

from collections.abc import Iterable

from jmacore.elements.areas import read_code
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.quake.revision import SeismicRevision, read_revision
from jmacore.quake.scales import INTENSITIES, UNREPORTED_TEXT, Intensity, read_intensity, strongest

_NO_READINGS = {None, Intensity.UNKNOWN, Intensity.PRESUMED_FIVE_OR_MORE}
_UP_TO = {top: {each for each in Intensity if each.rank <= top.rank} for top in Intensity}


class IntensityStation(Model):
    code: str | None
    name: str | None
    """Ends in ＊ when the station is not JMA's own."""
    intensity: Intensity
    intensity_text: str | None
    """JMA's words, when they are not just the intensity's label."""
    instrumental_intensity: float | None
    """The intensity as a number (計測震度); only real-time telegrams give it."""
    revision: SeismicRevision | None


class IntensityCity(Model):
    """A municipality, or a ward of a large city."""

    code: str | None
    name: str | None
    max_intensity: Intensity | None
    """The highest reading; `presumed-5-or-more` when there is only that."""
    condition: str | None
    """震度５弱以上未入電: a silent station is presumed to have shaken at 5- or more, which may be
    above `max_intensity`."""
    revision: SeismicRevision | None
    stations: list[IntensityStation]


class IntensityRegion(Model):
    """One of JMA's quake regions (細分区域)."""

    code: str | None
    name: str | None
    max_intensity: Intensity | None
    revision: SeismicRevision | None
    cities: list[IntensityCity]
    """Empty in an intensity flash."""


class IntensityPrefecture(Model):
    code: str | None
    name: str | None
    max_intensity: Intensity | None
    revision: SeismicRevision | None
    regions: list[IntensityRegion]


def read_prefectures(observation: Node, *, has_maxima: bool = True) -> list[IntensityPrefecture]:
    """Without `has_maxima`, areas need no MaxInt, and get the highest of their stations."""
    return [
        _read_prefecture(node, has_maxima) for node in observation.children("Pref", required=True)
    ]


def _read_prefecture(node: Node, has_maxima: bool) -> IntensityPrefecture:
    regions = [_read_region(area, has_maxima) for area in node.children("Area", required=True)]
    return IntensityPrefecture(
        node.text("Code", required=True),
        node.text("Name", required=True),
        read_maximum(node, (region.max_intensity for region in regions), has_maxima),
        read_revision(node),
        regions,
    )


def _read_region(node: Node, has_maxima: bool) -> IntensityRegion:
    cities = [_read_city(city, has_maxima) for city in node.children("City")]
    return IntensityRegion(
        read_code(node, 3),
        node.text("Name", required=True),
        read_maximum(node, (city.max_intensity for city in cities), has_maxima),
        read_revision(node),
        cities,
    )


def _read_city(node: Node, has_maxima: bool) -> IntensityCity:
    stations = node.each("IntensityStation", _read_station)
    condition = node.text("Condition")
    parts = [station.intensity for station in stations]
    if condition == UNREPORTED_TEXT:
        parts.append(Intensity.PRESUMED_FIVE_OR_MORE)
    return IntensityCity(
        read_code(node, 7),
        node.text("Name", required=True),
        read_maximum(node, parts, has_maxima, is_exact=False),
        condition,
        read_revision(node),
        stations,
    )


def _read_station(node: Node) -> IntensityStation:
    text = node.text("Int", required=True)
    intensity = node.lookup(INTENSITIES, text, Intensity.UNKNOWN, "Int")
    code, name = node.text("Code", required=True), node.text("Name", required=True)
    words = None if text == intensity else text
    if not node.has_more():
        return IntensityStation(code, name, intensity, words, None, None)
    return IntensityStation(code, name, intensity, words, node.number("K"), read_revision(node))


def read_maximum(
    node: Node, parts: Iterable[Intensity | None], expected: bool, *, is_exact: bool = True
) -> Intensity | None:
    """An area's MaxInt; when that is absent, unreadable or lower, the highest of its parts.

    With `is_exact` one of the parts must reach it. A city may be above its listed stations.
    """
    given = read_intensity(node, "MaxInt")
    if given is not None and given is not Intensity.UNKNOWN:
        readings = set(parts) - _NO_READINGS
        if readings <= _UP_TO[given] and (given in readings or not (is_exact and readings)):
            return given
        node.report(ProblemCode.CONTRADICTION, "MaxInt", given.value)
        return strongest((given, *readings))
    maximum = strongest((given, *parts))
    # JMA leaves MaxInt out where no reading at all was received.
    if expected and given is None and maximum is not Intensity.PRESUMED_FIVE_OR_MORE:
        node.report(ProblemCode.MISSING, "MaxInt")
    return maximum
