"""`jmabus up`, as its user meets it."""

import json
import signal
import socket
import subprocess

import pytest

from tests.support import seismic
from tests.support.processes import Up, jmabus
from tests.support.waiting import free_port, is_listening, until, wait_for
from tests.support.watching import overheard

CONTRACT_HEADERS = {
    *("ce-specversion", "ce-id", "ce-source", "ce-type", "ce-time"),
    *("content-type", "traceparent", "Jma-Telegram-Id", "Nats-Msg-Id"),
}


def processes():
    """Each running process's parent and command, by its id."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,stat=,args="], text=True)
    rows = (line.split(None, 3) for line in listing.splitlines())
    return {int(row[0]): (int(row[1]), row[-1]) for row in rows if not row[2].startswith("Z")}


def children_of(up):
    return {pid: args for pid, (parent, args) in processes().items() if parent == up.process.pid}


async def test_a_telegram_goes_end_to_end_and_outlasts_a_kill_and_a_restart(tmp_path):
    xml = seismic.tsunami_warning({"210": "major-warning"}, heights={"210": "巨大"})
    good, bad = tmp_path / "warning.xml", tmp_path / "page.xml"
    good.write_bytes(b"VTSE41 RJTD 010300\r\n" + xml)
    bad.write_text("<html><title>404</title></html>")
    with Up(tmp_path, "--clock", "telegram") as up:
        async with overheard(up.nats_url, "jma.>") as heard:
            done = up.replay(bad, good, status=1)
            await until(lambda: any(".change." in message.subject for message in heard))
        assert "page.xml" in done.stderr
        assert "HTML" in done.stderr
        raw, event, change = (each for each in heard if ".heartbeat." not in each.subject)
        assert (raw.subject, raw.data) == ("jma.raw.VTSE41", xml)
        for message in (raw, event, change):
            assert message.headers.keys() >= CONTRACT_HEADERS
            assert message.headers["traceparent"][3:35] == raw.headers["traceparent"][3:35]
            assert message.headers["Jma-Telegram-Id"] == json.loads(done.stdout)["id"]
            assert message.headers["Jma-Source"] == "replay"
        before = up.get("/v1/tsunami")
        assert before["data"]["coasts"] == [json.loads(change.data)["state"]]
        assert before["data"]["coasts"][0]["max_height"]["text"] == "巨大"
        assert (before["stale"], before["mode"]) == (False, "replay")
        assert "jma.change.tsunami.210" in up.run("trace", "warning.xml").stdout
        assert (
            'jmabus_changes_total{process="urgent",view="tsunami"} 1'
            in up.http.get("/metrics").text
        )

        children = children_of(up)
        assert any("nats-server" in args for args in children.values())
        up.kill()
        wait_for(lambda: not children.keys() & processes().keys(), "every child to end")

        up.start()
        up.wait_until_ready()
        after = up.get("/v1/tsunami")
        assert (after["data"], after["position"]) == (before["data"], before["position"])
        assert up.push(xml).json()["duplicate"]
        children = children_of(up)
        up.process.send_signal(signal.SIGINT)
        assert up.process.wait(40) == 0
        assert not children.keys() & processes().keys()
        assert not is_listening(up.nats_port)
    assert "Traceback" not in up.log.read_text()


@pytest.mark.parametrize("flag", ["--http-port", "--nats-port"])
def test_a_port_in_use_gets_one_line(tmp_path, flag):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ports = {"--http-port": free_port(), "--nats-port": free_port(), flag: port}
        arguments = [word for pair in ports.items() for word in pair]
        (line,) = jmabus("up", "--data", tmp_path, *arguments, status=1).stderr.splitlines()
    assert f"port {port}" in line
    assert flag in line


def test_an_unreachable_nats_gets_one_line_without_its_password():
    url = f"nats://someone:hush@127.0.0.1:{free_port()}"
    done = jmabus(
        "decoder", "--domain", "eew", "--nats-wait", 0.3, env={"JMABUS_NATS_URL": url}, status=1
    )
    (line,) = done.stderr.splitlines()
    assert "jmabus up" in line
    assert "hush" not in line


def test_a_wrong_call_exits_with_2():
    assert "weather" in jmabus("projector", "--domain", "wether", status=2).stderr
