"""A connection leaves a server that has lost its peers, and no other."""

import asyncio
import contextlib
import logging
import time

import pytest
from nats.js.errors import APIError

import jmacore
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.subjects import EVENT_STREAM
from tests.client.support import collecting, headlines, put_headline
from tests.partitions.trio import NAMES, Trio, leader_of, server_of
from tests.support.waiting import until


@pytest.fixture(scope="module")
def trio(tmp_path_factory):
    with Trio(tmp_path_factory.mktemp("trio")) as trio:
        yield trio
        assert trio.violations() == []


@contextlib.asynccontextmanager
async def attached(server, open_one):
    """A client of a list of servers picks one by chance."""
    while True:
        async with open_one() as client:
            if server_of(client.nats) == server:
                yield client
                return


def as_user(user, url):
    return jmacore.connect(url, user=user, password=user, wait=30)


async def announce(bus, headline):
    async def is_stored():
        with contextlib.suppress(*PASSING_FAULTS):
            return await put_headline(bus, headline)

    await until(is_stored, "the stream to take it")


def others(server):
    return [name for name in NAMES if name != server]


@pytest.mark.parametrize("role", ["follower", pytest.param("leader", marks=pytest.mark.slow)])
async def test_each_kind_of_client_leaves_a_server_with_no_peers(trio, role, caplog):
    async with contextlib.AsyncExitStack() as stack:
        enter = stack.enter_async_context
        async with trio.bus() as bus:
            leader = await leader_of(bus, EVENT_STREAM)
        lost = leader if role == "leader" else others(leader)[0]
        sound = others(lost)[0]
        bystander = await enter(trio.bus(trio.one_name(sound, *NAMES).url))
        service = await enter(attached(lost, trio.bus))
        # The one name leads back to the lost server more often than not.
        front = [lost, lost, sound, lost]
        listed = await enter(attached(lost, lambda: as_user("team", trio.url)))
        named = await enter(as_user("team", trio.one_name(*front).url))
        listener = await enter(as_user("listener", trio.one_name(*front).url))
        plain = []

        async def hear(message):
            plain.append(jmacore.read_event(message.data))

        await listener.nats.subscribe("jma.event.tsunami.>", cb=hear)
        heard = [
            await enter(collecting(listed.events(name=f"granted-{role}"))),
            await enter(collecting(named.events())),
            await enter(collecting(named.events(durable=role))),
        ]
        await announce(bystander, "before")
        await until(lambda: all([*heard, plain]))
        await until(lambda: listener.nats.has_standby)
        movers = [each.nats for each in (service, listed, named, listener)]

        with caplog.at_level(logging.WARNING, "jmacore"), trio.parted(lost):
            await announce(bystander, "during")
            await until(lambda: all(server_of(each) in others(lost) for each in movers), "moves")
            await announce(service, "after")
            await until(lambda: all(len(set(headlines(each))) == 3 for each in [*heard, plain]))

        for each in [*heard[:2], plain]:
            # A publisher that has no answer sends again.
            assert list(dict.fromkeys(headlines(each))) == ["before", "during", "after"]
        assert headlines(heard[0]) == headlines(heard[1])
        assert sorted(headlines(heard[2])) == sorted(headlines(heard[0]))
        assert headlines(plain).count("before") == 1
        assert [each.moves["no-peers"] for each in movers] == [1] * 4
        assert bystander.nats.moves["no-peers"] == 0
        told = [each for each in caplog.messages if each.startswith(f"leaving NATS server {lost}")]
        assert sum("no-peers" in each for each in told) == 4


@pytest.mark.slow
async def test_a_subscriber_that_starts_on_a_server_with_no_peers_goes_to_another(trio):
    async with trio.bus() as bus:
        leader = await leader_of(bus, EVENT_STREAM)
    lost = others(leader)[0]
    with trio.parted(lost):
        async with (
            trio.bus(trio.one_name(lost, leader).url) as service,
            as_user("team", trio.one_name(lost, leader).url) as team,
            collecting(team.events()) as events,
        ):
            await announce(service, "late")
            await until(lambda: events)
            assert server_of(team.nats) == server_of(service.nats) == leader


@pytest.mark.slow
async def test_nobody_moves_in_an_election(trio):
    async with trio.bus() as bus:
        leader = await leader_of(bus, EVENT_STREAM)
    one, other = others(leader)
    async with (
        trio.bus(trio.one_name(one, other, leader).url) as service,
        as_user("team", trio.one_name(other, leader, one).url) as team,
        collecting(team.events()) as events,
    ):
        trio.servers[leader].kill()
        try:
            await announce(service, "elected")
            await until(lambda: events)
        finally:
            trio.servers[leader].start()
        assert await leader_of(service, EVENT_STREAM) != leader
        assert [each.nats.stats["reconnects"] for each in (service, team)] == [0, 0]


@pytest.mark.slow
async def test_nobody_moves_while_every_server_is_unwell(trio):
    front = trio.one_name(*NAMES)
    async with trio.bus(front.url) as service:
        leader = await leader_of(service, EVENT_STREAM)
        async with trio.bus(trio.servers[leader].url) as observer:

            async def has_stepped_down():
                try:
                    return not (await observer.js.stream_info(EVENT_STREAM)).cluster.leader
                except APIError:
                    return True
                except PASSING_FAULTS:
                    return False

            began = time.monotonic()
            with trio.parted(*NAMES):
                await until(has_stepped_down)
                await until(lambda: front.accepted > len(NAMES), "a question to every server")
                assert service.nats.stats["reconnects"] == 0
                # How long NATS takes to step down is chance, so the limit is a rate: a second
                # server is kept for 2.5 s, and the name may first lead back to the client's own.
                second_servers = 1 + (time.monotonic() - began) // 2.5
                assert front.accepted <= 1 + 2 * second_servers


@pytest.mark.slow
async def test_nobody_moves_on_a_busy_bus(trio):
    """The client's own line is so full that each answer is seconds late. A second one is not."""
    front = trio.one_name(*NAMES)
    async with trio.bus(front.url) as service, trio.bus(trio.servers["a"].url) as sender:
        await leader_of(service, EVENT_STREAM)
        flood = await service.nats.subscribe("flood")
        await service.js.account_info()
        front.bytes_per_second = 100_000
        for _ in range(2):
            await sender.nats.publish("flood", bytes(350_000))
        for _ in range(2):
            await flood.next_msg(30)
        await asyncio.wait_for(service.nats.flush(), 30)
        assert service.nats.stats["reconnects"] == 0
