"""`jmabus decode`, where its output has trouble getting out."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from tests.support.processes import JMABUS
from tests.support.telegrams import telegram


def decode(stdout, **env):
    return subprocess.run(
        [*JMABUS, "decode", "-"],
        input=telegram("VXSE45"),
        stdout=stdout,
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONUNBUFFERED": ""} | env,
    )


def test_it_writes_utf8_under_an_ascii_locale():
    done = decode(subprocess.PIPE, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert json.loads(done.stdout.decode())["telegram"]["status_text"] == "通常"


def test_a_closed_pipe_ends_it_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        done = decode(pipe)
    assert (done.returncode, done.stderr) == (1, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="this system has no /dev/full")
def test_a_full_disk_is_one_line_of_error():
    with Path("/dev/full").open("wb") as full:
        done = decode(full)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1
    assert b"cannot be written" in line
