"""The archive: `<day>/<code>/<time>_<code>_<id>.xml`, by JMA's send time in UTC."""

import os
import secrets
from datetime import UTC, datetime
from pathlib import Path

from jmacore.errors import JmaError
from jmacore.subjects import token

FORMAT_VERSION = 1
FORMAT_FILE = "FORMAT"
_DRILLS = "drill"
_DEPTH = 4


class Archive:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def open(self) -> None:
        marker = self.folder / FORMAT_FILE
        try:
            if not marker.exists():
                _write_whole(marker, b"%d\n" % FORMAT_VERSION)
            found = marker.read_text().strip()
        except OSError as error:
            raise JmaError(f"cannot keep an archive in {self.folder}: {error.strerror}") from error
        if found != str(FORMAT_VERSION):
            raise JmaError(
                f"the archive in {self.folder} is in format {found}, and this release writes "
                f"format {FORMAT_VERSION}: upgrade jmabus"
            )

    def keep(self, xml: bytes, telegram_id: str, code: str, sent_at: datetime, drill: bool) -> Path:
        """Gives the path within the archive. Names sort by time, which is the order of a replay."""
        time, code = sent_at.astimezone(UTC), token(code)
        name = f"{time:%Y%m%d%H%M%S}_{code}_{token(telegram_id)}.xml"
        path = Path(_DRILLS if drill else "", f"{time:%Y-%m-%d}", code, name)
        _write_whole(self.folder / path, xml)
        return path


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
