"""Every place, and the places that a telegram's area reaches. Each table loads at its first use."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import TypeVar

from jmacore import geography
from jmacore.places.place import Place, PlaceName, PlacePoint, VolcanoSite
from jmacore.tables import read_rows

T = TypeVar("T")


class _LazyTable(Mapping[str, T]):
    def __init__(self, load: Callable[[], Mapping[str, T]]) -> None:
        self._load = load

    def __getitem__(self, code: str) -> T:
        return self._load()[code]

    def __iter__(self) -> Iterator[str]:
        return iter(self._load())

    def __len__(self) -> int:
        return len(self._load())


@lru_cache(maxsize=4096)
def places_of(code: str) -> tuple[Place, ...]:
    """The places on the ground of a municipal code: a town, a city, a ward or a part of any layer.

    Empty for a code that is no municipality's. A part that our table lacks gives its whole city.
    """
    places = _places()
    return tuple(places[each] for each in _warning_areas_of(code))


def places_in_area(area: str) -> tuple[Place, ...]:
    """The places within a 6-digit area of any of JMA's weather layers."""
    places = _places()
    return tuple(places[code] for code in geography.municipalities_in(area))


def places_in_prefecture(prefecture: str) -> tuple[Place, ...]:
    return _places_by("prefecture").get(prefecture, ())


def places_on_coast(coast: str) -> tuple[Place, ...]:
    return _places_by("coasts").get(coast, ())


def places_near_coast(coast: str) -> tuple[Place, ...]:
    """Those with no shore of their own that lie within 10 km of it."""
    return _places_by("coasts_nearby").get(coast, ())


def places_in_region(region: str) -> tuple[Place, ...]:
    """By the 3-digit region of an intensity report or an early warning."""
    return _places_by("quake_regions").get(region, ())


def places_on_river(section: str) -> tuple[Place, ...]:
    return _places_by("rivers").get(section, ())


def places_near_volcano(volcano: str) -> tuple[Place, ...]:
    return _places_by("volcanoes").get(volcano, ())


@cache
def municipal_names() -> Mapping[str, PlaceName]:
    """For every code of `geography.MUNICIPALITIES`. A landslide-only part has no English."""
    return {
        code: PlaceName(geography.MUNICIPALITIES[code].name, kana, english)
        for code, kana, english in read_rows("places/names.tsv", 3)
    }


def _warning_areas_of(code: str) -> list[str]:
    if code in geography.WARNING_AREAS:
        return [code]
    asked = geography.jma_code(code)
    if asked is None:
        return []
    near = _warning_areas_by_prefecture().get(geography.prefecture_of(asked), ())
    return geography.resolve_area(asked, near) or geography.resolve_area(
        geography.city_of(asked), near
    )


@cache
def _warning_areas_by_prefecture() -> dict[str, tuple[str, ...]]:
    return _group((geography.prefecture_of(code), code) for code in geography.WARNING_AREAS)


@cache
def _places() -> dict[str, Place]:
    # Importing the weather package at the top would make a circle of any state that uses a place.
    from jmacore.weather.flood_plains import FLOOD_PLAINS

    names = municipal_names()
    rivers = _group(
        (code, section)
        for section, towns in FLOOD_PLAINS.items()
        for code in {code for town in towns for code in _warning_areas_of(town)}
    )
    volcanoes = _group((code, row[0]) for row in _volcano_rows() for code in row[5].split())
    places = {}
    for code, latitude, longitude, coasts, nearby in read_rows("places/ground.tsv", 5):
        town = geography.MUNICIPALITIES[code]
        places[code] = Place(
            code=code,
            name=names[code],
            prefecture=town.prefecture,
            forecast_area=town.forecast_area,
            point=PlacePoint(float(latitude), float(longitude)),
            coasts=tuple(coasts.split()),
            coasts_nearby=tuple(nearby.split()),
            quake_regions=(town.quake_region,) if town.quake_region else (),
            rivers=rivers.get(code, ()),
            volcanoes=volcanoes.get(code, ()),
        )
    return places


@cache
def _volcano_rows() -> list[list[str]]:
    return read_rows("places/volcanoes.tsv", 6)


@cache
def _volcanoes() -> dict[str, VolcanoSite]:
    return {
        code: VolcanoSite(code, name, english, PlacePoint(float(latitude), float(longitude)))
        for code, name, english, latitude, longitude, _ in _volcano_rows()
    }


@cache
def _places_by(field: str) -> dict[str, tuple[Place, ...]]:
    def codes(place: Place) -> tuple[str, ...]:
        value: str | tuple[str, ...] = getattr(place, field)
        return (value,) if isinstance(value, str) else value

    return _group((code, place) for place in _places().values() for code in codes(place))


def _group(pairs: Iterable[tuple[str, T]]) -> dict[str, tuple[T, ...]]:
    groups: dict[str, list[T]] = {}
    for key, member in pairs:
        groups.setdefault(key, []).append(member)
    return {key: tuple(members) for key, members in groups.items()}


PLACES: Mapping[str, Place] = _LazyTable(_places)
"""The 1,805 warning areas by code, in order. They cover Japan with no overlap."""
VOLCANOES: Mapping[str, VolcanoSite] = _LazyTable(_volcanoes)
