"""English names for the areas that telegrams name."""

from collections.abc import Mapping
from functools import cache
from typing import Literal

from jmacore.geography import PREFECTURES
from jmacore.places.registry import VOLCANOES, municipal_names
from jmacore.tables import read_rows

AreaKind = Literal[
    "municipality",
    "prefecture",
    "weather",
    "coast",
    "region",
    "epicenter",
    "river",
    "volcano",
    "sea",
]
"""JMA numbers each kind apart. `weather` is any 6-digit layer, and `region` a quake region."""


def english_name(kind: AreaKind, code: str | None) -> str | None:
    """None when the code is not known, or has no English name."""
    return english_names(kind).get(code or "")


@cache
def english_names(kind: AreaKind) -> Mapping[str, str]:
    """By code."""
    if kind == "municipality":
        return {code: name.en for code, name in municipal_names().items() if name.en}
    if kind == "prefecture":
        return {code: prefecture.english for code, prefecture in PREFECTURES.items()}
    if kind == "volcano":
        return {code: volcano.english for code, volcano in VOLCANOES.items()}
    return {code: name for each, code, name in read_rows("places/english.tsv") if each == kind}
