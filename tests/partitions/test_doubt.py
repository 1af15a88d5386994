"""What the API says while a part of the bus is silently cut off."""

import asyncio
import contextlib
import itertools
import time
from types import SimpleNamespace

import pytest

from jma_api.service import Api, ApiSettings
from jma_decoder.service import Decoder
from jma_projector.service import Projector
from jma_receiver.passive import Deliveries
from jma_receiver.service import Receiver
from jma_receiver.sources.push import PushSource
from jmacore.catalog import DOMAINS
from tests.deploy.traffic import now
from tests.partitions.wires import Wires
from tests.support import seismic
from tests.support.nats_server import LocalServer
from tests.support.pipeline import hosted
from tests.support.telegrams import telegram
from tests.support.waiting import until

URGENT = ["eew", "tsunami", "quake"]
GENERAL = [domain for domain in DOMAINS if domain not in URGENT]
ROUTES = ["/v1/eew", "/v1/tsunami", "/v1/quakes"]
PROMISED_SECONDS = 10

_PARTS = {
    "receiver": lambda bus: [Receiver(bus, [PushSource(bus, "t", Deliveries(DOMAINS))])],
    "urgent": lambda bus: [Decoder(bus, URGENT), Projector(bus, URGENT)],
    "general": lambda bus: [Decoder(bus, GENERAL), Projector(bus, GENERAL)],
    "api": lambda bus: [Api(bus, ApiSettings())],
}


@contextlib.asynccontextmanager
async def wired(folder):
    """Each part on a wire of its own, with a warning in force and every urgent view fresh."""
    async with contextlib.AsyncExitStack() as stack:
        server = stack.enter_context(LocalServer(folder))
        wires = stack.enter_context(Wires())
        rig = SimpleNamespace(wires={name: wires.to(server.port) for name in _PARTS})
        for name, build in _PARTS.items():
            part = hosted(rig.wires[name].url, build, clock="wall")
            setattr(rig, name, await stack.enter_async_context(part))
        for wire in rig.wires.values():
            stack.callback(wire.heal)
        xml, token = wave("advisory", seconds=-60), {"Authorization": "Bearer t"}
        (await rig.receiver.http.post("/v1/ingest", content=xml, headers=token)).raise_for_status()
        await rig.receiver.settle()
        await until(lambda: are_fresh(rig), "fresh views")
        yield rig


def wave(class_, **shift):
    return seismic.tsunami_warning({"210": class_}, sent=now(**shift))


async def doubts(rig):
    return [(await rig.api.get(route))["stale"] for route in ROUTES]


async def are_fresh(rig):
    await asyncio.sleep(0.1)
    return not any(await doubts(rig))


async def class_shown(rig):
    return (await rig.api.get("/v1/tsunami"))["data"]["coasts"][0]["class"]


async def assert_doubted_in_time(rig, cut_at):
    """A slow machine only delays the question, so this asserts no speed."""
    await asyncio.sleep(cut_at + PROMISED_SECONDS - time.monotonic())
    assert await doubts(rig) == [True] * 3


async def assert_recovers(rig, class_):
    for wire in rig.wires.values():
        wire.heal()
    await until(lambda: are_fresh(rig), "fresh views")
    assert await class_shown(rig) == class_


@pytest.mark.slow
@pytest.mark.parametrize("part", ["api", "urgent", "receiver"])
async def test_urgent_views_are_stale_within_ten_seconds_of_a_cut(tmp_path, part):
    async with wired(tmp_path) as rig:
        rig.wires[part].cut()
        cut_at = time.monotonic()
        await rig.general.offer(wave("major-warning"), source="push")
        await assert_doubted_in_time(rig, cut_at)
        await assert_recovers(rig, "major-warning")
        assert getattr(rig, part).bus.nats.moves == {"silent": 1}
        counted = (await rig.api.http.get("/metrics")).text
        assert 'jmabus_nats_moves_total{reason="silent"} 0.0' not in counted
        assert 'jmabus_nats_moves_total{reason="silent"}' in counted


async def test_with_all_of_nats_away_the_api_serves_what_it_last_knew(tmp_path):
    async with wired(tmp_path) as rig:
        for wire in rig.wires.values():
            wire.cut()
        await assert_doubted_in_time(rig, time.monotonic())
        await until(lambda: not rig.api.bus.is_up)
        assert (await rig.api.http.get("/readyz")).status_code == 503
        assert (await rig.api.http.get("/servez")).status_code == 200
        assert await class_shown(rig) == "advisory"
        await assert_recovers(rig, "advisory")


@pytest.mark.slow
async def test_a_flood_of_forecasts_leaves_the_urgent_views_fresh(tmp_path):
    """The forecasts' lanes are held back, so they fall further behind than any flood would put
    them."""
    async with wired(tmp_path) as rig:
        rig.wires["general"].bytes_per_second = 20_000
        end = time.monotonic() + PROMISED_SECONDS + 3
        for batch in itertools.takewhile(lambda _: time.monotonic() < end, itertools.count()):
            flood = [telegram("VPFD51", "", sent=now(), headline=f"{batch}.{n}") for n in range(20)]
            await rig.receiver.offer(*flood, source="push")
            assert await are_fresh(rig)
        lane = await rig.api.bus.js.consumer_info("JMA_RAW", "decoder-forecast")
        rig.wires["general"].bytes_per_second = None
        assert lane.num_pending > 100
        assert not any(getattr(rig, part).bus.nats.moves for part in _PARTS)
