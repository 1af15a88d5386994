"""The shaking that an early warning expects, overall and in each region."""

from collections.abc import Mapping
from datetime import datetime
from typing import TypeVar

import msgspec

from jmacore.elements.areas import Area, Kind, read_area, read_code
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.quake.scales import INTENSITIES, LONG_PERIOD_CLASSES, Intensity, LongPeriodClass

T = TypeVar("T", Intensity, LongPeriodClass)

_OR_MORE = "over"


class EewClass(OpenEnum):
    """`unknown` may be a warning."""

    FORECAST = "forecast"
    WARNING = "warning"
    UNKNOWN = "unknown"


class EewArrival(OpenEnum):
    EXPECTED = "expected"
    ARRIVED = "arrived"
    NOT_PREDICTED = "not-predicted"
    UNKNOWN = "unknown"


_CLASSES = {"0": EewClass.FORECAST, "1": EewClass.WARNING}
_CLASSES_BY_NAME: dict[str | None, EewClass] = {
    "緊急地震速報（予報）": EewClass.FORECAST,
    "緊急地震速報（警報）": EewClass.WARNING,
}
_ARRIVALS = {"0": EewArrival.EXPECTED, "1": EewArrival.ARRIVED, "9": EewArrival.NOT_PREDICTED}
_KINDS = {
    first + second: (class_, arrival)
    for first, class_ in _CLASSES.items()
    for second, arrival in _ARRIVALS.items()
}
_NO_CATEGORY = (EewClass.UNKNOWN, EewArrival.UNKNOWN, Kind(None, None))


class IntensityRange(Model):
    """The highest intensity expected."""

    lower: Intensity
    upper: Intensity | None
    """Null for "`lower` or more"."""
    words: list[str]
    """What JMA wrote in place of an intensity: `over` (or more) or 不明 (unknown)."""

    @property
    def highest(self) -> Intensity:
        """The higher end that is known."""
        return self.upper if self.upper and self.upper.rank > self.lower.rank else self.lower


class LongPeriodRange(Model):
    """The highest class of long-period motion expected."""

    lower: LongPeriodClass
    upper: LongPeriodClass | None
    """Null for "`lower` or more"."""
    words: list[str]
    """What JMA wrote in place of a class: `over` (or more) or 不明 (unknown)."""

    @property
    def highest(self) -> LongPeriodClass:
        """The higher end that is known."""
        return self.upper if self.upper and self.upper.rank > self.lower.rank else self.lower


class EewRegion(Model, kw_only=True):
    """What is expected in one quake region (細分区域)."""

    code: str | None
    name: str | None
    prefecture: Area
    """The early warnings' own 府県予報区, with a code of four digits."""
    class_: EewClass = msgspec.field(name="class")
    kind: Kind
    """JMA's code for the class and the arrival together."""
    intensity: IntensityRange | None
    long_period_class: LongPeriodRange | None
    arrival: EewArrival
    """Of the main shaking. `not-predicted`: the estimate comes from shaking nearby (the PLUM
    method), so it may come at any moment."""
    arrival_time: datetime | None
    """When the main shaking is expected."""
    predicted_at: datetime | None
    """When the PLUM method first gave this intensity. It is no time of arrival."""
    condition: str | None
    """既に主要動到達と推測, once the shaking is thought to have arrived."""


def read_intensity_range(node: Node) -> IntensityRange:
    return IntensityRange(*_read_range(node, INTENSITIES, Intensity.UNKNOWN))


def read_long_period_range(node: Node) -> LongPeriodRange:
    return LongPeriodRange(*_read_range(node, LONG_PERIOD_CLASSES, LongPeriodClass.UNKNOWN))


def read_regions(forecast: Node) -> list[EewRegion]:
    regions = []
    for node in forecast.children("Pref"):
        prefecture = read_area(node)
        for area in node.children("Area", required=True):
            regions.append(_read_region(area, prefecture))
    return regions


def _read_range(node: Node, scale: Mapping[str, T], unknown: T) -> tuple[T, T | None, list[str]]:
    node.expect("bound")
    start, end = node.text("From", required=True), node.text("To", required=True)
    lower = node.lookup(scale, start, unknown, "From")
    upper = None if end == _OR_MORE else node.lookup(scale, end, unknown, "To")
    if start == lower and end == upper:
        return lower, upper, []
    return (
        lower,
        upper,
        [word for word, read in ((start, lower), (end, upper)) if word and word != read],
    )


def _read_region(node: Node, prefecture: Area) -> EewRegion:
    class_, arrival, kind = (
        node.one_alike("Category", _read_category, required=True) or _NO_CATEGORY
    )
    time, is_plum = node.time("ArrivalTime"), arrival is EewArrival.NOT_PREDICTED
    return EewRegion(
        code=read_code(node, 3),
        name=node.text("Name", required=True),
        prefecture=prefecture,
        class_=class_,
        kind=kind,
        intensity=node.one_alike("ForecastInt", read_intensity_range, required=True),
        long_period_class=node.one_alike("ForecastLgInt", read_long_period_range),
        arrival=arrival,
        arrival_time=None if is_plum else time,
        predicted_at=time if is_plum else None,
        condition=node.text("Condition"),
    )


def _read_category(node: Node) -> tuple[EewClass, EewArrival, Kind]:
    kind = node.child("Kind", required=True)
    code = kind.text("Code", required=True)
    class_, arrival = kind.lookup(_KINDS, code, _NO_CATEGORY[:2], "Code")
    name = kind.text("Name", required=True)
    if class_ is not EewClass.UNKNOWN and _CLASSES_BY_NAME.get(name, class_) is not class_:
        kind.report(ProblemCode.CONTRADICTION, "Code", code)
        class_ = EewClass.WARNING
    return class_, arrival, Kind(code, name)
