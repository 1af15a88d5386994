"""A server that has just been cut off may answer for a stream, with its end as it last knew it.

Which server answers first cannot be chosen, so the real answer of an earlier moment is repeated.
"""

import pytest
from nats.js import JetStreamContext
from nats.js.api import ClusterInfo, PeerInfo

import jmacore
from jma_runtime.trust.lookout import MIRROR, Lookout
from jmacore.subjects import CHANGE_STREAM, EVENT_STREAM
from tests.client.support import collecting, headlines, put_headline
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
