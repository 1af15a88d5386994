"""The file as text, whichever editor saved it, and the lines on which its parts stand."""

import codecs
import re
from dataclasses import dataclass, field

_TABLE = re.compile(r"""\s*\[\[?\s*["']?([\w.-]+)["']?\s*\]\]?\s*(#.*)?$""")
_KEY = re.compile(r"""\s*["']?([\w-]+)["']?\s*[=.]""")


def decoded(data: bytes) -> str:
    """Raises UnicodeDecodeError. TOML is UTF-8, but Japanese Windows also saves the other two."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.decode("cp932")
    return re.sub("\r+\n?", "\n", text).rstrip("\x1a")


@dataclass
class Section:
    """A table's lines. `tomllib` keeps no positions."""

    name: str
    start: int
    lines: list[str] = field(default_factory=list)

    def line_of(self, key: str | None = None, value: object = None) -> int:
        """The value's within a list of several lines, else the key's, else the table's."""
        keys = ((n, _KEY.match(line)) for n, line in enumerate(self.lines))
        first = next((n for n, found in keys if found and found[1] == key), 0)
        if value is not None:
            quoted = re.compile(rf"""^[^#]*["']{re.escape(str(value))}["']""")
            rest = enumerate(self.lines[first:], first)
            first = next((n for n, line in rest if quoted.match(line)), first)
        return self.start + first


def sections_of(text: str) -> list[Section]:
    """The first is what stands before any table."""
    sections = [Section("", 1)]
    for number, line in enumerate(text.split("\n"), 1):
        if header := _TABLE.match(line):
            sections.append(Section(header[1], number))
        sections[-1].lines.append(line)
    return sections
