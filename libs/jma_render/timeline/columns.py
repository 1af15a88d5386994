"""The charts in a terminal's columns, using no character of ambiguous width."""

from collections.abc import Iterator

from jma_render.severity import style_of
from jma_render.terminal import center, one_line, pad, paint, width, wrap
from jma_render.timeline.chart import Bar, Cell, Chart, Timeline
from jma_render.wording import bracketed
from jmacore.alerts.severity import Severity

_STYLES: dict[str | None, str | None] = {severity: style_of(severity) for severity in Severity} | {
    "high": "bold #000000 on #fd6c70",
    "medium": "#000000 on #fdd3dc",
    "quiet": "dim",
}
_NARROWEST = 4


def aligned(timeline: Timeline, *, color: bool) -> Iterator[str]:
    for chart in timeline.charts:
        yield paint(f"［{one_line(chart.name)}］", "bold", color)
        for badge in chart.badges:
            yield (
                "  "
                + _painted(badge, one_line(badge.text), color)
                + one_line(bracketed(badge.detail))
            )
        yield from (line for note in chart.notes for line in wrap(note, indent=2))
        if chart.topics:
            yield from (line.rstrip() for line in _grid(chart, color))
        yield ""
    for cell in timeline.legend:
        yield _painted(cell, center(_text(cell) or "空欄", _NARROWEST), color) + f" {cell.detail}"
    yield from (line for note in timeline.notes for line in wrap(note))


def _grid(chart: Chart, color: bool) -> Iterator[str]:
    rows = [
        (one_line(topic) if n == 0 else "", row)
        for topic, found in chart.topics.items()
        for n, row in enumerate(found)
    ]
    topic_width = max(width(topic) for topic, _ in rows) + 1
    label_width = max(width(one_line(row.label)) for _, row in rows) + 1
    margin = " " * (2 + topic_width + label_width)
    hours = [slot.hours for slot in chart.slots]
    singles = (_text(bar.cell) for _, row in rows for bar in row.bars if bar.span == 1)
    room = max(_NARROWEST, *map(width, hours), *map(width, singles), 0)

    def spanned(span: int) -> int:
        return (room + 1) * span - 1

    days = ((name.partition("月")[2], spanned(span)) for name, span in chart.days)
    yield margin + " ".join(
        pad(name if width(name) <= span else name.partition("(")[0], span) for name, span in days
    )
    yield margin + " ".join(center(text, room) for text in hours)
    for topic, row in rows:
        bars = " ".join(_bar(bar, spanned(bar.span), color) for bar in row.bars)
        head = pad(topic, topic_width) + pad(one_line(row.label), label_width)
        yield f"  {head}{bars}  {one_line(row.remarks)}"


def _bar(bar: Bar, room: int, color: bool) -> str:
    text = _text(bar.cell)
    # Brackets show how far a value reaches where there is no color to do it.
    shown = f"[{center(text, room - 2)}]" if bar.span > 1 and text else center(text, room)
    return _painted(bar.cell, shown, color)


def _text(cell: Cell) -> str:
    return one_line(cell.brief or cell.text)


def _painted(cell: Cell, text: str, color: bool) -> str:
    return paint(text, _STYLES.get(cell.tone) if cell.text else None, color)
