"""Programs that the tests run."""

import os
import shutil
import subprocess
import sysconfig

import pytest

PATH = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])


def run_tool(name, *arguments, cwd=None):
    """Must exit 0. Skips the test when the tool is absent, but not in CI."""
    if not (tool := shutil.which(name, path=PATH)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    done = subprocess.run([tool, *arguments], cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
