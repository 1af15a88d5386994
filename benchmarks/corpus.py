"""JMA's own files, which are not part of this repository."""

import os
from pathlib import Path

from benchmarks.figures import UnavailableError

ROOT = Path(os.environ.get("JMABUS_CORPUS") or Path(__file__).parents[2] / "shared")
_ABSENT = "JMA's samples are not here: set JMABUS_CORPUS to the folder that holds telegrams/"


def samples(pattern: str = "*") -> list[Path]:
    """JMA's official sample telegrams whose names match, by name."""
    found = sorted((ROOT / "telegrams" / "official").glob(pattern + ".xml"))
    if not found:
        raise UnavailableError(_ABSENT)
    return found


def typical(code: str) -> Path:
    """The sample of median size among those of one code."""
    by_size = sorted(samples(f"*{code}*"), key=lambda path: path.stat().st_size)
    return by_size[len(by_size) // 2]


def real_feed() -> str:
    """A week of JMA's feed of unscheduled weather telegrams."""
    feed = ROOT / "feeds" / "extra_l.xml"
    if not feed.exists():
        raise UnavailableError(_ABSENT)
    return feed.read_text("utf-8")
