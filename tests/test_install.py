"""What a user installs, each in a new environment outside the checkout. These need PyPI."""

import os
import shutil
import subprocess
import sys

import pytest

from jma_cli.scenario import SCENES
from tests.client.support import put_headline
from tests.support.pages import ROOT, code_blocks
from tests.support.running import Running
from tests.support.waiting import until

pytestmark = [pytest.mark.slow, pytest.mark.timeout(1200)]


def run(*command, cwd):
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    # No nats-server or jmabus of the checkout's own environment may stand in for a missing one.
    folders = env["PATH"].split(os.pathsep)
    env["PATH"] = os.pathsep.join(each for each in folders if not each.startswith(sys.prefix))
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(requirement, folder):
    """Gives the new environment's folder of programs."""
    run(sys.executable, "-m", "venv", "environment", cwd=folder)
    programs = folder / "environment" / "bin"
    run(programs / "pip", "install", "--quiet", "--no-compile", requirement, cwd=folder)
    return programs


def assert_the_demo_runs(programs, folder):
    ports = ("--http-port", "0", "--nats-port", "0")
    output = run(programs / "jmabus", "demo", "--once", *ports, cwd=folder)
    assert all(words in output for words in ("REPLAY", "大津波警報", "球磨村")), output
    # The help loads every command, and so every package that any of them needs.
    assert "receiver" in run(programs / "jmabus", "--help", cwd=folder)


def test_the_wheel(tmp_path):
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT, cwd=tmp_path)
    [wheel] = tmp_path.glob("jmabus-*.whl")
    assert_the_demo_runs(install(wheel, tmp_path), tmp_path)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no git checkout")
def test_the_last_commit_through_git(tmp_path):
    assert_the_demo_runs(install(f"git+{ROOT.as_uri()}", tmp_path), tmp_path)


async def test_jmacore_alone_decodes_and_subscribes_as_its_readme_says(tmp_path, bus, nats_url):
    python = install(shutil.copytree(ROOT / "libs/jmacore", tmp_path / "copy"), tmp_path) / "python"
    installed = run(python, "-m", "pip", "list", cwd=tmp_path).lower()
    assert not [name for name in ("fastapi", "uvicorn", "nats-server") if name in installed]

    decode, subscribe = code_blocks("libs/jmacore/README.md", "python")
    scene = next(scene for scene in SCENES if scene.file.endswith("VTSE41.xml"))
    (tmp_path / scene.file).write_bytes(scene.read())
    output = run(python, "-I", "-c", decode, scene.file, cwd=tmp_path)
    assert output.startswith("tsunami.warning normal 岩手県")

    # Every decoder and state is loaded on first use, so each is made to show that it can be.
    load = "from jmacore import events as e, views as v; "
    load += "[*map(e.event_class, e.EVENT_TYPES), *map(v.state_class, v.VIEW_NAMES)]"
    run(python, "-I", "-c", load, cwd=tmp_path)

    env = {"JMABUS_NATS_URL": nats_url}
    with Running([python, "-I", "-c", subscribe], tmp_path / "output", env=env) as subscriber:
        await until(lambda: bus.js.consumers_info("JMA_EVENTS"))
        await put_headline(bus, "高台へ")
        await until(lambda: subscriber.says("tsunami.warning 高台へ"))
