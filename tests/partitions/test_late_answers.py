"""A server that has just been cut off may answer for a stream, with its end as it last knew it.

Which server answers first cannot be chosen, so most of these repeat the real answer of an earlier
moment.
"""

from datetime import UTC, datetime

import pytest
from nats.js import JetStreamContext
from nats.js.api import ClusterInfo, PeerInfo

import jmacore
from jma_runtime.pipeline.dead_letters import bury
from jma_runtime.store.removing import trim_changes
from jma_runtime.trust.letters import Letters
from jma_runtime.trust.lookout import MIRROR, Lookout
from jmacore.bus.losses import Survey
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored, get_stored
from jmacore.subjects import CHANGE_STREAM, DEAD_STREAM, EVENT_STREAM
from tests.client.support import collecting, headlines, put_headline
from tests.partitions.trio import Trio, leader_of
from tests.support.waiting import until

_UNSEEN = [PeerInfo(name, active=8 * 10**9) for name in "bc"]
CUT_OFF = {
    "leader": ClusterInfo(leader="a", name="c", replicas=_UNSEEN),
    "follower": ClusterInfo(name="c"),
}


def answer_once(monkeypatch, late):
    """Gives a list that is empty once it has been answered."""
    waiting, ask = [late], JetStreamContext.stream_info

    async def stream_info(js, name, *more):
        is_due = waiting and name == late.config.name
        return waiting.pop() if is_due else await ask(js, name, *more)

    monkeypatch.setattr(JetStreamContext, "stream_info", stream_info)
    return waiting


@pytest.mark.parametrize("role", CUT_OFF)
async def test_a_subscriber_does_not_take_it_for_another_store(bus, nats_url, monkeypatch, role):
    late = (await bus.js.stream_info(EVENT_STREAM)).evolve(cluster=CUT_OFF[role])
    async with jmacore.connect(nats_url) as team, collecting(team.events()) as events:
        await put_headline(bus, "before")
        await until(lambda: events)
        waiting = answer_once(monkeypatch, late)
        await team.nats.force_reconnect()
        await until(lambda: not waiting)
        await put_headline(bus, "after")
        await until(lambda: headlines(events) == ["before", "after"], patience=15)


async def test_a_reader_is_not_in_step_by_it(bus, monkeypatch):
    late = (await bus.js.stream_info(CHANGE_STREAM)).evolve(cluster=CUT_OFF["leader"])
    lookout = Lookout(bus, ["tsunami"], position=lambda: 0)
    answer_once(monkeypatch, late)
    await lookout.look()
    assert lookout.paces[MIRROR].in_step_at is None
    await lookout.look()
    assert lookout.paces[MIRROR].in_step_at


async def test_a_dead_letter_is_not_overlooked_by_it(bus, monkeypatch):
    late = (await bus.js.stream_info(DEAD_STREAM)).evolve(cluster=CUT_OFF["leader"])
    await bury(bus, "decoder", Stored("jma.raw.VTSE41", 1, {}, b"<Report"), "it is cut short")
    letters = Letters(bus)
    answer_once(monkeypatch, late)
    with pytest.raises(TimeoutError):
        await letters.refresh()
    await letters.refresh()
    assert len(letters.gaps) == 1


async def test_a_backlog_does_not_end_early_by_it(bus, monkeypatch):
    await put_headline(bus, "first")
    late = (await bus.js.stream_info(EVENT_STREAM)).evolve(cluster=CUT_OFF["leader"])
    await put_headline(bus, "second")
    answer_once(monkeypatch, late)
    with pytest.raises(TimeoutError):
        await Reader(bus.nats, EVENT_STREAM).open()
    async with Reader(bus.nats, EVENT_STREAM) as reader:
        assert len([each async for each in reader.backlog()]) == 2


async def test_a_keys_last_change_is_not_trimmed_by_it(bus, monkeypatch):
    """Its count still has the change that another replica has trimmed since."""
    subject = "jma.change.tsunami.current"
    first, last = [(await bus.js.publish(subject, b"{}")).seq for _ in range(2)]
    late = await bus.js.stream_info(CHANGE_STREAM, "jma.change.tsunami.>")
    await bus.js.delete_msg(CHANGE_STREAM, first)
    waiting, ask = [late.evolve(cluster=CUT_OFF["leader"])], JetStreamContext.stream_info

    async def stream_info(js, name, subjects=None):
        return waiting.pop() if waiting and subjects else await ask(js, name, subjects)

    monkeypatch.setattr(JetStreamContext, "stream_info", stream_info)
    with pytest.raises(TimeoutError):
        await trim_changes(bus, "tsunami", datetime.now(UTC))
    assert (await get_stored(bus.js, CHANGE_STREAM, subject)).sequence == last


@pytest.mark.slow
async def test_a_real_leader_that_is_cut_off_gives_no_survey(tmp_path):
    with Trio(tmp_path) as trio:
        async with trio.bus() as bus:
            leader = await leader_of(bus, EVENT_STREAM)
        async with trio.bus(trio.servers[leader].url) as bus:
            assert (await Survey.take(bus.nats, EVENT_STREAM)).state.last_seq == 0

            async def answers_alone():
                cluster = (await bus.js.stream_info(EVENT_STREAM)).cluster
                return cluster.leader and all(each.active > 3e9 for each in cluster.replicas)

            with trio.parted(leader):
                await until(answers_alone)
                with pytest.raises(TimeoutError):
                    await Survey.take(bus.nats, EVENT_STREAM)
