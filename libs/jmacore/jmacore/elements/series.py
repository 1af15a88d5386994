"""The one time-series model: values with their references resolved to real periods."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from jmacore.elements.times import Period, read_period
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode

T = TypeVar("T")

Dating = Callable[[Node], Period | None]
"""Gives the period that a value's element is about."""


class Timed(Model, Generic[T]):
    """One value of a series. Periods may overlap, and come in JMA's order."""

    period: Period | None
    """Null when the value belongs to no period of the series."""
    value: T


class Periods:
    """The TimeDefines of one TimeSeriesInfo. Ids start again in each."""

    def __init__(self, time_series_info: Node) -> None:
        defines = time_series_info.child("TimeDefines", required=True).children("TimeDefine")
        self.all = [read_period(define) for define in defines]
        self._by_id: dict[str | None, Period | None] = {}
        for define, period in zip(defines, self.all, strict=True):
            time_id = define.attribute("timeId", required=True)
            if self._by_id.setdefault(time_id, period) != period:
                define.report(ProblemCode.UNREADABLE, "@timeId", time_id)
                self._by_id[time_id] = None

    def of(self, node: Node, *, required: bool = True) -> Period | None:
        """The period that the node's refID names."""
        reference = node.attribute("refID", required=required)
        if reference is None:
            return None
        period = self._by_id.get(reference)
        if period is None:
            node.report(ProblemCode.DANGLING_REFERENCE, "@refID", reference)
        return period

    def series(self, nodes: Iterable[Node], read: Callable[[Node], T]) -> list[Timed[T]]:
        return [Timed(self.of(node), read(node)) for node in nodes]


def always(period: Period) -> Dating:
    """The dating of a MeteorologicalInfo, all of whose values are about one period."""
    return lambda node: period
