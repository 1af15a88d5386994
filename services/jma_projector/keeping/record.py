"""What is stored for one partition of a view."""

import zlib
from datetime import datetime
from functools import cache
from typing import Any, Generic, TypeVar

import msgspec

from jmacore.model import Model

L = TypeVar("L")

DAMAGE = (msgspec.DecodeError, UnicodeDecodeError, zlib.error)
_PACK_ABOVE_BYTES = 2**15
_encode = msgspec.json.Encoder().encode


class Pending(Model, array_like=True):
    """A change that is stored, and may not have been published yet."""

    key: str
    revision: int
    body: msgspec.Raw


class Record(Model, Generic[L], kw_only=True):
    """The ledger and the changes that it gives are one write, so a crash cannot part them."""

    partition: str
    ledger: L | None
    evaluated_at: datetime
    """The view's clock when the entries were last compared. It never goes back."""
    newest: datetime
    """When the partition's newest telegram was sent."""
    shown: dict[str, int]
    """The last revision of each entry that is in the view."""
    outbox: list[Pending]
    cause: dict[str, str]
    """The headers of the telegram behind the last write."""
    partial: bool = False
    """It was begun afresh after its forerunner was lost, so it may end nothing until a rebuild."""


def pack(record: Record[Any]) -> tuple[bytes, int]:
    """JSON, which is deflated when it is large; and its size before that."""
    data = _encode(record)
    return zlib.compress(data, 1) if len(data) > _PACK_ABOVE_BYTES else data, len(data)


def unpack(data: bytes, ledger_type: type[L]) -> tuple[Record[L], int]:
    if not data.startswith(b"{"):
        data = zlib.decompress(data)
    return _decoder(ledger_type).decode(data), len(data)  # type: ignore[arg-type]


@cache
def _decoder(ledger_type: Any) -> msgspec.json.Decoder[Record[Any]]:
    record: Any = Record
    return msgspec.json.Decoder(record[ledger_type])
