"""A quake report's headline against its map of intensities."""

from collections.abc import Iterator
from typing import TypeVar

from msgspec.structs import replace

from jmacore import geography
from jmacore.elements.headline import Highlight, HighlightArea
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.quake.scales import INTENSITIES, UNREPORTED_TEXT, Intensity, strongest
from jmacore.quake.shaking import IntensityCity, IntensityPrefecture, IntensityRegion

_A = TypeVar("_A", IntensityPrefecture, IntensityRegion, IntensityCity)

_MAP = "Intensity/Observation"
_AS_LABEL = str.maketrans("１２３４５６７弱強", "1234567-+", "震度")


def reconciled(
    prefectures: list[IntensityPrefecture], highlights: list[Highlight], body: Node
) -> list[IntensityPrefecture]:
    """The map, with each region and city at least as shaken as the headline has it."""
    if not highlights:
        return prefectures
    regions = [region for prefecture in prefectures for region in prefecture.regions]
    felt = {region.code: region.max_intensity for region in regions}
    felt.update((city.code, city.max_intensity) for region in regions for city in region.cities)
    for area, intensity in _headlined(highlights):
        known = felt.get(area.code)
        # A presumed intensity is headlined beside the city's own lower reading.
        if known is intensity or (known and intensity is Intensity.PRESUMED_FIVE_OR_MORE):
            continue
        body.report(ProblemCode.CONTRADICTION, _MAP, f"{area.code} {intensity.value}")
        if known is None or known.rank < intensity.rank:
            prefectures = _raised(prefectures, area, intensity)
    return prefectures


def _headlined(highlights: list[Highlight]) -> Iterator[tuple[HighlightArea, Intensity]]:
    for highlight in highlights:
        for kind in highlight.kinds:
            name = kind.name or ""
            if intensity := INTENSITIES.get(name) or INTENSITIES.get(name.translate(_AS_LABEL)):
                yield from ((area, intensity) for area in highlight.areas if area.code)


def _raised(
    prefectures: list[IntensityPrefecture], area: HighlightArea, intensity: Intensity
) -> list[IntensityPrefecture]:
    """Unchanged for an area that the tables cannot place."""
    town = geography.MUNICIPALITIES.get(area.code or "")
    region_code = town.quake_region if town else area.code
    code = geography.prefecture_of_quake_region(region_code or "")
    if code is None:
        return prefectures
    prefecture = next(
        (each for each in prefectures if each.code == code),
        IntensityPrefecture(code, geography.PREFECTURES[code].name, None, None, []),
    )
    region = next(
        (each for each in prefecture.regions if each.code == region_code),
        IntensityRegion(region_code, None if town else area.name, None, None, []),
    )
    cities = region.cities
    if town:
        condition = UNREPORTED_TEXT if intensity is Intensity.PRESUMED_FIVE_OR_MORE else None
        city = next(
            (each for each in cities if each.code == area.code),
            IntensityCity(area.code, area.name, None, condition, None, []),
        )
        cities = _with(cities, city, intensity)
    regions = _with(prefecture.regions, replace(region, cities=cities), intensity)
    return _with(prefectures, replace(prefecture, regions=regions), intensity)


def _with(areas: list[_A], area: _A, intensity: Intensity) -> list[_A]:
    """`area`, at `intensity` or more, in the place of its namesake or else last."""
    area = replace(area, max_intensity=strongest((area.max_intensity, intensity)))
    place = next((n for n, each in enumerate(areas) if each.code == area.code), len(areas))
    placed = areas.copy()
    placed[place : place + 1] = [area]
    return placed
