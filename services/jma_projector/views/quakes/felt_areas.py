"""Where a quake was felt, as the quakes view shows it."""

from collections.abc import Iterable

from msgspec.structs import replace

from jmacore.geography import PREFECTURES, prefecture_of_quake_region
from jmacore.quake.long_period import LongPeriodPrefecture, LongPeriodRegion
from jmacore.quake.scales import UNREPORTED_TEXT, Intensity, strongest
from jmacore.quake.shaking import IntensityCity, IntensityPrefecture, IntensityRegion
from jmacore.quake.state import ShakenCity, ShakenPrefecture, ShakenRegion


def felt_areas(
    prefectures: Iterable[IntensityPrefecture | LongPeriodPrefecture],
) -> list[ShakenPrefecture]:
    """A region's own code places it, so a prefecture that is unnamed or garbled is still found."""
    return combine(
        ShakenPrefecture(
            prefecture_of_quake_region(region.code or "") or prefecture.code,
            prefecture.name,
            region.max_intensity,
            [_region(region)],
        )
        for prefecture in prefectures
        for region in prefecture.regions
    )


def combine(prefectures: Iterable[ShakenPrefecture]) -> list[ShakenPrefecture]:
    """By code. A region or a city that is given twice has its higher intensity."""
    names: dict[str, str | None] = {}
    regions: dict[str, dict[str, ShakenRegion]] = {}
    for prefecture in prefectures:
        code = prefecture.code or ""
        names.setdefault(code, PREFECTURES[code].name if code in PREFECTURES else prefecture.name)
        own = regions.setdefault(code, {})
        for region in prefecture.regions:
            key = region.code or region.name or ""
            own[key] = _higher(own[key], region) if key in own else region
    return [
        ShakenPrefecture(
            code or None,
            names[code],
            strongest(region.max_intensity for region in own.values()),
            [own[key] for key in sorted(own)],
        )
        for code, own in sorted(regions.items())
    ]


def _higher(first: ShakenRegion, second: ShakenRegion) -> ShakenRegion:
    cities = first.cities or second.cities
    if first.cities and second.cities:
        both = sorted((*second.cities, *first.cities), key=_shaking)
        by_code = {city.code or city.name or "": city for city in both}
        cities = [by_code[key] for key in sorted(by_code)]
    highest = strongest((first.max_intensity, second.max_intensity))
    return replace(first, name=first.name or second.name, max_intensity=highest, cities=cities)


def _shaking(city: ShakenCity) -> tuple[int, bool]:
    rank = city.max_intensity.rank if city.max_intensity else -1
    return max(
        rank, Intensity.FIVE_LOWER.rank if city.presumed_5_or_more else -1
    ), city.presumed_5_or_more


def _region(region: IntensityRegion | LongPeriodRegion) -> ShakenRegion:
    cities = region.cities if isinstance(region, IntensityRegion) else []
    shaken = sorted(map(_city, cities), key=lambda city: city.code or "")
    return ShakenRegion(region.code, region.name, region.max_intensity, shaken)


def _city(city: IntensityCity) -> ShakenCity:
    presumed = city.condition == UNREPORTED_TEXT or any(
        station.intensity is Intensity.PRESUMED_FIVE_OR_MORE for station in city.stations
    )
    return ShakenCity(city.code, city.name, city.max_intensity, presumed)
