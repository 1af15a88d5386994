"""The first release, taken from git and run beside today's code with a path of its own."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

COMMIT = "d6a3015"
HERE = Path(__file__).parent


class Release:
    def __init__(self, folder):
        """It is pure Python, and its dependencies are among today's, so unpacking installs it."""
        parts = ("libs", "services", "deploy", "tests/support", "tests/__init__.py")
        command = ["git", "-C", HERE.parents[2], "archive", COMMIT, *parts]
        packed = shutil.which("git") and subprocess.run(command, capture_output=True, check=False)
        if not packed or packed.returncode:
            reason = f"this checkout lacks commit {COMMIT}: fetch the whole history"
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
        with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
            archive.extractall(folder)
        self.folder = folder
        paths = (folder / "libs/jmacore", folder / "services", folder)
        self.env = {"PYTHONPATH": os.pathsep.join(map(str, paths))}
        assert self.run("-c", "import jmacore; print(jmacore.__file__)").startswith(str(folder))

    def run(self, *arguments):
        return python(*arguments, env=self.env)


def python(*arguments, env=None):
    done = subprocess.run(
        [sys.executable, "-P", *map(str, arguments)],
        env=os.environ | (env or {}),
        capture_output=True,
        encoding="utf-8",
        timeout=200,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
