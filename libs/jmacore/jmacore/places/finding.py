"""From what a person types to places."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from jmacore import geography
from jmacore.places.errors import AmbiguousPlaceError, UnknownPlaceError
from jmacore.places.names import codes_like, codes_named, full_name
from jmacore.places.place import Place
from jmacore.places.points import parse_point, places_at
from jmacore.places.registry import PLACES, municipal_names, places_in_prefecture, places_of

_LONGEST_TEXT = 200
_MOST_HINTS = 5


def find_places(text: str) -> list[Place]:
    """The one place that `text` gives: a code, a name in Japanese, kana or English, or a point.

    A city that JMA splits gives each of its parts, and a ward the parts that it overlaps.
    The list is never empty: anything else is a `PlaceError`.
    """
    if len(text) > _LONGEST_TEXT:
        raise UnknownPlaceError(f"{text[:20]!r}… is too long to be a place.")
    return list(_find(geography.as_typed(text)))


def search_places(text: str, limit: int | None = None) -> list[Place]:
    """For a search box: all that `text` may mean or be the start of, best first.

    A prefecture gives its places. Only a point that gives no place is an error.
    """
    if len(text) > _LONGEST_TEXT:
        return []
    if point := parse_point(text):
        return places_at(point)[:limit]
    if digits := _digits(text):
        codes = [code for code in PLACES if code.startswith(digits)]
        return _ground([*_listed(digits), *codes])[:limit]
    whole_prefecture = places_in_prefecture(geography.find_prefecture(text) or "")
    codes = [*codes_named(text), *(place.code for place in whole_prefecture), *codes_like(text)]
    return _ground(codes)[:limit]


@lru_cache(maxsize=4096)
def _find(text: str) -> tuple[Place, ...]:
    if digits := _digits(text):
        if found := _ground(_listed(digits)):
            return tuple(found)
        raise UnknownPlaceError(
            f"No municipality has the code {text!r}. Give JMA's 7 digits, or the 5 or 6 of the "
            "local government code, with any leading zero."
        )
    if point := parse_point(text):
        return tuple(places_at(point))
    codes = codes_named(text)
    if not codes:
        raise UnknownPlaceError(_why_unknown(text))
    if len(codes) > 1:
        choices = "; ".join(map(_described, codes))
        raise AmbiguousPlaceError(f"{text!r} may be any of: {choices}.", _ground(codes))
    return places_of(codes[0])


def _digits(text: str) -> str | None:
    """A local government code may have a hyphen before its check digit."""
    typed = unicodedata.normalize("NFKC", text).strip()
    digits = typed[:5] + typed[6:] if len(typed) == 7 and typed[5] == "-" else typed
    return digits if digits.isascii() and digits.isdigit() else None


def _listed(digits: str) -> list[str]:
    return geography.resolve_area(digits, geography.WARNING_AREAS)


def _ground(codes: Iterable[str]) -> list[Place]:
    return list({place.code: place for code in codes for place in places_of(code)}.values())


def _described(code: str) -> str:
    english = municipal_names()[code].en
    prefecture = geography.PREFECTURES[geography.prefecture_of(code)].english
    return f"{full_name(code)} ({english}{', ' if english else ''}{prefecture}: {code})"


def _why_unknown(text: str) -> str:
    if prefecture := geography.find_prefecture(text):
        example = full_name(places_in_prefecture(prefecture)[0].code)
        return f"{text!r} is a prefecture. Give one of its municipalities, such as {example}."
    if similar := codes_like(text)[:_MOST_HINTS]:
        return f"No municipality is named {text!r}. Close: {'; '.join(map(_described, similar))}."
    return (
        f"No municipality is named {text!r}. Give one name (輪島市, わじまし, Wajima), "
        "a code (1720400) or latitude,longitude (37.39,136.90)."
    )
