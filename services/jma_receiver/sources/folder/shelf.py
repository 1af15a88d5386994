"""The folder itself: which files are in it, and moving them out of the way. All of it blocks."""

import contextlib
import os
import secrets
import stat
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from jma_receiver.remains import FIRST_BYTES
from jmacore.packing import ZIP_MAGIC

PROCESSED, REJECTED = "processed", "rejected"
_UNFINISHED = (".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", "~")
_LONGEST_NAME_BYTES = 200
_DATA_FOLDER_MARKS = frozenset(("nats.conf", "lock"))
"""`jmabus up --watch .` must not set its own store aside."""


@dataclass(frozen=True, slots=True)
class File:
    """One state of a file: any write makes it another."""

    path: Path
    size: int
    modified_ns: int

    @classmethod
    def at(cls, path: Path) -> "File | None":
        """None for what is gone, and for links, pipes and devices."""
        try:
            found = path.lstat()
        except FileNotFoundError:
            return None
        return cls(path, found.st_size, found.st_mtime_ns) if stat.S_ISREG(found.st_mode) else None

    def is_unchanged(self) -> bool:
        return File.at(self.path) == self


def scan(folder: Path) -> tuple[set[File], list[OSError]]:
    files: set[File] = set()
    faults: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=faults.append):
        if _DATA_FOLDER_MARKS.issubset(names):
            folders.clear()
            continue
        own = (PROCESSED, REJECTED) if parent == str(folder) else ()
        folders[:] = [name for name in folders if name not in own and not name.startswith(".")]
        for name in names:
            if not name.startswith(".") and not name.lower().endswith(_UNFINISHED):
                try:
                    if file := File.at(Path(parent, name)):
                        files.add(file)
                except OSError as error:
                    faults.append(error)
    return files, faults


def first_bytes(file: File) -> bytes:
    """Nothing of a zip, whose start tells of only one of the telegrams that it held."""
    with contextlib.suppress(OSError), file.path.open("rb") as opened:
        start = opened.read(FIRST_BYTES)
        return b"" if start.startswith(ZIP_MAGIC) else start
    return b""


def put_away(file: File, folder: Path, cause: str | None) -> None:
    """To `processed`, or with a cause to `rejected`. Never overwrites. Raises OSError."""
    day = datetime.now(UTC).date().isoformat()
    target = _unused(folder / REJECTED if cause else folder / PROCESSED / day, file.path.name)
    if not file.is_unchanged():
        return
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        file.path.rename(target)
    except FileNotFoundError:
        # Another replica was first.
        return
    if File.at(target) != File(target, file.size, file.modified_ns):
        # The sender replaced it in the last instant, and this one is not stored yet.
        target.rename(_unused(file.path.parent, file.path.name))
    elif cause:
        target.with_name(f"{target.name}.cause.txt").write_text(cause + "\n", "utf-8", "replace")


def _unused(folder: Path, name: str) -> Path:
    name = os.fsencode(name)[-_LONGEST_NAME_BYTES:].decode(errors="ignore") or "unnamed"
    path = folder / name
    return folder / f"{secrets.token_hex(4)}_{name}" if path.exists() else path
