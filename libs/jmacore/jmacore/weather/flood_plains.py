"""Which municipalities a designated river may flood.

A telegram may leave them out, and after a breach it names only those near the breach.
"""

from collections.abc import Mapping
from pathlib import Path

_LINES = Path(__file__).with_suffix(".tsv").read_text("utf-8").splitlines()

FLOOD_PLAINS: Mapping[str, tuple[str, ...]] = {
    section: tuple(codes)
    for section, *codes in (line.split() for line in _LINES if not line.startswith("#"))
}
"""The 7-digit codes, by the code of the flood forecast's section."""
