"""What the first bytes of an unreadable telegram still say."""

import contextlib
import re
import zlib
from dataclasses import dataclass
from datetime import datetime

from jmacore import catalog
from jmacore.node import parse_time
from jmacore.packing import GZIP_MAGIC, ZIP_MAGIC

_HEAD_BYTES = 2**13
_HEADING = re.compile(r"\A\W*([A-Z]{4}[0-9]{2}) [A-Z]{4} ")
_AREA_IN_NAME = re.compile(r"_[A-Za-z]{4}[0-9]{2}_([0-9]{6})\b")
_NOT_REAL = ("訓練", "試験")


@dataclass(frozen=True, slots=True)
class Clues:
    code: str | None
    is_drill: bool
    sent_at: datetime | None
    event_id: str | None
    serial: int
    area: str | None
    """The weather area in its name, as JMA's feeds give it."""


def sniff(data: bytes, *, name: str | None = None, code: str | None = None) -> Clues:
    text = _text(_unpacked_start(data))

    def element(tag: str) -> str | None:
        found = re.search(rf"<(?:\w+:)?{tag}>\s*([^<]*?)\s*</", text)
        return found[1] or None if found else None

    heading = _HEADING.match(text)
    hints = (code, heading and heading[1], catalog.code_in_name(name or ""))
    serial = element("Serial") or ""
    found = catalog.resolve_code(
        hints, element("Title") or "", version=element("InfoKindVersion"), serial=serial or None
    )
    sent_at = None
    with contextlib.suppress(ValueError):
        sent_at = parse_time(element("DateTime") or "")
    area = _AREA_IN_NAME.search(name or "")
    return Clues(
        code=None if found == catalog.UNKNOWN_CODE else found,
        is_drill=element("Status") in _NOT_REAL,
        sent_at=sent_at,
        event_id=element("EventID"),
        serial=int(serial) if serial.isdecimal() and len(serial) < 10 else 0,
        area=area[1] if area else None,
    )


def _unpacked_start(data: bytes) -> bytes:
    with contextlib.suppress(zlib.error):
        if data.startswith(GZIP_MAGIC):
            return zlib.decompressobj(zlib.MAX_WBITS + 16).decompress(data, _HEAD_BYTES)
    # A zip may hold many telegrams, and its first says nothing of the rest.
    return b"" if data.startswith(ZIP_MAGIC) else data[:_HEAD_BYTES]


def _text(start: bytes) -> str:
    if b"<\0" in start or b"\0<" in start:
        order = "be" if start.startswith((b"\xfe\xff", b"\0")) else "le"
        return start.decode(f"utf-16-{order}", "replace")
    readings = (start.decode(each, "replace") for each in ("utf-8", "cp932", "euc-jp"))
    return min(readings, key=lambda text: text.count("\ufffd"))
