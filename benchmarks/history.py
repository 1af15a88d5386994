"""`jmabus history` against `jmabus decode`, and at ten times the archive; CPU time."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks import corpus
from benchmarks.figures import Figure, UnavailableError

COPIES = 10
_YEAR = re.compile(rb"(?<=>)20[0-2][0-9](?=-[01][0-9]-|[01][0-9][0-3][0-9][0-9]{6})")
# JMA's samples span fewer years than this, so each copy is an age of its own. A multiple of four
# keeps the leap days.
_YEARS_APART = 20


@dataclass(frozen=True, slots=True)
class _Cost:
    seconds: float
    megabytes: float


def run() -> Iterator[Figure]:
    samples = corpus.samples()
    with tempfile.TemporaryDirectory() as folder:
        for copy in range(COPIES):
            _write_earlier(samples, Path(folder, str(copy)), copy * _YEARS_APART)
        once = str(Path(folder, "0"))
        decode, history = _cost("decode", once), _cost("history", once)
        local = _cost("history", once, "--place", "宮古市")
        tenfold = _cost("history", folder)
    count = len(samples)
    rate, decoded = count / history.seconds, count / decode.seconds
    yield Figure(f"all {count} samples, against decode", rate, "/s", decoded, at_least=0.5)
    yield Figure("  for one place", count / local.seconds, "/s", decoded)
    yield Figure("ten times the archive", tenfold.seconds, "s", history.seconds, at_most=11)
    yield Figure("  its peak memory", tenfold.megabytes, "MB", history.megabytes, at_most=1.25)


def _write_earlier(samples: list[Path], folder: Path, years: int) -> None:
    """Times and event ids move back, so that no copy is a duplicate that folds to nothing."""
    folder.mkdir()
    for path in samples:
        moved = _YEAR.sub(lambda year: b"%d" % (int(year[0]) - years), path.read_bytes())
        (folder / path.name).write_bytes(moved)


def _cost(*arguments: str) -> _Cost:
    command = [sys.executable, "-m", "jma_cli", *arguments]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise UnavailableError(f"jmabus {arguments[0]} failed")
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return _Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)
