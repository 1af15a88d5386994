"""The `table` form: municipalities by warning (表形式一覧表)."""

from jma_render.frame import frame_of
from jma_render.table.columns import aligned
from jma_render.table.grid import by_class, warning_table
from jma_render.wording import class_word
from jmacore.event import Event


def as_html(event: Event) -> str:
    table = warning_table(event)
    return frame_of(event).html(
        "table.html", table=table, groups=by_class(table.columns), class_word=class_word
    )


def as_text(event: Event, *, color: bool = False, wide_symbols: bool = False) -> str:
    lines = aligned(warning_table(event), color=color, wide_symbols=wide_symbols)
    return frame_of(event).text(lines, color=color)
