"""Series of any periods, laid on one axis of time."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from jma_render.wording import day, distinct, in_japan, phrase, span
from jmacore.alerts.severity import Severity
from jmacore.elements.times import Period

_MOST_DAYS = 16


class Cell(NamedTuple):
    text: str = ""
    tone: str | None = None
    """A severity, `high`, `medium`, or `quiet` for what is forecast to stay below them."""
    brief: str | None = None
    """In place of `text`, where there is little room."""
    detail: str | None = None


class Series(NamedTuple):
    topic: str
    label: str
    values: Sequence[tuple[Period | None, Cell]]
    remarks: Sequence[str | None] = ()
    graded: bool = False
    """Classes rather than figures."""


class Bar(NamedTuple):
    cell: Cell
    span: int
    starts_day: bool


class Row(NamedTuple):
    label: str
    bars: list[Bar]
    """From the first column to the last."""
    remarks: str
    graded: bool


class Slot(NamedTuple):
    start: datetime
    end: datetime

    @property
    def hours(self) -> str:
        length = round((self.end - self.start) / timedelta(hours=1))
        return "終日" if length == 24 else f"{self.start.hour}-{self.start.hour + length}"


class Chart(NamedTuple):
    name: str
    badges: list[Cell]
    """What is in force."""
    notes: list[str]
    slots: list[Slot]
    topics: dict[str, list[Row]]
    tone: str | None
    """The gravest in the chart."""

    @property
    def days(self) -> list[tuple[str, int]]:
        """Each day, with its number of columns."""
        names = (day(slot.start) for slot in self.slots)
        return [(name, len(list(same))) for name, same in groupby(names)]

    @property
    def has_remarks(self) -> bool:
        return any(row.remarks for rows in self.topics.values() for row in rows)


class Timeline(NamedTuple):
    charts: list[Chart]
    legend: list[Cell]
    """Each `detail` is the cell's meaning."""
    notes: list[str]


_TONES = ("medium", "high", *Severity)


def lay_out(
    name: str,
    series: Sequence[Series],
    *,
    badges: Sequence[Cell] = (),
    notes: Iterable[str | None] = (),
) -> Chart:
    slots = _slots(
        [slot for each in series for period, _ in each.values if (slot := _slot(period))]
    )
    topics: dict[str, list[Row]] = {}
    for each in series:
        topics.setdefault(each.topic, []).extend(_rows(each, slots))
    tones = {cell.tone for each in series for _, cell in each.values} | {b.tone for b in badges}
    tone = next((tone for tone in reversed(_TONES) if tone in tones), None)
    return Chart(name, list(badges), distinct(notes), slots, topics, tone)


def _slot(period: Period | None) -> Slot | None:
    if period is None or period.start is None or period.end is None:
        return None
    if not timedelta() < period.end - period.start <= timedelta(days=_MOST_DAYS):
        return None
    return Slot(in_japan(period.start), in_japan(period.end))


def _slots(periods: list[Slot]) -> list[Slot]:
    """The columns: time is cut wherever a period starts or ends, and at midnight."""
    cuts = set()
    for start, end in set(periods):
        midnight = datetime.combine(start.date(), time(), start.tzinfo)
        days = (midnight + timedelta(days=n) for n in range(1, (end - midnight).days + 1))
        cuts |= {start, end, *days}
    return [Slot(*pair) for pair in pairwise(sorted(cuts))]


def _rows(series: Series, slots: list[Slot]) -> Iterator[Row]:
    """One row, and more when periods overlap. A value with no period goes into the remarks."""
    starts = {slot.start: n for n, slot in enumerate(slots)}
    ends = {slot.end: n + 1 for n, slot in enumerate(slots)}
    remarks = list(series.remarks)
    placed: dict[tuple[int, int, Cell], None] = {}
    for period, cell in series.values:
        if slot := _slot(period):
            placed[starts[slot.start], ends[slot.end], cell] = None
        elif cell.text:
            remarks.append(phrase(span(period), cell.text))
    lanes: list[list[tuple[int, int, Cell]]] = [[]]
    for start, end, cell in sorted(placed, key=lambda each: each[:2]):
        lane = next((lane for lane in lanes if not lane or lane[-1][1] <= start), None)
        if lane is None:
            lanes.append(lane := [])
        lane.append((start, end, cell))
    for n, lane in enumerate(lanes):
        said = "" if n else "、".join(distinct(remarks))
        yield Row(series.label, list(_bars(lane, slots)), said, series.graded)


def _bars(lane: list[tuple[int, int, Cell]], slots: list[Slot]) -> Iterator[Bar]:
    column = 0
    for start, end, cell in lane:
        yield from (Bar(Cell(), 1, _starts_day(slot)) for slot in slots[column:start])
        yield Bar(cell, end - start, _starts_day(slots[start]))
        column = end
    yield from (Bar(Cell(), 1, _starts_day(slot)) for slot in slots[column:])


def _starts_day(slot: Slot) -> bool:
    return slot.start.time() == time()
