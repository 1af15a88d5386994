"""The first release, installed from git and run beside today's code with a path of its own."""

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
ROOT = HERE.parents[2]


class Release:
    def __init__(self, folder):
        """Its dependencies are among today's. Its chart and its test builders are in no wheel."""
        parts = ("deploy", "tests/support", "tests/__init__.py")
        command = ["git", "-C", ROOT, "archive", COMMIT, *parts]
        packed = shutil.which("git") and subprocess.run(command, capture_output=True, check=False)
        if not packed or packed.returncode:
            reason = f"this checkout lacks commit {COMMIT}: fetch the whole history"
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
        with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
            archive.extractall(folder)
        self.folder = folder
        site, source = folder / "site", f"git+{ROOT.as_uri()}@{COMMIT}"
        python("-m", "pip", "install", "--no-deps", "--target", site, source)
        self.env = {"PYTHONPATH": f"{site}{os.pathsep}{folder}"}
        assert self.run("-c", "import jmacore; print(jmacore.__file__)").startswith(str(site))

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
