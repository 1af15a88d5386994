"""`as_of`, `stale` and `missing` follow the sources' heartbeats and the lanes' lag."""

from datetime import UTC, datetime

import pytest

from jma_api.service import Api, ApiSettings
from jma_decoder.service import Decoder
from jma_projector.service import Projector
from jma_receiver.passive import Deliveries
from jma_receiver.service import Receiver
from jma_receiver.sources.push import PushSource
from jma_receiver.sources.replay import Replay
from jma_runtime.bus import Bus, BusSettings
from jmacore import BusError
from jmacore.bus.connection import Address
from jmacore.subjects import DEAD_STREAM
from tests.support import seismic
from tests.support.pipeline import hosted, pipeline
from tests.support.waiting import until

DOMAINS = ["tsunami", "quake"]


def receiver(nats_url):
    return hosted(
        nats_url,
        lambda bus: [Receiver(bus, [PushSource(bus, "t", Deliveries(DOMAINS))], 0.2)],
        clock="wall",
    )


def decoder(nats_url, domain):
    return hosted(nats_url, lambda bus: [Decoder(bus, [domain])], clock="wall")


async def push(service, xml):
    response = await service.http.post(
        "/v1/ingest", content=xml, headers={"Authorization": "Bearer t"}
    )
    assert response.status_code == 202


@pytest.fixture
async def api(nats_url):
    def build(bus):
        return [
            Projector(bus, DOMAINS),
            Decoder(bus, ["quake"]),
            Api(bus, ApiSettings(stale_after=1.5)),
        ]

    async with hosted(nats_url, build, clock="wall") as service:
        yield service


async def turns(api, path, stale):
    async def answer():
        found = await api.get(path)
        return found if found["stale"] == stale else None

    return await until(answer, f"{path} to have stale={stale}")


async def test_a_stopped_receiver_turns_views_stale_and_a_new_one_turns_them_back(nats_url, api):
    silent = await api.get("/v1/quakes")
    assert (silent["stale"], silent["as_of"], silent["mode"]) == (True, None, "live")
    assert silent["missing"] == ["view:quakes"]
    started = datetime.now(UTC)
    async with receiver(nats_url) as source:
        await push(source, seismic.quake_flash({"220": "3"}))
        await turns(api, "/v1/quakes", False)
        assert (await api.get("/v1/eew"))["stale"], "no source carries early warnings"
    stopped = await turns(api, "/v1/quakes", True)
    assert started < datetime.fromisoformat(stopped["as_of"]) < datetime.now(UTC)
    assert (await api.get("/v1/status"))["sources"][0]["detail"] == "stopped"
    async with receiver(nats_url) as source:
        await push(source, seismic.quake_flash({"220": "4"}))
        assert (await turns(api, "/v1/quakes", False))["as_of"] > stopped["as_of"]


async def test_a_stuck_decoder_turns_its_own_views_stale_until_it_recovers(nats_url, api):
    async with receiver(nats_url) as source:
        async with decoder(nats_url, "tsunami"):
            await push(source, seismic.tsunami_warning({"210": "advisory"}))
            await turns(api, "/v1/tsunami", False)
        await push(source, seismic.tsunami_warning({"210": "warning"}, sent="2024-07-01T04:00:00Z"))
        await turns(api, "/v1/tsunami", True)
        await turns(api, "/v1/quakes", False)
        assert (await api.get("/v1/status"))["lanes"]["decoder-tsunami"]["backlog"] == 1
        async with decoder(nats_url, "tsunami"):
            recovered = await turns(api, "/v1/tsunami", False)
    assert [coast["class"] for coast in recovered["data"]["coasts"]] == ["warning"]


async def test_a_dead_letter_is_missing_from_its_own_domain_until_it_is_dealt_with(nats_url):
    async with pipeline(nats_url, DOMAINS) as suite:
        await suite.bus.js.publish("jma.drill.raw.VXSE53", b"<Report")
        await suite.settle()
        await suite.bus.js.publish("jma.raw.VTSE41", b"<Report")
        await suite.settle()
        assert "dead-letter:2" in (await suite.get("/v1/tsunami"))["missing"]
        assert (await suite.get("/v1/quakes"))["missing"] == ["view:quakes"]
        await suite.bus.js.delete_msg(DEAD_STREAM, 2)
        await suite.settle()
        assert (await suite.get("/v1/tsunami"))["missing"] == ["view:tsunami"]


async def test_push_that_is_declared_live_keeps_a_replay_out(nats_url):
    def build(bus):
        return [Receiver(bus, [PushSource(bus, "t", Deliveries(), live=True)])]

    async with hosted(nats_url, build, clock="wall") as source:
        with pytest.raises(BusError, match="--as-drill"):
            async with Replay(source.bus).playing():
                pass


async def test_a_live_store_refuses_the_telegrams_clock(nats_url):
    async with Bus(BusSettings(address=Address(url=nats_url), clock="telegram")) as bus:
        await bus.meta.claim_mode("live")
        with pytest.raises(BusError, match="--clock telegram is for replays"):
            await bus.meta.claim_clock()
