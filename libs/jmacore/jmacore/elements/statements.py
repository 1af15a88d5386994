"""Gather what a body's MeteorologicalInfos say by place, and turn it into series.

JMA orders a forecast by time axis, then place, then element, so one place recurs in several
blocks. Whatever no decoder asks for here stays unread, and is reported as such.
"""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar

from jmacore.elements.series import Dating, Periods, Timed, always
from jmacore.elements.times import Period, read_period
from jmacore.node import Node
from jmacore.problems import ProblemCode

T = TypeVar("T")


class Statements:
    """The Properties of one place, by their Type."""

    def __init__(self) -> None:
        self.by_type: dict[str, list[tuple[Node, Dating]]] = {}

    def add(self, kinds: list[Node], dating: Dating) -> None:
        for kind in kinds:
            for node in kind.children("Property", required=True):
                if type_ := node.text("Type", required=True):
                    self.by_type.setdefault(type_, []).append((node, dating))

    def nodes(self, type_: str, path: str) -> list[tuple[Node, Dating]]:
        """The elements at a path such as `WeatherPart/Weather`, below each Property of a Type."""
        found = self.by_type.get(type_, [])
        for step in path.split("/") if found else ():
            found = [
                (child, dating)
                for node, dating in found
                for child in node.children(step, required=True)
            ]
        return found

    def series(self, type_: str, path: str, read: Callable[[Node], T]) -> list[Timed[T]]:
        return [Timed(dating(node), read(node)) for node, dating in self.nodes(type_, path)]

    def bounds(
        self, type_: str, path: str, read: Callable[[Node], T]
    ) -> tuple[list[Timed[T]], list[Timed[T]]]:
        """The lower and the upper ends of a range, which only `@type` tells apart."""
        ends: dict[str, list[Timed[T]]] = {"（下端）": [], "（上端）": []}
        for node, dating in self.nodes(type_, path):
            label = node.attribute("type") or ""
            if (series := ends.get(label[-4:])) is not None:
                series.append(Timed(dating(node), read(node)))
            else:
                node.report(ProblemCode.UNKNOWN_VALUE, "@type", label)
        return ends["（下端）"], ends["（上端）"]


@dataclass(slots=True)
class Place:
    code: str | None
    name: str | None
    status: str | None = None
    said: Statements = field(default_factory=Statements)


class Places:
    """A body's areas and stations, in the order of their first mention."""

    def __init__(self, body: Node) -> None:
        areas: dict[Hashable, Place] = {}
        stations: dict[Hashable, Place] = {}
        for item, dating in dated_items(body):
            if item.has("Station"):
                known, node = stations, item.child("Station")
            else:
                known, node = areas, item.child("Area", required=True)
            code, name = node.text("Code", required=True), node.text("Name", required=True)
            # Two places with neither code nor name must not pass for one.
            place = known.setdefault((code, name) if code or name else item, Place(code, name))
            place.status = node.text("Status") or place.status
            place.said.add(item.children("Kind", required=True), dating)
        self.areas = list(areas.values())
        self.stations = list(stations.values())

    @property
    def element_names(self) -> list[str]:
        places = (*self.areas, *self.stations)
        return list(dict.fromkeys(name for place in places for name in place.said.by_type))


def dated_items(body: Node) -> Iterator[tuple[Node, Dating]]:
    """Every Item of the body, whether it is about one period or about a series of them."""
    for infos in body.children("MeteorologicalInfos"):
        for info in infos.children("MeteorologicalInfo"):
            dating = always(read_period(info))
            yield from ((item, dating) for item in info.children("Item"))
        for info in infos.children("TimeSeriesInfo"):
            dating = Periods(info).of
            yield from ((item, dating) for item in info.children("Item"))


def join(row: Callable[..., T], /, **columns: list[Timed[Any]]) -> list[Timed[T]]:
    """Several series as one, with a `row` for each period that any of them has.

    A value whose period is unknown, or already has one in its column, gets a row of its own.
    """
    rows: list[tuple[Period | None, dict[str, Any]]] = []
    by_period: dict[Period | None, dict[str, Any]] = {}
    for name, series in columns.items():
        for timed in series:
            period = timed.period
            cells = by_period.get(period)
            if cells is None or name in cells:
                cells = {}
                rows.append((period, cells))
                if period is not None:
                    by_period.setdefault(period, cells)
            cells[name] = timed.value
    return [Timed(period, row(**cells)) for period, cells in rows]
