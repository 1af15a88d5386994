"""`jmabus decode` of one file, against a Python that imports lxml and msgspec; CPU time."""

import os
import resource
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import corpus
from benchmarks.figures import Figure
from benchmarks.timing import best_ms

ROUNDS = 15
_CODES = ("VXSE45", "VPWW54")


def run() -> Iterator[Figure]:
    jmabus = Path(sysconfig.get_path("scripts"), "jmabus")
    commands: dict[str, list[str | Path]] = {
        "bare": [sys.executable, "-c", "import lxml.etree, msgspec"],
        **{code: [jmabus, "decode", corpus.typical(code)] for code in _CODES},
    }
    with TemporaryDirectory() as bytecode:
        # An installed package has its bytecode. Here the first round writes it, for both sides.
        env = os.environ | {"PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
        call = partial(subprocess.run, env=env, stdout=subprocess.DEVNULL, check=True)
        ways = {name: partial(call, command) for name, command in commands.items()}
        ms = best_ms(ways, ROUNDS, _children_cpu)
    for code in _CODES:
        yield Figure(f"jmabus decode of one {code}", ms[code], "ms", ms["bare"], at_most=3)


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
