"""Which municipalities a designated river may flood.

A telegram may leave them out, and after a breach it names only those near the breach.
"""

from collections.abc import Mapping

from jmacore.tables import read_rows

FLOOD_PLAINS: Mapping[str, tuple[str, ...]] = {
    section: tuple(codes.split()) for section, codes in read_rows("weather/flood_plains.tsv")
}
"""The 7-digit codes, by the code of the flood forecast's section."""
