"""From bytes as they arrive to a parsed telegram with its id."""

import contextlib
import hashlib
import re
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lxml import etree

from jmacore import draft
from jmacore.charset import to_utf8
from jmacore.errors import LimitExceededError, NotATelegramError
from jmacore.packing import unpack

MAX_TAGS = 2_000_000
"""Bounds the parsed tree's memory. JMA's largest sample has under a tenth of this."""
_MAX_HEADING_BYTES = 1024
_SKIM_BYTES = range(2**14, 2**22)
"""Below, skimming saves nothing. Far above, there are limits that only a whole parse checks."""
_NAMESPACE = "{http://xml.kishou.go.jp/jmaxml1/}"
_HEADING = re.compile(rb"\b([A-Z]{4}(?:\d\d|ii)) +[A-Z]{4} +\d{6}\b")
_PROLOG = re.compile(rb"(?:\s+|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)
_HTML = re.compile(rb"<(?:!doctype\s+)?html", re.IGNORECASE)
_CHARACTER_REFERENCE = re.compile(rb"&#(?:x([0-9a-fA-F]{1,6})|([0-9]{1,7}));")
_TRAILER = re.compile(rb"(?:[\s\x00\x03\x1a=]|NNNN)*+")


class _NoTree:
    def close(self) -> None:
        pass


class _Parsers(threading.local):
    def __init__(self) -> None:
        self.parser = _parser()
        self.checker = _parser(target=_NoTree())


def _parser(**more: Any) -> etree.XMLParser:
    parser: etree.XMLParser = etree.XMLParser(
        # Whatever a declaration claims, the parser sees the bytes that were checked here.
        encoding="utf-8",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        remove_blank_text=True,
        collect_ids=False,
        **more,
    )
    return parser


_parsers = _Parsers()


@dataclass(frozen=True, slots=True)
class Document:
    id: str
    xml: bytes
    """UTF-8 as JMA wrote it, less any heading line and packing."""
    root: etree._Element
    heading_code: str | None
    draft_translations: list[draft.DraftTranslation] | None = None


def parse_document(data: bytes) -> Document:
    """Raises NotATelegramError, with the cause, for anything but a well-formed JMA Report."""
    return _document(data, _parse)


def skim_document(data: bytes) -> Document:
    """As `parse_document`, in half the time, but `root` may end after Control and Head."""
    return _document(data, _skim)


def _document(data: bytes, parse: Callable[[bytes], etree._Element]) -> Document:
    heading, xml = _split_heading(to_utf8(unpack(data)))
    prolog = _PROLOG.match(xml)
    from_root = xml[prolog.end() if prolog else 0 :]
    if _HTML.match(from_root):
        raise NotATelegramError("it is an HTML page, probably a server's error page")
    if from_root.startswith(b"<!"):
        raise NotATelegramError("it has a DOCTYPE; telegrams have none, and DTDs are not read")
    root = parse(xml)
    if root.tag != _NAMESPACE + "Report":
        raise NotATelegramError(f"its root element is {str(root.tag)[:100]!r}, not JMA's Report")
    translations = draft.modernize(root) if draft.is_draft(root) else None
    code = _HEADING.search(heading)
    return Document(
        _telegram_id(from_root), xml, root, code[1].decode() if code else None, translations
    )


def _split_heading(data: bytes) -> tuple[bytes, bytes]:
    data = data.lstrip()
    if not data:
        raise NotATelegramError("it is empty")
    start = data.find(b"<", 0, _MAX_HEADING_BYTES)
    if start < 0:
        raise NotATelegramError("it is not XML")
    end = data.rfind(b">") + 1
    # Line protocols close a message with control characters or NNNN.
    framed = data[end:].strip() and _TRAILER.fullmatch(data, end)
    return data[:start], data[start:end] if framed else data[start:]


def _skim(xml: bytes) -> etree._Element:
    """The body is checked, and not built. Anything unusual is left to the whole parse."""
    if len(xml) in _SKIM_BYTES and (end := xml.find(b"</Head>")) > 0:
        with contextlib.suppress(etree.XMLSyntaxError):
            etree.fromstring(xml, _parsers.checker)
            # With no tree, a faulty namespace is only logged.
            if not _parsers.checker.error_log:
                root = etree.fromstring(xml[:end] + b"</Head></Report>", _parsers.parser)
                if root[0].tag == _NAMESPACE + "Control" and not draft.is_draft(root):
                    return root
    return _parse(xml)


def _parse(xml: bytes) -> etree._Element:
    if len(xml) > 3 * MAX_TAGS and xml.count(b"<") + xml.count(b"=") > MAX_TAGS:
        raise LimitExceededError(f"it has more than {MAX_TAGS:,} tags and attributes")
    try:
        return etree.fromstring(xml, _parsers.parser)
    except etree.XMLSyntaxError as error:
        if "Excessive depth" in error.msg:
            raise LimitExceededError("its elements nest deeper than the limit of 256") from error
        if "XML_PARSE_HUGE" in error.msg:
            raise LimitExceededError("one of its texts is past the limit of 10 MB") from error
        cause = " ".join(error.msg.split())
        raise NotATelegramError(f"its XML is malformed or cut short: {cause}") from error


def _telegram_id(from_root: bytes) -> str:
    # A legacy code page spells the characters that it lacks as references.
    if b"&" in from_root:
        from_root = _CHARACTER_REFERENCE.sub(_referenced_character, from_root)
    return hashlib.sha256(from_root.translate(None, b" \t\r\n")).hexdigest()[:32]


def _referenced_character(match: re.Match[bytes]) -> bytes:
    point = int(match[1], 16) if match[1] else int(match[2])
    return chr(min(point, 0x10FFFF)).encode(errors="replace")
