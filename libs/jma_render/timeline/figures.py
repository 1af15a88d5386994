"""A quantity, short enough for a cell."""

import unicodedata
from collections.abc import Sequence

from jma_render.wording import BOUNDS, NO_VALUE
from jmacore.elements.measures import Measure, Term

QUALIFIED = "*"


def figure(measure: Measure | Term) -> str:
    """Empty when there is no value. A condition that is no bound shows as `QUALIFIED`."""
    condition = measure.condition
    if measure.value is None:
        return "" if condition == NO_VALUE else condition or ""
    if isinstance(measure, Term):
        text = measure.value
    else:
        text = (
            f"{measure.value:.1f}"
            if measure.unit == "m" and _tenths(measure)
            else f"{measure.value:g}"
        )
    return text + (condition if condition in BOUNDS else QUALIFIED if condition else "")


def qualifiers(measures: Sequence[Measure | Term]) -> list[str]:
    """What `QUALIFIED` stands for, such as 風雪."""
    return [
        QUALIFIED + each.condition
        for each in measures
        if each.value is not None and each.condition and each.condition not in BOUNDS
    ]


def label(name: str | None, place: str | None, measures: Sequence[Measure | Term]) -> str:
    """最大風速 海上 (m/s)."""
    unit = next((each.unit for each in measures if isinstance(each, Measure) and each.unit), None)
    parts = (unicodedata.normalize("NFKC", name or ""), place, unit and f"({unit})")
    return " ".join(filter(None, parts))


def _tenths(measure: Measure) -> bool:
    """Waves and tides are given to a tenth of a meter; visibility is in hundreds."""
    value = measure.value or 0
    return abs(value) < 50 and round(value, 1) == value
