"""A connection comes back, however it was lost. On uvloop too, which the services run on."""

import asyncio

import pytest

import jmacore
from jmacore.bus.line import Line
from jmacore.bus.scout import Scout
from tests.support.nats_server import LocalServer
from tests.support.waiting import until


@pytest.fixture(params=["asyncio", "uvloop"])
def run(request):
    with asyncio.Runner(loop_factory=pytest.importorskip(request.param).new_event_loop) as runner:
        yield runner.run


async def assert_returns(server, kills):
    async with jmacore.connect(server.url) as client:
        nats = client.nats
        heard = await nats.subscribe("echo")
        for count in range(1, kills + 1):
            server.kill()
            await until(lambda: not nats.is_connected, "the loss")
            await asyncio.to_thread(server.start)
            await until(lambda: nats.is_connected, "the return")
            await nats.publish("echo", bytes([count]))
            assert (await heard.next_msg(10)).data == bytes([count])


def test_it_returns_each_time_that_its_server_is_killed(run, tmp_path):
    with LocalServer(tmp_path) as server:
        run(assert_returns(server, kills=3))


@pytest.mark.parametrize("fault", [RuntimeError, PermissionError])
def test_it_returns_after_a_fault_that_nats_py_gives_up_on(run, tmp_path, monkeypatch, fault):
    """uvloop raises the first for a write to a closed socket, and a firewall the second."""
    greet, greetings = Line._process_connect_init, []

    async def fail_the_second(self):
        greetings.append(self)
        if len(greetings) == 2:
            raise fault
        await greet(self)

    monkeypatch.setattr(Line, "_process_connect_init", fail_the_second)
    with LocalServer(tmp_path) as server:
        run(assert_returns(server, kills=1))
    assert len(greetings) > 2


async def test_a_fault_in_the_watch_is_logged_once_and_ends_nothing(nats_url, monkeypatch, caplog):
    rounds = []

    async def fail(_):
        rounds.append(None)
        raise KeyError("unforeseen")

    monkeypatch.setattr(Scout, "finds_better", fail)
    async with jmacore.connect(nats_url):
        await until(lambda: len(rounds) >= 2)
    assert sum("unforeseen" in each for each in caplog.messages) == 1
