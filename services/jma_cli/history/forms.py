"""A history as a table, JSON lines or CSV. Each streams, however many spans there are."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator

import msgspec
from rich.cells import cell_len, set_cell_size
from rich.style import Style

from jma_cli.history.records import Span
from jma_cli.history.wording import Language, clock_time, name_of, place_names, plain, where
from jma_render.marks import CREDIT
from jma_render.severity import style_of

_HEADINGS = ("start (JST)", "end", "ended", "severity", "alert", "where", "note")
_SEVERITY_COLUMN = _HEADINGS.index("severity")
_CSV_HEADINGS = (
    *("hazard", "severity", "level", "name", "name_en", "intensity", "where", "reach"),
    *("start", "end", "ended", "began_earlier", "in_doubt", "id"),
    *("start_telegram", "start_file", "end_telegram", "end_file"),
)
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def table(spans: Callable[[], Iterable[Span]], lang: Language, *, color: bool) -> Iterator[str]:
    """`spans` is called twice: first to measure the columns."""
    widths, is_empty = [cell_len(each) for each in _HEADINGS], True
    for span in spans():
        widths, is_empty = list(map(max, widths, map(cell_len, _cells(span, lang)))), False
    if is_empty:
        yield "These files show no such alert.\n"
        return
    yield "  ".join(map(set_cell_size, _HEADINGS, widths)).rstrip() + "\n"
    for span in spans():
        cells = list(map(set_cell_size, _cells(span, lang), widths))
        if color and (style := style_of(span.severity)):
            cells[_SEVERITY_COLUMN] = Style.parse(style).render(cells[_SEVERITY_COLUMN])
        yield "  ".join(cells).rstrip() + "\n"
    yield CREDIT + "\n"


def json_lines(spans: Iterable[Span]) -> Iterator[str]:
    return (msgspec.json.encode(span).decode() + "\n" for span in spans)


def spreadsheet(spans: Iterable[Span], lang: Language) -> Iterator[str]:
    """Excel takes a file for UTF-8 only by its byte order mark, and reads no offset in a time."""
    yield "\ufeff" + _csv_line(_CSV_HEADINGS)
    for span in spans:
        ends = (span.start_telegram, span.end_telegram)
        yield _csv_line(
            (
                *(span.hazard, span.severity, span.level, span.name.ja, span.name.en),
                *(span.intensity, "、".join(place_names(span, lang)), span.reach),
                *(clock_time(span.start), clock_time(span.end), span.ended),
                *(span.began_earlier, span.in_doubt, span.id),
                # With its code before it, an id such as 12e3… is not taken for a number.
                *(c for t in ends for c in ((f"{t.code} {t.id}", t.file) if t else ("", ""))),
            )
        )


def _cells(span: Span, lang: Language) -> tuple[str, ...]:
    notes = {
        f"level {span.level}": span.level,
        f"intensity {span.intensity}": span.intensity,
        "possible": span.reach == "possible",
        "began earlier": span.began_earlier,
        "in doubt": span.in_doubt,
    }
    return (
        clock_time(span.start),
        clock_time(span.end),
        span.ended or "in force",
        span.severity,
        name_of(span, lang),
        where(span, lang),
        ", ".join(note for note, holds in notes.items() if holds),
    )


def _csv_line(values: Iterable[object]) -> str:
    cells = (plain("" if value is None else str(value)) for value in values)
    line = io.StringIO()
    csv.writer(line).writerow(
        "'" + cell if cell.lstrip().startswith(_FORMULA_STARTS) else cell for cell in cells
    )
    return line.getvalue()
