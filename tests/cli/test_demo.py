"""One demo is shared: first its own tests, then the examples and the manual, run against it."""

import ast
import asyncio
import contextlib
import inspect
import itertools
import json
import re
import shlex
import shutil
import signal
import socket
import sys
import textwrap
from datetime import UTC, datetime
from importlib.resources import files
from types import SimpleNamespace

import httpx
import nats
import pytest

import jmacore
from jma_cli.commands.demo import listen_or_move
from jma_cli.scenario import SCENES
from jma_receiver.sources.replay import Replay
from jma_runtime.serving.ports import PortError
from tests.client.support import open_store, take
from tests.support.nats_server import LocalServer
from tests.support.pages import ROOT, code_blocks
from tests.support.processes import JMABUS, jmabus
from tests.support.running import Running
from tests.support.seismic import tsunami_warning
from tests.support.waiting import free_port, is_listening, until, wait_for

HITOYOSHI = "4320300"
_seconds = itertools.count(1)


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder, port, nats_port = tmp_path_factory.mktemp("demo"), free_port(), free_port()
    (temporary := folder / "tmp").mkdir()
    command = [*JMABUS, "demo", "--pause", 0, "--http-port", port, "--nats-port", nats_port]
    with LocalServer(folder / "other") as other:
        env = {
            "TMPDIR": str(temporary),
            "JMABUS_NATS_URL": other.url,
            "JMABUS_DATA": str(folder / "data"),
            "JMABUS_PUSH_TOKEN": "a-token",
        }
        with (
            Running(command, folder / "output", env=env) as running,
            httpx.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False, timeout=30) as http,
        ):
            wait_for(lambda: running.says("Ctrl-C"), "the demo", 120)
            yield SimpleNamespace(
                output=running.output,
                http=http,
                url=f"http://127.0.0.1:{port}",
                nats_url=f"nats://127.0.0.1:{nats_port}",
                other=other,
                folder=folder,
            )
            assert list(temporary.iterdir())
            running.process.send_signal(signal.SIGINT)
            assert running.process.wait(60) == 0, running.output
    assert not list(temporary.iterdir())
    assert not is_listening(nats_port)


def test_every_telegram_of_the_scenario_is_played_and_decodes_with_no_problems():
    shipped = {each.name for each in files("jma_cli.scenario").iterdir() if each.suffix == ".xml"}
    assert shipped == {scene.file for scene in SCENES}
    for scene in SCENES:
        event = jmacore.decode(scene.read(), name=scene.file)
        assert (event.problems, event.telegram.code) == ([], scene.file[-10:-4])
        assert event.domain != "other"


def test_it_prints_the_views_and_the_url_and_says_that_it_is_a_replay(demo):
    assert demo.output.startswith("REPLAY")
    assert f"{demo.url}/\n" in demo.output
    assert (demo.output.count("[duplicate]"), demo.output.count("[drill]")) == (1, 1)
    for row in (
        "大津波警報　１０ｍ超 +宮城県\n",
        "最大震度7 .*三陸沖　Ｍ８を超える巨大地震",
        "レベル５大雨特別警報 +球磨村\n",
        "レベル２大雨注意報 +人吉市",
        "レベル５氾濫特別警報 +球磨川",
        "土砂災害警戒情報 +人吉市",
        "線状降水帯発生",
    ):
        assert re.search(row, demo.output), row
    assert not re.search(r"\x1b| $|stale|Traceback", demo.output, re.MULTILINE)


async def test_it_keeps_serving_what_the_story_told(demo):
    answer = demo.http.get("/v1/tsunami", params={"min_class": "major-warning"}).json()
    assert (answer["mode"], answer["stale"]) == ("replay", False)
    codes = [coast["code"] for coast in answer["data"]["coasts"]]
    assert codes == ["201", "210", "220", "250", "300", "310"]
    async with jmacore.connect(demo.nats_url) as bus:
        since = datetime(2000, 1, 1, tzinfo=UTC)
        story = await take(bus.changes("warnings", keys=HITOYOSHI, since=since), 4)
    classes = [change.state.warnings[0].class_ for change in story]
    assert classes == ["advisory", "warning", "emergency", "advisory"]


def test_the_command_that_it_suggests_gives_the_towns_alerts(demo):
    suggested = shlex.split(demo.output.splitlines()[-1])
    assert suggested[:3] == ["jmabus", "alerts", "大船渡市"]
    done = jmabus(*suggested[1:])
    alerts = [json.loads(line) for line in done.stdout.splitlines()]
    assert alerts == demo.http.get("/v1/alerts", params={"place": "大船渡市"}).json()["data"]
    assert [(each["hazard"], each["severity"]) for each in alerts] == [
        ("tsunami", "emergency"),
        ("quake", "danger"),
    ]
    assert "再生" in done.stderr

    assert "広島県" in jmabus("alerts", "府中市", *suggested[3:], status=2).stderr


def test_alerts_on_a_terminal_are_a_table_and_then_each_change(demo):
    command = [*JMABUS, "alerts", "Hitoyoshi", "Miyako, Iwate", "-f", "--lang", "en"]
    with Running([*command, "--nats-url", demo.nats_url], None, terminal=True) as running:
        wait_for(lambda: running.says("Level 2 Advisory (Heavy Rain)"))
        running.process.terminate()
        assert running.process.wait(40) == 0
        banner, *rows = re.sub(r"\x1b\[[0-9;]*m", "", running.output).splitlines()
    assert "REPLAY" in banner
    assert any(
        re.match("emergency +Major Tsunami Warning +Miyako City +Iwate", row) for row in rows
    )


async def test_it_heeds_no_setting_of_a_real_deployment(demo):
    connection = await nats.connect(demo.other.url)
    assert await connection.jetstream().streams_info() == []
    await connection.close()
    assert not (demo.folder / "data").exists()
    headers = {"Authorization": "Bearer a-token"}
    assert demo.http.post("/v1/ingest", content=SCENES[0].read(), headers=headers).is_client_error


def test_a_usual_port_that_is_taken_gives_way_and_one_asked_for_does_not():
    with socket.create_server(("127.0.0.1", 0)) as other:
        taken = other.getsockname()[1]
        with listen_or_move(None, taken, "--http-port") as listener:
            assert listener.getsockname()[1] != taken
        with pytest.raises(PortError, match="choose another with --http-port"):
            listen_or_move(taken, taken, "--http-port")
    with listen_or_move(None, taken, "--http-port") as listener:
        assert listener.getsockname()[1] == taken


@pytest.mark.slow
def test_once_exits_and_leaves_nothing(tmp_path):
    ports = ("--http-port", 0, "--nats-port", 0)
    done = jmabus("demo", "--once", *ports, env={"TMPDIR": str(tmp_path)})
    assert ("大津波警報" in done.stdout, done.stderr) == (True, "")
    assert not list(tmp_path.iterdir())


async def keep_warning_tokushima(demo, until_all):
    """A subscriber starts at a moment of its own, so the news goes on until each has had some."""
    async with open_store(demo.nats_url) as bus:
        replay = Replay(bus)

        async def send_and_look():
            second = next(_seconds)
            xml = tsunami_warning(
                {"580": "warning"},
                heights={"580": 1 + second % 2},
                headline="徳島県に津波",
                sent=f"2011-03-11T06:{30 + second // 60}:{second % 60:02}Z",
            )
            async with replay.playing():
                await replay.send(xml, "more.xml")
                await asyncio.sleep(0.2)
            return until_all()

        await until(send_and_look, "every subscriber")


async def test_the_examples(demo, tmp_path):
    expected = {
        "town_warnings.py": (["43203"], "人吉市 レベル２大雨注意報 (advisory)"),
        "place_alerts.py": (["宮古市"], "大津波警報 (emergency)"),
        "tsunami_events.py": ([], "  徳島県: warning"),
        "plain_nats.py": ([demo.url], "580 warning ['"),
    }
    assert expected.keys() == {file.name for file in (ROOT / "examples").glob("*.py")}
    env = {"JMABUS_NATS_URL": demo.nats_url, "no_proxy": "127.0.0.1"}
    with contextlib.ExitStack() as stack:
        running = {
            text: stack.enter_context(
                Running([sys.executable, ROOT / "examples" / name, *more], tmp_path / name, env=env)
            )
            for name, (more, text) in expected.items()
        }
        await keep_warning_tokushima(demo, lambda: all(r.says(t) for t, r in running.items()))


async def test_the_code_of_the_manual(demo, tmp_path, monkeypatch):
    monkeypatch.setenv("JMABUS_NATS_URL", demo.nats_url)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    expected = ["徳島県に津波", "徳島県に津波", "'徳島県': 'warning'", "580 徳島県", "2 False"]
    # The last block only has to run: it prints when messages were missed.
    expected += ["replay True", "", "大津波警報"]
    printed, blocks, scopes = [], [], []

    def here(code):
        code = code.replace("http://127.0.0.1:8080", demo.url)
        return code.replace("nats://127.0.0.1:4222", demo.nats_url)

    def all_have_printed():
        assert [task.result() for task in tasks if task.done()] == []
        return all(text in " ".join(words) for text, words in zip(expected, printed, strict=True))

    pages = ("docs/subscribing.md", "docs/alerts.md")
    for given in (block for page in pages for block in code_blocks(page, "python")):
        connected = "async with jmacore.connect() as bus:\n" + textwrap.indent(given, "    ")
        block = given if "connect(" in given else connected
        printed.append(words := [])
        scopes.append({"jmacore": jmacore, "print": lambda *w, to=words: to.extend(map(str, w))})
        code = compile(here(block), "subscribing.md", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
        assert code.co_flags & inspect.CO_COROUTINE
        # One block holds up the loop with httpx: it goes before any other's time to connect starts.
        blocks.insert(0 if "httpx" in block else len(blocks), eval(code, scopes[-1]))
    position = demo.http.get("/v1/tsunami").json()["position"]
    tasks = list(map(asyncio.create_task, blocks))
    try:
        await keep_warning_tokushima(demo, all_have_printed)
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)
        for scope in scopes:
            if "connection" in scope:
                await scope["connection"].close()

    [curl] = code_blocks("docs/subscribing.md", "sh")
    if not shutil.which("curl"):
        pytest.skip("the Python blocks pass, and there is no curl for the last")
    with Running(shlex.split(here(curl).replace("$POSITION", position)), tmp_path / "sse") as sse:
        await until(lambda: sse.says('data: {"view":"tsunami","key":"580"'))
