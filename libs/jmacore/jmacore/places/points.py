"""From a latitude and longitude to the municipality there."""

import math
import re
import unicodedata
from collections.abc import Iterator

from jmacore.places.errors import OffShoreError, PointsUnavailableError, SwappedPointError
from jmacore.places.place import Place, PlacePoint
from jmacore.places.registry import places_of

MOST_KM_OFF_SHORE = 2.0
# Where it finds nothing, `reversejp` itself looks at least this far about, at 40 times the cost.
_STEP_KM = 0.4
_KM_PER_DEGREE = 111.2

_NUMBER = r"\d{1,3}(?:\.\d+)?"
_ANGLE = (
    rf"([NE]|北緯|東経)?\s*([+-]?{_NUMBER})"
    rf"(?:\s*[°度](?:\s*({_NUMBER})\s*['′分](?:\s*({_NUMBER})\s*(?:\"|′′|''|秒))?)?)?\s*([NE])?"
)
_POINT = re.compile(
    rf"[(\[]?\s*{_ANGLE}(?:\s*[,、;/]\s*|\s+|(?=東経)){_ANGLE}\s*[)\]]?", re.IGNORECASE
)
_LONGEST_POINT = 80


def parse_point(text: str) -> PlacePoint | None:
    """`35.68,139.76`, or the same as maps print it. None for text of any other shape."""
    typed = " ".join(unicodedata.normalize("NFKC", text).split())
    found = _POINT.fullmatch(typed) if len(typed) <= _LONGEST_POINT else None
    if found is None:
        return None
    parts = found.groups()
    return PlacePoint(_degrees(*parts[1:4]), _degrees(*parts[6:9]))


def places_at(point: PlacePoint) -> list[Place]:
    """The place at a point, or the nearest to one just off the shore.

    The boundaries do not divide Kobe or Nara, so a point there gives each part of the city.
    """
    latitude, longitude = point.latitude, point.longitude
    if _around_japan(longitude, latitude):
        raise SwappedPointError(
            f"{latitude},{longitude} has its longitude first. "
            f"Give the latitude first: {longitude},{latitude}."
        )
    if _around_japan(latitude, longitude):
        for near in _outwards(point):
            found = {place.code: place for code in _codes_at(near) for place in places_of(code)}
            if found:
                return [found[code] for code in sorted(found)]
    raise OffShoreError(
        f"{latitude},{longitude} is more than {MOST_KM_OFF_SHORE:g} km from any municipality of "
        "Japan. Give the latitude and longitude of a point on land, or a name."
    )


def _codes_at(point: PlacePoint) -> list[str]:
    """The one use of `reversejp`. Its municipal codes are those of landslide warnings."""
    try:
        import reversejp
    except ImportError:
        raise PointsUnavailableError(
            "Finding a place by its point needs the boundaries: pip install 'jmacore[points]'."
        ) from None
    areas = reversejp.find_properties(point.longitude, point.latitude)
    codes = [area.code for area in areas if len(area.code) == 7]
    # A town is given once more for a hole in it, as Kashiwazaki is for Kariwa.
    return [code for code in codes if codes.count(code) % 2] or codes


def _outwards(centre: PlacePoint) -> Iterator[PlacePoint]:
    """The point, then ever wider rings about it."""
    yield centre
    km_per_degree_east = _KM_PER_DEGREE * math.cos(math.radians(centre.latitude))
    for ring in range(1, round(MOST_KM_OFF_SHORE / _STEP_KM)):
        km, steps = ring * _STEP_KM, 6 * ring
        for step in range(steps):
            bearing = math.tau * step / steps
            yield PlacePoint(
                centre.latitude + km * math.cos(bearing) / _KM_PER_DEGREE,
                centre.longitude + km * math.sin(bearing) / km_per_degree_east,
            )


def _around_japan(latitude: float, longitude: float) -> bool:
    return 20 <= latitude <= 46 and 122 <= longitude <= 155


def _degrees(degrees: str, minutes: str | None, seconds: str | None) -> float:
    return float(degrees) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
