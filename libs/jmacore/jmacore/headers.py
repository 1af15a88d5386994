"""The headers of the bus's messages, and the packing of their bodies."""

import gzip
from collections.abc import Mapping
from urllib.parse import quote, unquote

from jmacore.errors import LimitExceededError
from jmacore.packing import gunzip

MESSAGE_ID = "Nats-Msg-Id"
TRACEPARENT = "traceparent"
CONTENT_ENCODING = "Content-Encoding"
TELEGRAM_ID = "Jma-Telegram-Id"
CODE = "Jma-Code"
EVENT_ID = "Jma-Event-Id"
SENT_AT = "Jma-Sent-At"
SOURCE = "Jma-Source"
RECEIVED_AT = "Jma-Received-At"
BACKFILL = "Jma-Backfill"
NAME = "Jma-Name"
HEADING = "Jma-Heading"
CAUSE = "Jma-Cause"
ORIGINAL_SUBJECT = "Jma-Original-Subject"

MAX_BODY_BYTES = 8 * 2**20
_MAX_VALUE_CHARACTERS = 300
_PRINTABLE = "".join(chr(point) for point in range(0x21, 0x7F) if chr(point) not in '"%')
# What the server adds on delivery, with the framing of the header block.
_HEADER_SLACK = 512


def escape(text: str) -> str:
    """Any text as a header value, percent-encoded as CloudEvents asks."""
    return quote(text[:_MAX_VALUE_CHARACTERS], safe=_PRINTABLE, errors="replace")


def text_of(headers: Mapping[str, str], name: str) -> str | None:
    value = headers.get(name)
    return None if value is None else unquote(value)


def trace_id(headers: Mapping[str, str]) -> str | None:
    return headers.get(TRACEPARENT, "")[3:35] or None


def pack_body(
    body: bytes, headers: dict[str, str], max_payload: int
) -> tuple[bytes, dict[str, str]]:
    """Gzips a body that the server would refuse. Headers count toward its limit."""
    overhead = _HEADER_SLACK + sum(len(name) + len(value) + 4 for name, value in headers.items())
    room = min(max_payload, MAX_BODY_BYTES) - overhead
    if len(body) <= room:
        return body, headers
    packed = gzip.compress(body, compresslevel=6, mtime=0)
    if len(packed) > room:
        raise LimitExceededError(
            f"even gzipped it has {len(packed):,} bytes, and a message may have {room:,}"
        )
    return packed, {**headers, CONTENT_ENCODING: "gzip"}


def unpack_body(body: bytes, headers: Mapping[str, str]) -> bytes:
    if headers.get(CONTENT_ENCODING) != "gzip":
        return body
    # The size limit alone applies: JSON can pack tighter than any telegram.
    return gunzip(body, MAX_BODY_BYTES)
