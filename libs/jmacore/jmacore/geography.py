"""Where a municipality lies, and which of JMA's codes mean the same ground.

JMA cuts a city differently for each purpose. Earthquake reports name Yokohama's wards, warnings
its northern and southern halves, and river forecasts the whole city; each has a 7-digit code.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from jmacore.tables import read_rows


@dataclass(frozen=True, slots=True)
class Prefecture:
    code: str
    name: str
    english: str
    kana: str = ""


@dataclass(frozen=True, slots=True)
class Municipality:
    """A city, town or village, a ward, or a part that JMA splits off.

    A wider area is None when the municipality straddles several, or JMA's tables give none.
    """

    code: str
    name: str
    prefecture: str
    forecast_area: str
    """The 府県予報区, as forecasts name it: 012000 for both 上川地方 and 留萌地方."""
    subdivision: str | None
    """The 一次細分区域."""
    district: str | None
    """The 市町村等をまとめた地域."""
    quake_region: str | None


_ROWS = read_rows("municipalities.tsv", 8)

PREFECTURES: Mapping[str, Prefecture] = {
    row[0]: Prefecture(*row) for row in read_rows("prefectures.tsv")
}
MUNICIPALITIES: Mapping[str, Municipality] = {
    code: Municipality(code, name, code[:2], area, part or None, district or None, region or None)
    for code, name, _, area, part, district, region, _ in _ROWS
}
"""Every code in JMA's table, so the same ground may be there as a city, a ward and a part."""
WARNING_AREAS = frozenset(row[0] for row in _ROWS if row[2])
"""The municipalities that weather warnings are issued for. They cover Japan with no overlap."""

# For a ward or part: its city, then the other parts of that city that it overlaps.
_WITHIN = {row[0]: row[7].split() for row in _ROWS if row[7]}
# Hamamatsu's seven wards until 2023, which older telegrams and address lists still have.
_WITHIN |= {f"2213{ward}00": ["2213000", "2213001", "2213002"] for ward in range(1, 8)}

# Areas that some telegrams use beside the three layers, by the forecast areas or subdivisions
# that they join.
_UNIONS = {
    "014000": ("014100", "014030"),
    "016100": ("016010", "016020"),
    "020100": ("020010", "020020"),
    "020200": ("020020", "020030"),
    "030100": ("030020", "030030"),
    "070100": ("070010", "070020"),
    "130100": ("130020", "130030"),
    "200100": ("200020", "200030"),
    "420100": ("420010", "420020", "420040"),
    "460000": ("460100", "460040"),
}
_QUAKE_REGIONS = {
    place.quake_region: place.prefecture for place in MUNICIPALITIES.values() if place.quake_region
}
_ENGLISH_SUFFIX = re.compile(r"[ -](prefecture|ken|fu|to)$")


def prefecture_of(code: str) -> str:
    """The prefecture's code in that of a municipality or a weather area, known to us or not."""
    return code[:2]


def city_of(code: str) -> str:
    """The whole municipality, for the 7-digit code of a part that JMA splits off."""
    return code[:5] + "00"


def whole_city(code: str) -> str:
    """The city that a ward or a part is in. Any other code as it is."""
    return _WITHIN[code][0] if code in _WITHIN else code


def prefecture_of_quake_region(code: str) -> str | None:
    return _QUAKE_REGIONS.get(code)


def as_typed(text: str) -> str:
    """In an ASCII locale, Python leaves the UTF-8 of an argument or a variable undecoded."""
    try:
        return text.encode(errors="surrogateescape").decode()
    except UnicodeError:
        return text


def find_prefecture(text: str) -> str | None:
    """The 2-digit code for `13`, `東京都`, `東京` or `Tokyo`."""
    letters = unicodedata.normalize("NFKD", as_typed(text)).strip().casefold()
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _prefecture_names().get(_ENGLISH_SUFFIX.sub("", plain))


def municipalities_in(area: str) -> tuple[str, ...]:
    """The warning areas within a 6-digit area of any of JMA's weather layers."""
    return _members().get(area, ())


def forecast_area_of(codes: Iterable[str | None]) -> str | None:
    """The forecast area in which most of these municipalities and 6-digit weather areas lie."""
    places = ((municipalities_in(code) or (code,))[0] for code in codes if code)
    votes = Counter(MUNICIPALITIES[code].forecast_area for code in places if code in MUNICIPALITIES)
    return votes.most_common(1)[0][0] if votes else None


def jma_code(code: str) -> str | None:
    """A 7-digit JMA code as it is, or a 5- or 6-digit local government code as one.

    None for anything else, a wrong check digit included. The place need not exist.
    """
    code = unicodedata.normalize("NFKC", code).strip()
    if not (code.isascii() and code.isdigit()):
        return None
    if len(code) == 5 or (len(code) == 6 and code[5] == _check_digit(code[:5])):
        return code[:5] + "00"
    return code if len(code) == 7 else None


def resolve_area(code: str, known: Collection[str]) -> list[str]:
    """The codes among `known` that share ground with a JMA or local government code, sorted.

    A split city gives its parts, and a ward or part gives its city and the parts that it overlaps.
    All of them are given even when the code itself is known, since what is in force for a whole
    city is in force in each part. Codes that have left JMA's table match by their first 5 digits.
    """
    asked = jma_code(code)
    if asked is None:
        return []
    if not (asked.endswith("00") or asked in MUNICIPALITIES or asked in known):
        return []
    prefecture = asked[:2]
    return sorted(
        {other for other in known if other.startswith(prefecture) and _overlap(asked, other)}
    )


def _overlap(one: str, other: str) -> bool:
    return one == other or one in _enclosing(other) or other in _enclosing(one)


def _enclosing(code: str) -> list[str]:
    if code in _WITHIN or len(code) != 7:
        return _WITHIN.get(code, [])
    whole = code[:5] + "00"
    return [whole, *_WITHIN.get(whole, ())]


def _check_digit(digits: str) -> str:
    total = sum(int(digit) * weight for digit, weight in zip(digits, (6, 5, 4, 3, 2), strict=True))
    return str((11 - total % 11) % 10)


@cache
def _prefecture_names() -> dict[str, str]:
    names = {}
    for code, prefecture in PREFECTURES.items():
        short = re.sub("[都府県]$", "", prefecture.name)
        for name in (code, code.lstrip("0"), prefecture.name, short, prefecture.english.lower()):
            names[name] = code
    return names


@cache
def _members() -> dict[str, tuple[str, ...]]:
    members: dict[str, list[str]] = {}
    for code in sorted(WARNING_AREAS):
        place = MUNICIPALITIES[code]
        layers = {place.forecast_area, place.subdivision, place.district}
        layers |= {union for union, parts in _UNIONS.items() if layers.intersection(parts)}
        for area in filter(None, layers):
            members.setdefault(area, []).append(code)
    return {area: tuple(codes) for area, codes in members.items()}
