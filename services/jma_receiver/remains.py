"""Telling what is left of a telegram from a document that never was one."""

import re
import zlib

from jmacore import catalog
from jmacore.packing import GZIP_MAGIC, ZIP_MAGIC

FIRST_BYTES = 2**12
_OTHER_DOCUMENTS = (".pdf", ".txt", ".csv", ".md", ".log", ".png", ".jpg", ".jpeg", ".gif")
_MARKS = re.compile(
    rb"<(?:[\w.-]+:)?Report\b|xml\.kishou\.go\.jp/jmaxml|\bV[A-Z]{3}\d\d +[A-Z]{4} "
)
_BEFORE_THE_ROOT = re.compile(rb"\s*+(?:<\?[^>]*+>?\s*+)*+(<[A-Za-z]*)?")
_BYTE_ORDER_MARKS = b"\xef\xbb\xbf\xff\xfe"


def was_a_telegram(data: bytes, name: str | None, code: str | None = None) -> bool:
    """For bytes that could not be read: by the code, the name, or how they begin."""
    if code and catalog.is_code(code):
        return True
    if is_other_document(data, name):
        return False
    return bool(catalog.code_in_name(name or "")) or _begins_as_one(data)


def is_other_document(data: bytes, name: str | None) -> bool:
    """JMA's text bulletins and manuals have a telegram's code in their names."""
    named = (name or "").lower().endswith(_OTHER_DOCUMENTS)
    return data.startswith(b"%PDF-") or (named and not _begins_as_one(data))


def _begins_as_one(data: bytes) -> bool:
    start = data[:FIRST_BYTES]
    if start.startswith(ZIP_MAGIC):
        # A member's name is not packed.
        return b".xml" in start.lower() or bool(_MARKS.search(start))
    if start.startswith(GZIP_MAGIC):
        try:
            start = zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(start, FIRST_BYTES)
        except zlib.error:
            start = b""
        if not start:
            return True
    # Without its NULs, UTF-16 reads as ASCII.
    start = start.replace(b"\0", b"").lstrip(_BYTE_ORDER_MARKS)
    cut = _BEFORE_THE_ROOT.fullmatch(start) if start.strip() else None
    return bool(_MARKS.search(start) or (cut and b"<Report".startswith(cut[1] or b"")))
