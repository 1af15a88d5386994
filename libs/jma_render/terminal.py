"""Text in columns and colors, for a terminal."""

import re
import unicodedata
from collections.abc import Iterator

from rich.cells import cell_len, get_character_cell_size
from rich.color import ColorSystem
from rich.style import Style

WIDTH = 80
DRILL_STYLE = "bold #ffffff on #0041ff"

# Controls would let a telegram's text move the cursor, and bidi overrides reorder it.
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_NEVER_FIRST = "、。，．）」』］】"
_BREAK_AFTER = "、　 "
_LONGEST_NAME = 14


def printable(text: str) -> str:
    return _CONTROLS.sub(" ", text)


def one_line(text: str) -> str:
    return printable(text).replace("\n", " ")


def width(text: str, *, wide_symbols: bool = False) -> int:
    """In columns. Symbols such as ● take one or two, as the terminal's settings have it."""
    extra = sum(unicodedata.east_asian_width(char) == "A" for char in text) if wide_symbols else 0
    return cell_len(text) + extra


def pad(text: str, columns: int, *, wide_symbols: bool = False) -> str:
    return text + " " * (columns - width(text, wide_symbols=wide_symbols))


def center(text: str, columns: int) -> str:
    return pad(" " * ((columns - width(text) + 1) // 2) + text, columns)


def paint(text: str, style: str | None, color: bool) -> str:
    if not (color and style):
        return text
    return Style.parse(style).render(text, color_system=ColorSystem.EIGHT_BIT)


def wrap(text: str, *, indent: int = 0, hang: int = 0) -> Iterator[str]:
    """Lines of at most `WIDTH` columns, broken anywhere, as Japanese is.

    With a hanging indent the text is taken for a list, and broken between its names.
    """
    for paragraph in printable(text).split("\n"):
        margin, rest = indent, paragraph.rstrip()
        while (cut := _cut(rest, WIDTH - margin, _LONGEST_NAME if hang else 0)) < len(rest):
            yield " " * margin + rest[:cut].rstrip()
            margin, rest = indent + hang, rest[cut:].lstrip()
        yield " " * margin + rest if rest else ""


def _cut(text: str, room: int, reach: int) -> int:
    for index, char in enumerate(text):
        room -= get_character_cell_size(char)
        if room < 0:
            for cut in range(index, max(index - reach, 1), -1):
                if text[cut - 1] in _BREAK_AFTER:
                    return cut
            return index - 1 if char in _NEVER_FIRST and index > 1 else max(index, 1)
    return len(text)
