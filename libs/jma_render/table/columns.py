"""The table in a terminal's columns.

Its symbols are of ambiguous width: one column in most terminals, two in many Japanese ones.
Where escapes are allowed, each cell is put at its column outright, which suits both.
"""

from collections.abc import Iterator
from itertools import accumulate

from jma_render.severity import style_of
from jma_render.table import symbols
from jma_render.table.grid import Column, Row, WarningTable, by_class
from jma_render.terminal import one_line, pad, paint, width, wrap
from jma_render.wording import bracketed, class_word, phrase

_CELL = 4
_EMPTY = "."


def aligned(table: WarningTable, *, color: bool, wide_symbols: bool) -> Iterator[str]:
    if not table.rows:
        return
    groups = by_class([column for column in table.columns if column in table.used])
    margin = max(width(_label(row)) for row in table.rows) + 2
    widths: dict[Column, int] = {}
    classes = []
    for class_, columns in groups:
        room = max((_CELL + 1) * len(columns) - 1, width(class_word(class_)))
        widths |= dict.fromkeys(columns, _CELL + 1)
        widths[columns[-1]] += room - ((_CELL + 1) * len(columns) - 1) + 1
        classes.append(paint(pad(class_word(class_), room), style_of(class_), color))
    yield (" " * margin + "  ".join(classes)).rstrip()
    names = {column: one_line(column.name) for column in widths}
    for start in range(0, max(map(len, names.values()), default=0), 2):
        cells = (pad(names[column][start : start + 2], room) for column, room in widths.items())
        yield (" " * margin + "".join(cells)).rstrip()
    yield "-" * (margin + sum(widths.values()) - 2)
    for row in table.rows:
        if row.cells is None:
            yield paint(_label(row), "bold", color)
        else:
            yield _line(row, margin, widths, color, wide_symbols)
    yield ""
    yield from wrap("　".join(f"{sign}：{words}" for sign, words in table.legend.items()), hang=1)


def _label(row: Row) -> str:
    return "  " * row.depth + (symbols.CHANGED if row.changed else " ") + one_line(row.name)


def _line(row: Row, margin: int, widths: dict[Column, int], color: bool, wide: bool) -> str:
    cells = row.cells or {}
    line = pad(_label(row), margin)
    ends = accumulate(widths.values())
    for (column, room), end in zip(widths.items(), ends, strict=True):
        cell = cells.get(column)
        text = pad(" " + (cell.symbol if cell else _EMPTY), _CELL, wide_symbols=wide and not color)
        style = style_of(cell.severity) if cell else "dim"
        line += paint(text, style, color)
        line += " " * (room - width(text, wide_symbols=wide and not color))
        if color and cell:
            line += f"\x1b[{margin + end + 1}G"
    notes = (
        column.name + bracketed(cell.condition) for column, cell in cells.items() if cell.condition
    )
    unread = None if row.complete else symbols.UNREAD + "読み取れない項目あり"
    return (line + one_line(phrase(*notes, unread))).rstrip()
