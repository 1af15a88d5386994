"""The archive: `<day>/<code>/<time>_<code>_<id>.xml`, by JMA's send time in UTC."""

import contextlib
import errno
import gzip
import os
import secrets
import shutil
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

from jmacore.errors import JmaError
from jmacore.packing import MAX_RATIO
from jmacore.subjects import token

FORMAT_VERSION = 2
"""Files may be `.xml.gz`, and old days may have been removed."""
PLAIN_FORMAT = 1
"""Every telegram is there, as `.xml`. An archive keeps this number for as long as it is true."""
FORMAT_FILE = "FORMAT"
PRUNED_FILE = "PRUNED"
_DRILLS = "drill"
_DEPTH = 4
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)


@dataclass(frozen=True, kw_only=True)
class Keeping:
    compress: bool = False
    keep_days: int | None = None
    """None keeps all."""
    leave_free: int = 0
    """Bytes of the disk that are not to be used, since the store shares it."""


class Archive:
    def __init__(self, folder: Path, keeping: Keeping | None = None) -> None:
        self.folder = folder
        self._keeping = keeping or Keeping()
        self._is_marked = False

    def open(self) -> None:
        try:
            self._mark()
        except OSError as error:
            # A full disk must not keep `up` from starting. The first write tries again.
            if not is_out_of_room(error):
                raise JmaError(
                    f"cannot keep an archive in {self.folder}: {error.strerror}"
                ) from error

    def keep(self, xml: bytes, telegram_id: str, code: str, sent_at: datetime, drill: bool) -> Path:
        """Gives the path within the archive. Names sort by time, which is the order of a replay."""
        time, code = sent_at.astimezone(UTC), token(code)
        name = f"{time:%Y%m%d%H%M%S}_{code}_{token(telegram_id)}.xml"
        path, data = Path(_DRILLS if drill else "", f"{time:%Y-%m-%d}", code, name), xml
        twin = path.with_suffix(".xml.gz")
        if self._keeping.compress:
            packed = gzip.compress(xml, compresslevel=6, mtime=0)
            # Packed any tighter, a reader would take it for a bomb.
            if len(xml) <= len(packed) * MAX_RATIO:
                path, twin, data = twin, path, packed
        if not self._is_marked:
            self._mark()
        self._check_room(len(data))
        _write_whole(self.folder / path, data)
        (self.folder / twin).unlink(missing_ok=True)
        return path

    def prune(self, today: date) -> list[Path]:
        """Keeps today and the `keep_days` before it. Gives the days that it removed."""
        if self._keeping.keep_days is None:
            return []
        first_kept = today - timedelta(days=min(self._keeping.keep_days, today.toordinal() - 1))
        days = [*self.folder.glob("????-??-??"), *self.folder.glob(f"{_DRILLS}/????-??-??")]
        old = sorted(day for day in days if day.is_dir() and _is_before(day.name, first_kept))
        for day in old:
            # Empty, so that a full disk still takes it.
            (self.folder / PRUNED_FILE).touch()
            shutil.rmtree(day)
        return old

    def _mark(self) -> None:
        is_plain = not self._keeping.compress and self._keeping.keep_days is None
        needed, marker = PLAIN_FORMAT if is_plain else FORMAT_VERSION, self.folder / FORMAT_FILE
        if not marker.exists():
            _write_whole(marker, b"%d\n" % needed)
        found = marker.read_text().strip()
        if found not in (str(PLAIN_FORMAT), str(FORMAT_VERSION)):
            raise JmaError(
                f"the archive in {self.folder} is in format {found}, and this release writes "
                f"format {FORMAT_VERSION}: upgrade jmabus"
            )
        if int(found) < needed:
            # In place, which needs no room: --keep-days is what one adds when the disk is full.
            with marker.open("r+b") as file:
                file.write(b"%d\n" % needed)
                file.flush()
                os.fsync(file.fileno())
        self._is_marked = True

    def _check_room(self, size: int) -> None:
        wanted = self._keeping.leave_free
        if wanted and shutil.disk_usage(self.folder).free - size < wanted:
            cause = f"the last {wanted >> 20} MB of the disk are left to the store"
            raise OSError(errno.ENOSPC, cause)


def is_out_of_room(error: OSError) -> bool:
    return error.errno in _NO_ROOM


def is_pruned(archive: Path) -> bool:
    """Days have been removed from it, so it cannot stand in for a ledger that is lost."""
    return (archive / PRUNED_FILE).exists()


def _is_before(name: str, day: date) -> bool:
    with contextlib.suppress(ValueError):
        return date.fromisoformat(name) < day
    return False


def find_archive(path: Path) -> Path | None:
    """The archive that `path` is, or is a part of. Raises JmaError if a newer release wrote it."""
    path = path.resolve()
    for folder in (path, *path.parents[:_DEPTH]):
        try:
            found = int((folder / FORMAT_FILE).read_bytes())
        except (OSError, ValueError):
            continue
        if found > FORMAT_VERSION:
            raise JmaError(
                f"the archive in {folder} is in format {found}, and this release reads "
                f"format {FORMAT_VERSION}: upgrade jmabus"
            )
        return folder
    return None


def _write_whole(path: Path, data: bytes) -> None:
    """After a crash or a power cut, the file is either whole or absent."""
    new_folders = [folder for folder in path.parents if not folder.exists()]
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    for entry in (path, *new_folders):
        descriptor = os.open(entry.parent, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
