"""Municipalities, the coasts, regions, rivers and volcanoes that bear on them, and finding one.

>>> [place.code for place in find_places("Wajima")]
['1720400']
"""

from jmacore.places.english import AreaKind, english_name, english_names
from jmacore.places.errors import (
    AmbiguousPlaceError,
    OffShoreError,
    PlaceError,
    PointsUnavailableError,
    SwappedPointError,
    UnknownPlaceError,
)
from jmacore.places.finding import find_places, search_places
from jmacore.places.names import full_name
from jmacore.places.place import Place, PlaceName, PlacePoint, VolcanoSite
from jmacore.places.points import parse_point, places_at
from jmacore.places.registry import (
    PLACES,
    VOLCANOES,
    places_in_area,
    places_in_prefecture,
    places_in_region,
    places_near_coast,
    places_near_volcano,
    places_of,
    places_on_coast,
    places_on_river,
)

__all__ = [
    "PLACES",
    "VOLCANOES",
    "AmbiguousPlaceError",
    "AreaKind",
    "OffShoreError",
    "Place",
    "PlaceError",
    "PlaceName",
    "PlacePoint",
    "PointsUnavailableError",
    "SwappedPointError",
    "UnknownPlaceError",
    "VolcanoSite",
    "english_name",
    "english_names",
    "find_places",
    "full_name",
    "parse_point",
    "places_at",
    "places_in_area",
    "places_in_prefecture",
    "places_in_region",
    "places_near_coast",
    "places_near_volcano",
    "places_of",
    "places_on_coast",
    "places_on_river",
    "search_places",
]
