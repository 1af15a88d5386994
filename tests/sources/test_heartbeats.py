import asyncio
import threading

import msgspec

from jma_receiver import intake
from jma_receiver.handover import Handover
from jma_receiver.intake import Arrival, Intake
from jma_receiver.passive import Deliveries
from jma_receiver.source import HEARTBEAT_SECONDS, Health, Pulse, Source
from jmacore.heartbeat import Heartbeat
from tests.sources.harness import unique
from tests.support.waiting import PATIENCE, until


class Handed(Source):
    name = "push"

    def __init__(self, deliveries):
        self.deliveries = deliveries

    async def run(self):
        raise NotImplementedError

    def health(self):
        return Health(self.deliveries.coverage(), note="starting")


async def deliver(bus, deliveries, code="VXSE53"):
    deliveries.record(await Intake(bus).accept(Arrival(unique(code), "push")))


def test_three_missed_beats_take_under_ten_seconds():
    assert 3 * HEARTBEAT_SECONDS < 10


async def test_beats_go_on_while_a_large_telegram_is_parsed(bus, monkeypatch):
    deliveries, parsed, read = Deliveries(["tsunami"]), threading.Event(), intake._read
    await deliver(bus, deliveries)
    monkeypatch.setattr(intake, "_read", lambda arrival: parsed.wait(PATIENCE) and read(arrival))
    heard = await bus.nats.subscribe("jma.heartbeat.push")
    large = Arrival(unique("VPWS50", "<Item>1</Item>" * 50_000), "push")
    taking = asyncio.create_task(Intake(bus).accept(large))
    beating = asyncio.create_task(Pulse(bus, Handed(deliveries), 0.02).keep_beating())
    try:
        *_, last = [await heard.next_msg(PATIENCE) for _ in range(3)]
        assert not taking.done()
    finally:
        parsed.set()
        beating.cancel()
    await taking
    beat = msgspec.json.decode(last.data, type=Heartbeat)
    assert (beat.healthy, beat.detail) == (True, "starting")
    assert beat.domains["tsunami"].since == deliveries.coverage()["tsunami"].since is not None


async def test_deliveries_cover_declared_domains_from_the_start_of_their_run(bus):
    deliveries = Deliveries(["tsunami"])
    assert deliveries.coverage()["tsunami"].since is None
    await deliver(bus, deliveries)
    first = deliveries.coverage()["tsunami"].as_of
    await deliver(bus, deliveries)
    assert {name: each.since for name, each in deliveries.coverage().items()} == {
        "tsunami": first,
        "quake": None,
    }


async def test_a_silence_ends_the_run(bus):
    deliveries = Deliveries(["tsunami"], quiet_seconds=0.05)
    await deliver(bus, deliveries)
    await until(lambda: not deliveries.coverage()["tsunami"].fresh)
    await deliver(bus, deliveries)
    coverage = deliveries.coverage()["tsunami"]
    assert coverage.since == coverage.as_of


async def test_a_run_goes_on_through_a_restart(bus):
    before, after = Deliveries(["tsunami"]), Deliveries(["tsunami"])
    sharing = [
        asyncio.create_task(each.keep_sharing(Handover(bus, "push"))) for each in (before, after)
    ]
    await deliver(bus, before)
    await until(lambda: bus.seen.get("push.run.tsunami"))
    await deliver(bus, after)
    await until(lambda: after.coverage()["tsunami"].since == before.coverage()["tsunami"].since)
    for task in sharing:
        task.cancel()
