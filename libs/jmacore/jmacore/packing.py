"""Undo gzip and zip, within limits."""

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
_MAX_GZIP_MEMBERS = 64
_MAX_ZIP_ENTRIES = 1000
_ZIP_ENTRY_MAGIC = b"PK\x01\x02"
_EMPTY_ZIP_MAGIC = b"PK\x05\x06"
_OTHER_FORMATS = {
    b"%PDF-": "a PDF",
    b"BZh": "packed with bzip2; use gzip or zip",
    b"\xfd7zXZ": "packed with xz; use gzip or zip",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard; use gzip or zip",
    b"7z\xbc\xaf": "packed with 7-Zip; use gzip or zip",
}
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
        elif data.startswith((ZIP_MAGIC, _EMPTY_ZIP_MAGIC)):
            data = _unzip_only_member(data, packed_size)
        else:
            for magic, what in _OTHER_FORMATS.items():
                if data.startswith(magic):
                    raise NotATelegramError(f"it is {what}")
            return data
    raise LimitExceededError(f"it is packed more than {_MAX_LAYERS} times over")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise LimitExceededError(f"it is larger than the limit of {MAX_BYTES >> 20} MB")


def gunzip(data: bytes, packed_size: int) -> bytes:
    # Not the gzip module, which walks headers and padding a byte at a time.
    limit = _limit(packed_size)
    content = b""
    for _ in range(_MAX_GZIP_MEMBERS):
        member = zlib.decompressobj(wbits=zlib.MAX_WBITS | 16)
        try:
            content += member.decompress(data, limit + 1 - len(content))
        except zlib.error as error:
            raise NotATelegramError(f"the gzip is damaged ({error})") from error
        _check_unpacked(len(content), limit)
        if not member.eof:
            raise NotATelegramError("the gzip is cut short")
        data = member.unused_data.lstrip(b"\0 \r\n")
        if not data:
            return content
    raise LimitExceededError(f"the gzip has more than {_MAX_GZIP_MEMBERS} members")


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


def open_zip(file: IO[bytes], most_entries: int = _MAX_ZIP_ENTRIES) -> zipfile.ZipFile:
    """Names that are not marked as UTF-8 are given as Latin-1, which keeps their bytes."""
    try:
        # zipfile builds an object for every entry before anything can be asked of it.
        chunks = iter(lambda: file.read(2**20), b"")
        if sum(chunk.count(_ZIP_ENTRY_MAGIC) for chunk in chunks) <= most_entries:
            return zipfile.ZipFile(file, metadata_encoding="latin-1")
    except ARCHIVE_ERRORS as error:
        raise NotATelegramError(f"the zip is damaged or cut short ({error})") from error
    raise LimitExceededError(f"the zip has more than {most_entries} entries")


def files_in(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    return [member for member in archive.infolist() if _is_content(member.filename)]


def _unzip_only_member(data: bytes, packed_size: int) -> bytes:
    with open_zip(io.BytesIO(data)) as archive:
        members = files_in(archive)
        if len(members) != 1:
            raise NotATelegramError(f"the zip holds {len(members)} files where one is expected")
        return read_member(archive, members[0], packed_size)


def _is_content(name: str) -> bool:
    """False for a folder, and for what macOS adds to the zips that it makes."""
    return not (name.endswith(("/", ".DS_Store")) or name.startswith("__MACOSX/"))


def _read_bounded(stream: IO[bytes], packed_size: int) -> bytes:
    limit = _limit(packed_size)
    data = stream.read(limit + 1)
    _check_unpacked(len(data), limit)
    return data


def _limit(packed_size: int) -> int:
    return min(MAX_BYTES, max(_RATIO_APPLIES_ABOVE, packed_size * MAX_RATIO))


def _check_unpacked(size: int, limit: int) -> None:
    check_size(size)
    if size > limit:
        raise LimitExceededError(f"it unpacks to more than {MAX_RATIO} times its size")
