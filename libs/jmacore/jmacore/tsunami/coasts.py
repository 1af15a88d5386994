"""The 66 coasts that tsunami warnings are issued for."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, slots=True)
class Coast:
    code: str
    name: str
    prefectures: tuple[str, ...]
    """Two-digit codes. A bay may lie in several."""


_LINES = Path(__file__).with_name("coasts.tsv").read_text("utf-8").splitlines()

COASTS: Mapping[str, Coast] = {
    code: Coast(code, name, tuple(prefectures.split()))
    for code, name, prefectures in (line.split("\t") for line in _LINES if not line.startswith("#"))
}
COASTS_BY_NAME: Mapping[str, Coast] = {coast.name: coast for coast in COASTS.values()}
