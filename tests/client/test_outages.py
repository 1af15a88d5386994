import asyncio
import shutil
import time

import pytest

import jmacore
from jmacore.bus import connection, durable, pull
from tests.client.support import (
    collecting,
    headlines,
    open_store,
    put_change,
    put_headline,
    take,
)
from tests.partitions.wires import Wires
from tests.support.nats_server import LocalServer
from tests.support.waiting import until

TOWN = "1310100"


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(pull, "_REQUEST_SECONDS", 0.3)
    monkeypatch.setattr(pull, "_SILENCE_SECONDS", 0.6)
    monkeypatch.setattr(durable, "ACK_WAIT_SECONDS", 1)


@pytest.mark.parametrize("end", [LocalServer.stop, LocalServer.kill])
async def test_a_restart_of_nats_loses_and_repeats_nothing(tmp_path, end):
    async def publish(numbers):
        async with open_store(server.url) as bus:
            for number in numbers:
                await put_headline(bus, number)
                await put_change(bus, TOWN, number)

    with LocalServer(tmp_path) as server:
        await publish([])
        async with (
            jmacore.connect(server.url) as client,
            collecting(client.events()) as events,
            collecting(client.events(durable="team")) as held_events,
            collecting(client.changes(name="granted")) as changes,
            collecting(client.changes(durable="team")) as held_changes,
            collecting(client.follow("warnings")) as followed,
        ):
            await until(lambda: followed)
            await publish(range(1, 11))
            end(server)
            server.start()
            await publish(range(11, 21))
            lists = (events, held_events, changes, held_changes)
            await until(lambda: min(len(followed) - 1, *map(len, lists)) >= 20)
    numbers = list(range(1, 21))
    assert list(map(int, headlines(events))) == numbers
    assert sorted(map(int, headlines(held_events))) == numbers
    for heard in (changes, held_changes, followed[1:]):
        assert [change.revision for change in heard] == numbers


async def test_another_store_ends_the_loop_in_place_of_skipping_in_silence(tmp_path):
    with LocalServer(tmp_path) as server:
        async with open_store(server.url) as bus:
            await put_headline(bus, "old")
        async with jmacore.connect(server.url) as client:
            subscriptions = [client.events(), client.changes(), client.changes(durable="team")]
            for each in subscriptions:
                await each.open()
            loops = [asyncio.create_task(take(each, 1)) for each in subscriptions]
            server.kill()
            shutil.rmtree(server.store)
            server.start()
            async with open_store(server.url):
                ends = await asyncio.gather(*loops, return_exceptions=True)
    assert [type(end) for end in ends] == [jmacore.PositionError] * 3


@pytest.fixture
def wire(tmp_path, monkeypatch):
    """To a single server. Only the connection's own watch can notice a cut in time."""
    monkeypatch.setattr(connection, "_ROUND_SECONDS", 0.1)
    with LocalServer(tmp_path) as server, Wires() as wires:
        wire = wires.to(server.port)
        wire.server = server
        yield wire


@pytest.mark.parametrize("cut", [{}, {"up": False}, {"down": False}], ids=["both", "down", "up"])
async def test_a_silent_server_is_left_for_the_next_in_the_list(wire, cut, caplog, monkeypatch):
    monkeypatch.setattr(connection, "_SILENCE_SECONDS", 1.2)
    monkeypatch.setattr(connection.random, "sample", lambda urls, _: urls)
    async with (
        open_store(wire.server.url) as bus,
        jmacore.connect(f"{wire.url},{wire.server.url}") as client,
        collecting(client.events()) as events,
    ):
        wire.cut(**cut)
        await until(lambda: client.nats.stats["reconnects"])
        await put_headline(bus, "through")
        await until(lambda: events)
        assert client.nats.connected_url.port == wire.server.port
        assert client.nats.moves == {"silent": 1}
    assert any("(silent): it has sent nothing" in line for line in caplog.messages)


async def test_a_stall_of_the_client_itself_is_no_silence(wire, monkeypatch):
    monkeypatch.setattr(connection, "_SILENCE_SECONDS", 1.2)
    async with jmacore.connect(wire.url) as client:
        wire.cut()
        await until(lambda: client.nats._pongs)
        time.sleep(1.5)  # noqa: ASYNC251
        wire.heal()
        await client.nats.flush()
        assert not client.nats.moves


async def test_a_single_server_is_never_compared_with_another(wire):
    async with open_store(wire.url) as bus, jmacore.connect(wire.url) as client:
        await client.nats.subscribe("jma.>")
        await bus.js.delete_stream("JMA_DEAD")
        pongs = client.nats._pongs_received
        await until(lambda: client.nats._pongs_received > pongs + 5)
        assert wire.accepted == 2
        wire.server.kill()
        await until(lambda: client.nats.moves)
        assert client.nats.moves == {"closed": 1}
