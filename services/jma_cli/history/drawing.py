"""A history as a timeline in SVG: a lane for each alert, and a bar for each span."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from html import escape
from itertools import islice

from rich.cells import cell_len, set_cell_size

from jma_cli.history.period import Period
from jma_cli.history.records import Blank, Span
from jma_cli.history.wording import Language, clock_time, describe, name_of, where
from jma_render.marks import CREDIT
from jmacore.alerts import Reach
from jmacore.errors import JmaError
from jmacore.jst import JST

MOST_SPANS = 2000
_MOST_NOTES = 8
_WIDTH, _LEFT, _RIGHT, _TOP, _LANE, _LINE = 1100, 290, 1060, 56, 26, 18
_LABEL_CELLS, _NOTE_CELLS, _CELL_WIDTH = 42, 160, 6.2
_MOST_TICKS = 9
_TICK_MINUTES = (1, 2, 5, 10, 30, 60, 180, 360, 720, *(1440 * n for n in (1, 2, 7, 14, 30, 91)))
_FILL_AND_INK = {
    "information": ("#bfe3f5", "#000"),
    "advisory": ("#f2e700", "#000"),
    "warning": ("#ff2800", "#fff"),
    "danger": ("#aa00aa", "#fff"),
    "emergency": ("#0c000c", "#fff"),
    "unknown": ("#5f6b7a", "#fff"),
}
_HATCH = (
    '<defs><pattern id="blank" width="7" height="7" patternUnits="userSpaceOnUse" '
    'patternTransform="rotate(45)"><rect width="1.5" height="7" fill="#c4c9d0"/></pattern></defs>'
)


class TooManySpansError(JmaError):
    """More than a drawing can show."""


@dataclass(frozen=True, slots=True)
class _Axis:
    start: datetime
    end: datetime

    def x(self, time: datetime) -> float:
        share = (time - self.start) / (self.end - self.start)
        return round(_LEFT + min(max(share, 0), 1) * (_RIGHT - _LEFT), 1)

    def ticks(self) -> Iterator[tuple[datetime, str]]:
        least = (self.end - self.start) / _MOST_TICKS
        steps = (timedelta(minutes=minutes) for minutes in _TICK_MINUTES)
        step = next((step for step in steps if step >= least), timedelta(days=least.days + 1))
        time = self.start.astimezone(JST).replace(hour=0, minute=0, second=0, microsecond=0)
        while time <= self.end:
            if time >= self.start:
                yield time, f"{time:%Y-%m-%d}" if step.days else f"{time:%m-%d %H:%M}"
            time += step


def timeline(
    all_spans: Iterable[Span], all_blanks: Iterable[Blank], period: Period, lang: Language
) -> Iterator[str]:
    spans, blanks = list(islice(all_spans, MOST_SPANS + 1)), list(islice(all_blanks, MOST_SPANS))
    if len(spans) > MOST_SPANS:
        raise TooManySpansError(
            f"over {MOST_SPANS:,} spans are too many to draw: ask for a place, or less time"
        )
    lanes: dict[str, list[Span]] = {}
    for span in spans:
        lanes.setdefault(span.id, []).append(span)
    axis, bottom = _axis(spans, blanks, period), _TOP + _LANE * max(len(lanes), 1)
    notes = [describe(blank) for blank in blanks[:_MOST_NOTES]]
    notes += ["… and more, on standard error"] if blanks[_MOST_NOTES:] else []
    height = bottom + 50 + _LINE * (len(notes) + 1)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" '
        f'viewBox="0 0 {_WIDTH} {height}" font-family="sans-serif" font-size="12">',
        _HATCH,
        _rect(0, 0, _WIDTH, height, "#fff"),
        _text(12, 22, f"{clock_time(axis.start)} to {clock_time(axis.end)} JST", 'font-size="14"'),
        *_backdrop(axis, blanks, bottom),
    ]
    for row, lane in enumerate(lanes.values()):
        parts += _lane(lane, axis, _TOP + row * _LANE, lang)
    if not lanes:
        parts.append(_text(12, _TOP + 17, "These files show no such alert."))
    parts += _legend(bottom + 16)
    for row, note in enumerate([*notes, CREDIT]):
        parts.append(_text(12, bottom + 52 + row * _LINE, _cut(note, _NOTE_CELLS), 'fill="#444"'))
    return (part + "\n" for part in [*parts, "</svg>"])


def _axis(spans: list[Span], blanks: list[Blank], period: Period) -> _Axis:
    times = [time for span in spans for time in (span.start, span.end) if time]
    if not spans or not all(span.end for span in spans):
        times += [blank.start for blank in blanks if blank.cause == "after-files" and blank.start]
    times += filter(None, (period.since, period.until))
    first, last = min(times, default=datetime.now(JST)), max(times, default=datetime.now(JST))
    margin = max((last - first) / 40, timedelta(minutes=1))
    asked = Period() if period.since == period.until else period
    return _Axis(asked.since or first - margin, asked.until or last + margin)


def _backdrop(axis: _Axis, blanks: list[Blank], bottom: int) -> Iterator[str]:
    for blank in (each for each in blanks if each.start or each.end):
        left, right = axis.x(blank.start or axis.start), axis.x(blank.end or axis.end)
        yield _rect(left, _TOP, right - left, bottom - _TOP, "url(#blank)", describe(blank))
    for time, label in axis.ticks():
        yield _rect(axis.x(time), _TOP - 4, 1, bottom - _TOP + 4, "#d5d9de")
        yield _text(axis.x(time), _TOP - 9, label, 'text-anchor="middle" fill="#444"')


def _lane(spans: list[Span], axis: _Axis, top: int, lang: Language) -> Iterator[str]:
    gravest = max(spans, key=lambda span: span.severity.rank)
    hazard = gravest.hazard + (" (possible)" if gravest.reach is Reach.POSSIBLE else "")
    yield _text(12, top + 17, _cut(f"{hazard}: {where(gravest, lang)}", _LABEL_CELLS))
    for span in spans:
        left, right = axis.x(span.start), axis.x(span.end or axis.end)
        fill, ink = _FILL_AND_INK[span.severity]
        name = name_of(span, lang)
        tip = (
            f"{name}: {clock_time(span.start)} – {clock_time(span.end)} {span.ended or 'in force'}"
        )
        yield _rect(left, top + 3, max(right - left, 2), _LANE - 6, fill, tip)
        if (room := int((right - left - 8) / _CELL_WIDTH)) >= 6:
            yield _text(left + 4, top + 17, _cut(name, room), f'fill="{ink}"')
        if span.began_earlier:
            yield f'<path d="M{left - 1} {top + 7}v12l-8 -6z"/>'
        if span.end is None:
            yield f'<path d="M{right + 2} {top + 7}v12l8 -6z"/>'


def _legend(top: int) -> Iterator[str]:
    fills = {name: fill for name, (fill, _) in _FILL_AND_INK.items()} | {
        "cannot say": "url(#blank)"
    }
    for column, (name, fill) in enumerate(fills.items()):
        yield _rect(12 + column * 105, top, 14, 14, fill)
        yield _text(31 + column * 105, top + 11, name)
    yield _text(12 + len(fills) * 105, top + 11, "◀ began earlier　　▶ still in force")


def _rect(x: float, y: float, width: float, height: float, fill: str, tip: str = "") -> str:
    title = f"<title>{escape(tip)}</title>" if tip else ""
    return f'<rect x="{x}" y="{y}" width="{width:g}" height="{height}" fill="{fill}">{title}</rect>'


def _text(x: float, y: float, text: str, attributes: str = "") -> str:
    return f'<text x="{x:g}" y="{y}" {attributes}>{escape(text)}</text>'


def _cut(text: str, cells: int) -> str:
    return text if cell_len(text) <= cells else set_cell_size(text, cells - 2).rstrip() + "…"
