import asyncio
import gzip
import json
import re
import signal
import subprocess
from datetime import UTC, datetime

import msgspec
import pytest
from click.testing import CliRunner
from rich.cells import cell_len

import jmacore
from jma_cli.commands.tail import tail
from jma_cli.tail_lines import Heard, as_json, for_people
from jmacore import subjects
from tests.client.support import change, put, put_change, put_event
from tests.support.processes import JMABUS
from tests.support.running import Running
from tests.support.seismic import tsunami_warning
from tests.support.waiting import until

RED_GROUND = "48;5;196"


def plain(text):
    return re.sub(r"\x1b\[[0-9;]*m", "", text)


def heard(subject, body, **headers):
    return Heard(subject, headers, body, datetime(2024, 7, 1, tzinfo=UTC))


async def test_a_pipe_gets_each_chosen_message_once_as_json(bus, nats_url, tmp_path):
    chosen = ["jma.*.VTSE41", "--raw", "--dead", "--changes", "--drills", "-n", 4]
    with Running([*JMABUS, "tail", *chosen, "--nats-url", nats_url], tmp_path / "out") as running:
        await until(lambda: running.says("Watching"))
        await put_event(bus, tsunami_warning({"210": "warning"}))
        packed = gzip.compress("<津波\n/>".encode())
        await put(bus, "jma.raw.VTSE41", packed, **{"Content-Encoding": "gzip"})
        await until(lambda: running.says("津波"))
        await put(bus, "jma.drill.raw.VTSE41", b"<drill/>")
        await put(bus, "jma.dead.decoder", b"\xff\xfe", **{"Content-Encoding": "gzip"})
        await put_change(bus, "1310100")
        assert await asyncio.to_thread(running.process.wait, 40) == 0
        lines = [json.loads(line) for line in running.output.splitlines()[1:]]
    found = {each["subject"]: each.get("data") or each["data_base64"] for each in lines}
    assert found == {
        "jma.raw.VTSE41": "<津波\n/>",
        "jma.drill.raw.VTSE41": "<drill/>",
        "jma.dead.decoder": "//4=",
        "jma.change.warnings.13.1310100": change("1310100"),
    }
    assert [each["subject"] for each in lines if each["drill"]] == ["jma.drill.raw.VTSE41"]
    assert "Content-Encoding" not in lines[0]["headers"]


async def test_a_terminal_gets_columns_and_color_and_ctrl_c_is_quiet(bus, nats_url):
    command = [*JMABUS, "tail", "--drills", "--nats-url", nats_url]
    with Running(command, None, terminal=True) as running:
        await until(lambda: running.says("Watching"))
        await put_event(bus, tsunami_warning({"210": "warning"}))
        await put_event(bus, tsunami_warning({"220": "warning"}, status="訓練"))
        told = [
            {"action": "raised", "name": "大雨\x1b[2J警報", "from": "advisory", "to": "warning"}
        ]
        await put_change(bus, "1310100", changes=told)
        await until(lambda: running.says("宮城県") and running.says("町1"))
        running.process.send_signal(signal.SIGINT)
        assert await asyncio.to_thread(running.process.wait, 40) == 0
        lines = running.output.splitlines()[1:]
    assert len(lines) == 3
    real, drill, raised = (next(x for x in lines if word in x) for word in ("岩手", "宮城", "町1"))
    assert [RED_GROUND in line for line in (real, drill, raised)] == [True, False, True]
    assert plain(raised).endswith("町1 raised 大雨 [2J警報 (advisory -> warning)")
    starts = ((real, "津波警報"), (drill, "DRILL"), (raised, "町1"))
    assert len({cell_len(plain(line).partition(word)[0]) for line, word in starts}) == 1


def test_a_closed_pipe_ends_it_quietly_with_no_message_to_write(nats_url):
    command = [*JMABUS, "tail", "--nats-url", nats_url]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            process.stdout.close()
            assert process.wait(40) == 0
            assert len(process.stderr.readlines()) == 1
        finally:
            process.kill()


@pytest.mark.parametrize("subject", ["jma..event", "jma.>.event", "jma event", ""])
def test_a_malformed_subject_is_a_wrong_call(subject):
    result = CliRunner().invoke(tail, [subject, "--nats-url", "nats://127.0.0.1:0"])
    assert (result.exit_code, "is not like" in result.output) == (2, True)


def test_every_kind_of_message_has_a_line():
    beat = {"source": "feeds", "instance": "a", "sent_at": "2024-07-01T00:00:00Z", "domains": {}}
    beat |= {"interval_seconds": 10, "healthy": False, "detail": "no answer"}
    event = json.loads(msgspec.json.encode(jmacore.decode(tsunami_warning({}, headline="見出し"))))
    flare = json.dumps(event | {"type": "space.flare"}).encode()
    for message, words in [
        (heard("jma.heartbeat.feeds", json.dumps(beat).encode()), "unhealthy no answer"),
        (heard("jma.dead.decoder", b"", **{"Jma-Cause": "not%20XML"}), "not XML"),
        (heard("jma.raw.VTSE41", b"<a/>", **{"Jma-Name": "a.xml"}), "4 bytes a.xml"),
        (heard("jma.event.space.flare.all", flare), "見出し"),
        (heard("jma.event.a.b.c", b'{"type": "\xff"}'), "not readable"),
        (heard("jma.change.a.b", b"{\n}"), "not readable"),
        (heard("elsewhere", b""), "0 bytes"),
    ]:
        assert for_people(message, color=False).endswith(words)
        assert b"\n" not in as_json(message)


def test_patterns_match_as_in_nats():
    matching = ["a.b.c", "a.*.c", "a.>", ">", "a.b.>", "*.*.*"]
    others = ["a.b", "a.*", "a.b.c.>", "a.b.c.d", "b.>", "a.c.*"]
    assert [each for each in matching + others if subjects.matches(each, "a.b.c")] == matching
