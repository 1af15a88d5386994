"""What an operator may set for a watched folder."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, kw_only=True)
class FolderSettings:
    path: Path
    interval: float = 0.25
    settle_seconds: float = 30
    """An unreadable file is taken for half-written until it has not changed for this long."""
    keep: bool = False
    """Leaves the files where they are, and marks them in the store."""
