"""The 66 coasts that tsunami warnings are issued for."""

from collections.abc import Mapping
from dataclasses import dataclass

from jmacore.tables import read_rows


@dataclass(frozen=True, slots=True)
class Coast:
    code: str
    name: str
    prefectures: tuple[str, ...]
    """Two-digit codes. A bay may lie in several."""


COASTS: Mapping[str, Coast] = {
    code: Coast(code, name, tuple(prefectures.split()))
    for code, name, prefectures in read_rows("tsunami/coasts.tsv")
}
COASTS_BY_NAME: Mapping[str, Coast] = {coast.name: coast for coast in COASTS.values()}
