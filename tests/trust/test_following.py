"""`follow` knows how far it can be trusted, with no API running."""

import asyncio
import contextlib

import jmacore
from jma_decoder.service import Decoder
from jma_projector.service import Projector
from jma_receiver.intake import Arrival, Intake
from jma_receiver.passive import Deliveries
from jma_receiver.service import Receiver
from jma_receiver.sources.push import PushSource
from tests.support import seismic
from tests.support.pipeline import hosted
from tests.support.waiting import until

DOMAINS = ["tsunami"]


@contextlib.asynccontextmanager
async def turning(follower):
    async def turn():
        async for _ in follower:
            pass

    task = asyncio.create_task(turn())
    try:
        yield follower
    finally:
        await follower.close()
        await task


async def test_an_empty_snapshot_says_why_it_is_no_all_clear(nats_url):
    async with (
        hosted(nats_url, lambda bus: [Projector(bus, DOMAINS)], clock="wall"),
        jmacore.connect(nats_url) as bus,
    ):
        snapshot = await anext(aiter(bus.follow("tsunami")))
        assert (snapshot.entries, snapshot.stale) == ({}, True)
        assert snapshot.missing == ("view:tsunami",)
        town = await anext(aiter(bus.follow("warnings", keys="13101")))
        assert {"view:warnings", "phenomenon:rain"} <= set(town.missing)


async def test_it_follows_the_sources_the_gaps_and_silence(nats_url):
    def source(bus):
        return [Receiver(bus, [PushSource(bus, "t", Deliveries(DOMAINS))], 1)]

    def lanes(bus):
        return [Decoder(bus, DOMAINS), Projector(bus, DOMAINS)]

    warning = seismic.tsunami_warning({"210": "warning"})
    async with (
        hosted(nats_url, source, clock="wall") as receiver,
        jmacore.connect(nats_url) as bus,
        turning(bus.follow("tsunami")) as tsunami,
    ):
        async with hosted(nats_url, lanes, clock="wall"):
            headers = {"Authorization": "Bearer t"}
            await receiver.http.post("/v1/ingest", content=warning, headers=headers)
            await until(lambda: tsunami.entries and not tsunami.stale, "a fresh warning")
            await until(lambda: not tsunami.missing, "nothing to be missing")
            cut = Arrival(b"<?xml", "folder", "x_VTSE41_y.xml")
            await Intake(receiver.bus).give_up(cut, "it is cut short")
            assert await until(lambda: tsunami.missing, "the gap") == ["dead-letter:1"]
        await until(lambda: tsunami.stale, "silence to be noticed")
        assert list(tsunami.entries) == ["210"]
