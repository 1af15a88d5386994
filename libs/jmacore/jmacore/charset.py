"""Bring a telegram's bytes to UTF-8."""

import codecs
import re

from jmacore.errors import NotATelegramError

_DECLARED = re.compile(rb"""(<\?xml[^>]{0,80}?encoding\s*=\s*["'])([^"'>]{0,40})""")
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A telegram's Status and InfoType are among these, so only the right code page shows one.
_STATUS = re.compile(r">\s*(?:通常|訓練|試験|発表|訂正|取消)\s*<")
_LEGACY = ("cp932", "euc_jp", "euc_jis_2004", "shift_jis_2004")
# JIS and Windows map these bytes to different code points; JMA writes the Windows ones.
_JIS_TO_WINDOWS = str.maketrans("\u301c\u2212\u2016", "\uff5e\uff0d\u2225")


def to_utf8(data: bytes) -> bytes:
    """UTF-8 with no BOM. The bytes decide the encoding, since editors leave declarations stale."""
    if wide := _wide_encoding(data):
        try:
            data = data.decode(wide).encode()
        except UnicodeError as error:
            raise NotATelegramError(f"it looks like {wide} but is not: {error}") from error
    elif b"\x1b$B" in data[:4096]:
        data = _from_legacy(data, ("iso2022_jp_ext",), "it is not valid ISO-2022-JP")
    else:
        try:
            data.decode()
        except UnicodeDecodeError as error:
            data = _from_legacy(data, _LEGACY, _why_unreadable(data, error))
    while data.startswith(codecs.BOM_UTF8):
        data = data[3:]
    declared = _DECLARED.match(data, max(data.find(b"<"), 0))
    if declared and declared[2].upper() != b"UTF-8":
        return data[: declared.start(2)] + b"UTF-8" + data[declared.end(2) :]
    return data


def _wide_encoding(data: bytes) -> str | None:
    for bom, encoding in _BOMS:
        if data.startswith(bom):
            return encoding
    if len(data) >= 4 and data[:4].count(0) == 2:
        return "utf-16-le" if data[0] else "utf-16-be"
    return None


def _why_unreadable(data: bytes, error: UnicodeDecodeError) -> str:
    if b"Report" not in data:
        return "it is not XML with a Report in it"
    if error.reason == "unexpected end of data":
        return "it is cut short, in the middle of a character"
    return f"it is not UTF-8 (byte {error.start}), UTF-16, Shift_JIS or EUC-JP"


def _from_legacy(data: bytes, encodings: tuple[str, ...], cause: str) -> bytes:
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if _STATUS.search(text):
            return text.translate(_JIS_TO_WINDOWS).encode()
    raise NotATelegramError(cause)
