"""Undo gzip and zip, within limits."""

import gzip
import io
import lzma
import zipfile
import zlib
from typing import IO

from jmacore.errors import LimitExceededError, NotATelegramError

MAX_BYTES = 32 * 2**20
"""Eight times JMA's largest sample."""
MAX_RATIO = 500
"""Large telegrams pack 20 to 100 times; gzip reaches 1,000 on padding."""
_RATIO_APPLIES_ABOVE = 2**20
_MAX_LAYERS = 3
GZIP_MAGIC = b"\x1f\x8b"
ZIP_MAGIC = b"PK\x03\x04"
# zipfile signals encryption with RuntimeError, and a wild offset with ValueError.
ARCHIVE_ERRORS = (
    OSError,
    EOFError,
    RuntimeError,
    ValueError,
    OverflowError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
)


def unpack(data: bytes) -> bytes:
    """The content of a gzip, or of a zip that holds one file; other bytes as they are."""
    check_size(len(data))
    packed_size = len(data)
    for _ in range(_MAX_LAYERS + 1):
        if data.startswith(GZIP_MAGIC):
            data = gunzip(data, packed_size)
        elif data.startswith(ZIP_MAGIC):
            data = _unzip_only_member(data, packed_size)
        else:
            return data
    raise LimitExceededError(f"it is packed more than {_MAX_LAYERS} times over")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise LimitExceededError(f"it is larger than the limit of {MAX_BYTES >> 20} MB")


def gunzip(data: bytes, packed_size: int) -> bytes:
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            return _read_bounded(stream, packed_size)
    except LimitExceededError:
        raise
    except ARCHIVE_ERRORS as error:
        raise NotATelegramError(f"the gzip is damaged or cut short ({error})") from error


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, packed_size: int) -> bytes:
    # zipfile bounds the output of one read for deflate only.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotATelegramError("the zip uses a method other than deflate; pack it again")
    try:
        with archive.open(member) as stream:
            return _read_bounded(stream, packed_size)
    except LimitExceededError:
        raise
    except ARCHIVE_ERRORS as error:
        raise NotATelegramError(f"the zip is damaged or encrypted ({error})") from error


def _unzip_only_member(data: bytes, packed_size: int) -> bytes:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except ARCHIVE_ERRORS as error:
        raise NotATelegramError(f"the zip is damaged or cut short ({error})") from error
    with archive:
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
        if len(members) != 1:
            raise NotATelegramError(f"the zip holds {len(members)} files where one is expected")
        return read_member(archive, members[0], packed_size)


def _read_bounded(stream: IO[bytes] | gzip.GzipFile, packed_size: int) -> bytes:
    limit = min(MAX_BYTES, max(_RATIO_APPLIES_ABOVE, packed_size * MAX_RATIO))
    data = stream.read(limit + 1)
    check_size(len(data))
    if len(data) > limit:
        raise LimitExceededError(f"it unpacks to more than {MAX_RATIO} times its size")
    return data
