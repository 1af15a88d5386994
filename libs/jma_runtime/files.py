"""Finding telegrams among files, folders and zips."""

import contextlib
import os
import sys
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from jmacore.errors import NotATelegramError
from jmacore.packing import MAX_BYTES, ZIP_MAGIC, check_size, files_in, open_zip, read_member

_TELEGRAM_SUFFIXES = (".xml", ".xml.gz", ".gz", ".zip")
_UTF8_NAMES = 0x800
_MAX_ZIP_ENTRIES = 100_000
"""More than for the zip of one telegram: a day of the archive has thousands."""


@dataclass(frozen=True, slots=True)
class Found:
    name: str
    """The path; inside a zip, the zip's path and the member's."""
    read: Callable[[], bytes]
    """Raises NotATelegramError with the cause. Call it before asking for the next file."""


def find_telegrams(paths: Iterable[Path]) -> Iterator[Found]:
    """Files as they are given, `-` for standard input, and the XML in folders and zips by name."""
    for path in paths:
        if str(path) == "-":
            yield Found("-", lambda: sys.stdin.buffer.read(MAX_BYTES + 1))
        elif path.is_dir():
            yield from _or_failure(_in_folder(path), path, "the folder holds no XML, gzip or zip")
        else:
            yield from _in_file(path)


def _or_failure(found: Iterable[Found], path: Path, cause: str) -> Iterator[Found]:
    empty = True
    for each in found:
        empty = False
        yield each
    if empty:
        yield _failure(path, cause)


def _in_folder(folder: Path) -> Iterator[Found]:
    faults: list[OSError] = []
    files = [
        Path(parent, name)
        for parent, _, names in os.walk(folder, onerror=faults.append)
        for name in names
        if _looks_like_a_telegram(Path(parent, name).relative_to(folder).as_posix())
        and not Path(parent, name).is_fifo()
    ]
    for fault in faults:
        yield _failure(Path(fault.filename), f"it cannot be read ({fault.strerror})")
    for file in sorted(files, key=lambda file: (file.name, file)):
        yield from _in_file(file, may_be_empty=True)


def _in_file(path: Path, *, may_be_empty: bool = False) -> Iterator[Found]:
    if not _is_zip(path):
        yield Found(_printable(path), partial(_read, path))
        return
    with contextlib.ExitStack() as stack:
        try:
            file = stack.enter_context(path.open("rb"))
            archive = stack.enter_context(open_zip(file, _MAX_ZIP_ENTRIES))
        except (NotATelegramError, OSError) as error:
            yield _failure(path, str(error))
            return
        # Not a dict: a zip that was added to may hold two telegrams of one name.
        files = [(_member_name(member), member) for member in files_in(archive)]
        chosen = [each for each in files if _looks_like_a_telegram(each[0])]
        if not chosen and len(files) == 1 and not may_be_empty:
            chosen = files
        chosen.sort(key=lambda each: (PurePosixPath(each[0]).name, each[0]))
        members = (
            Found(
                f"{_printable(path)}/{name}",
                partial(read_member, archive, member, member.compress_size),
            )
            for name, member in chosen
        )
        yield from members if may_be_empty else _or_failure(members, path, "the zip holds no XML")


def _is_zip(path: Path) -> bool:
    try:
        # A pipe cannot be looked into without taking its bytes.
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(len(ZIP_MAGIC)) == ZIP_MAGIC
    except OSError:
        return False


def _member_name(member: zipfile.ZipInfo) -> str:
    if member.flag_bits & _UTF8_NAMES:
        return member.filename
    written = member.filename.encode("latin-1", "replace")
    try:
        return written.decode()
    except UnicodeDecodeError:
        return written.decode("cp932", "replace")


def _looks_like_a_telegram(name: str) -> bool:
    """Hidden files are half-written ones, or the resource forks that macOS adds."""
    hidden = any(part.startswith(".") and part.strip(".") for part in name.split("/"))
    return not hidden and name.lower().endswith(_TELEGRAM_SUFFIXES)


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            check_size(os.fstat(file.fileno()).st_size)
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise NotATelegramError(f"it cannot be read ({error.strerror})") from error


def _printable(path: Path) -> str:
    return str(path).encode(errors="replace").decode()


def _failure(path: Path, cause: str) -> Found:
    def fail() -> bytes:
        raise NotATelegramError(cause)

    return Found(_printable(path), fail)
