"""Which municipalities a name may mean."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from jmacore import geography
from jmacore.geography import MUNICIPALITIES, PREFECTURES
from jmacore.places.place import PlaceName
from jmacore.places.registry import municipal_names
from jmacore.places.spelling import fold

_READINGS = {"市": ("し",), "区": ("く",), "町": ("ちょう", "まち"), "村": ("むら", "そん")}
_ROMANIZED = {
    "市": ("city", "shi"),
    "区": ("city", "ward", "ku"),
    "町": ("town", "cho", "machi"),
    "村": ("village", "mura", "son"),
}
_ENGLISH_RANK = re.compile(r" (City|Town|Village|Ward)$")
_COUNTRY = re.compile(r"^(日本国?)[\s,、]*|[\s,]+(japan|jp)$", re.IGNORECASE)
_POSTAL_CODE = re.compile(r"〒?\s*\d{3}-\d{4}")
_COUNTY = re.compile(r"^.{1,5}?郡")


@dataclass(slots=True)
class _Index:
    """Municipal codes by folded spelling."""

    whole: dict[str, set[str]] = field(default_factory=dict)
    short: dict[str, set[str]] = field(default_factory=dict)
    """Without 市 or "City". These count only where no whole name matches."""


def codes_named(text: str) -> list[str]:
    """The municipalities, wards and parts that `text` names, with or without their prefecture."""
    readings = list(_readings(text))
    for table in (_index().whole, _index().short):
        found = {
            code
            for prefecture, name in readings
            for code in _within(prefecture, table.get(name, set()))
        }
        if found:
            return _widest(found)
    return _widest(_in_address(text))


def codes_like(text: str) -> list[str]:
    """Those with a name that starts with `text`, then those with one that contains it."""
    ranks: dict[str, int] = {}
    for prefecture, typed in _readings(text):
        for name, codes in _index().whole.items():
            if typed in name:
                rank = 0 if name.startswith(typed) else 1
                for code in _within(prefecture, codes):
                    ranks[code] = min(rank, ranks.get(code, rank))
    return sorted(ranks, key=lambda code: (ranks[code], code))


def full_name(code: str) -> str:
    """With the prefecture and the city, so that it names nothing else."""
    town = MUNICIPALITIES[code]
    city = MUNICIPALITIES[geography.whole_city(code)].name
    return PREFECTURES[town.prefecture].name + city + town.name.removeprefix(city)


def _readings(text: str) -> Iterator[tuple[str | None, str]]:
    """Each way to take the text as a prefecture, if any, and a name."""
    typed = fold(_COUNTRY.sub("", unicodedata.normalize("NFKC", text).strip()))
    splits: list[tuple[str | None, str]] = [(None, typed)]
    for spelling, prefecture in _prefecture_spellings():
        if typed.startswith(spelling):
            splits.append((prefecture, typed.removeprefix(spelling)))
        if typed.endswith(spelling):
            splits.append((prefecture, typed.removesuffix(spelling)))
    # "Osaka Osaka" is a prefecture and a name; "Higashiosaka" and 北広島 are names alone,
    # and 東京都 is nothing in Kyoto.
    if typed in _index().whole or typed in _index().short or geography.find_prefecture(text):
        splits = splits[:1]
    for prefecture_code, name in splits:
        for each in {name, _COUNTY.sub("", name)} - {""}:
            yield prefecture_code, each


def _in_address(text: str) -> set[str]:
    """The municipality in a street address that starts with its prefecture."""
    address = _POSTAL_CODE.sub("", unicodedata.normalize("NFKC", text))
    if re.search("[,、;/]", address):
        return set()
    typed = fold(address)
    prefectures = {fold(each.name): code for code, each in PREFECTURES.items()}
    start = next((name for name in prefectures if typed.startswith(name)), "")
    rest = typed.removeprefix(start)
    # With a second place it is a list, and to answer for the first would hide the others.
    if not start or any(name in rest for name in prefectures):
        return set()
    for name in (rest, _COUNTY.sub("", rest)):
        for end in range(min(len(name), 16), 1, -1):
            if found := _within(prefectures[start], _index().whole.get(name[:end], set())):
                return set() if name[end:] in _index().whole else found
    return set()


def _within(prefecture: str | None, codes: set[str]) -> set[str]:
    return {code for code in codes if prefecture in (None, MUNICIPALITIES[code].prefecture)}


def _widest(codes: set[str]) -> list[str]:
    """郡山市 names a city and also its larger part. People mean the city."""
    return sorted(
        code for code in codes if (city := geography.whole_city(code)) == code or city not in codes
    )


@cache
def _prefecture_spellings() -> list[tuple[str, str]]:
    spellings = []
    for code, prefecture in PREFECTURES.items():
        english = prefecture.english
        rank = {"都": "to", "府": "fu", "県": "ken"}.get(prefecture.name[-1])
        names = [prefecture.name, english, f"{english} Prefecture", f"{english} Pref"]
        names += [prefecture.name[:-1], english + rank] if rank else []
        names += [prefecture.kana]
        spellings += [(fold(name), code) for name in names]
    return spellings


@cache
def _index() -> _Index:
    index, names = _Index(), municipal_names()
    for code, name in names.items():
        city = geography.whole_city(code)
        if city == code:
            whole, short = _town_spellings(name)
        elif name.ja.endswith("区"):
            whole, short = _ward_spellings(name, names[city])
        else:
            whole, short = _part_spellings(name, names[city])
        for table, spellings in ((index.whole, whole), (index.short, short)):
            for spelling in filter(None, spellings):
                table.setdefault(fold(spelling), set()).add(code)
    return index


def _town_spellings(name: PlaceName) -> tuple[list[str], list[str]]:
    rank = name.ja[-1]
    kana = next(name.kana.removesuffix(end) for end in _READINGS[rank] if name.kana.endswith(end))
    english = _ENGLISH_RANK.sub("", name.en)
    whole = [name.ja, name.en, *(kana + end for end in _READINGS[rank])]
    whole += [english + end for end in _ROMANIZED[rank]]
    return whole, [name.ja[:-1], kana, english]


def _ward_spellings(name: PlaceName, city: PlaceName) -> tuple[list[str], list[str]]:
    """A ward alone counts too, so that Osaka's 北区 is never taken for Tokyo's."""
    ward = PlaceName(
        name.ja.removeprefix(city.ja),
        name.kana.removeprefix(city.kana),
        name.en.removeprefix(city.en).strip(),
    )
    (whole, short), (city_whole, city_short) = _town_spellings(ward), _town_spellings(city)
    whole = [each for each in whole if not each.endswith("city")]
    joined = [
        town + each if town_first else each + town
        for town in (*city_whole, *city_short)
        for each in (*whole, *short)
        if town.isascii() == each.isascii()
        for town_first in ((True, False) if town.isascii() else (True,))
    ]
    return whole + joined, short


def _part_spellings(name: PlaceName, city: PlaceName) -> tuple[list[str], list[str]]:
    with_city = [
        city.ja + name.ja.removeprefix(city.ja),
        city.kana + name.kana.removeprefix(city.kana),
    ]
    return [*with_city, name.en], [name.ja, name.kana]
