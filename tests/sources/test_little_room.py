"""A nearly full store refuses routine telegrams. They wait, and no warning waits behind them."""

import contextlib

import pytest

from jma_receiver.passive import Deliveries
from jma_receiver.service import Receiver
from jma_receiver.sources.folder.settings import FolderSettings
from jma_receiver.sources.folder.source import FolderSource
from jma_receiver.sources.push import PushSource
from jmacore.subjects import EVENT_STREAM
from tests.sources.following import feeds, receiver
from tests.sources.harness import bodies, counter, dead_letters, running, unique
from tests.support.pipeline import hosted
from tests.support.waiting import until


@contextlib.asynccontextmanager
async def nearly_full(bus):
    config = (await bus.js.stream_info(EVENT_STREAM)).config
    await bus.js.publish("jma.event.other.telegram.filler", bytes(85_000))
    await bus.js.update_stream(config.evolve(max_bytes=100_000))
    yield
    await bus.js.update_stream(config)


@pytest.mark.parametrize("name", ["feeds", "dmdata", "folder"])
async def test_warnings_pass_what_is_refused(bus, jma, dmdata, tmp_path, name):
    (inbox := tmp_path / "inbox").mkdir()
    folder = FolderSettings(path=inbox, interval=0.02, settle_seconds=0.3)
    source = {
        "feeds": lambda: feeds(bus, jma),
        "dmdata": lambda: receiver(bus, dmdata),
        "folder": lambda: running(bus, lambda own: FolderSource(own, folder, Deliveries())),
    }[name]()

    def send(code, **envelope):
        xml = unique(code, **envelope)
        if name == "feeds":
            jma.publish("eqvol" if code == "VTSE41" else "extra", code, xml)
        elif name == "dmdata":
            dmdata.send(code, xml)
        else:
            (inbox / f"{hash(xml)}_{code}_.xml").write_bytes(xml)
        return xml

    refused = counter("jmabus_telegrams_received_total", source=name, outcome="refused")
    async with contextlib.AsyncExitStack() as stack:
        async with nearly_full(bus):
            running_source = await stack.enter_async_context(source)
            await until(lambda: name != "dmdata" or dmdata.live(), "the socket")
            routine = {send("VPFJ50") for _ in range(4)}
            routine |= {send("VTSE41", status="訓練") for _ in range(4)}
            await until(lambda: refused() >= 2, "refusals")
            warnings = {send(code) for code in ("VTSE41", "VPWW55", "VPFT50", "VFVO54")}
            assert set(await bodies(bus, 4)) == warnings
            assert "routine telegrams are refused" in running_source.health().fault
        assert set(await bodies(bus, 12)) == warnings | routine
    assert await dead_letters(bus, 0) == []


async def test_a_routine_push_that_is_refused_casts_no_doubt_on_warnings(bus, nats_url):
    source = PushSource(bus, "t", Deliveries(["tsunami"]))
    async with nearly_full(bus), hosted(nats_url, lambda _: [Receiver(bus, [source])]) as service:
        for code, status in (("VTSE41", 202), ("VPFJ50", 503)):
            answer = await service.http.post(
                "/v1/ingest", content=unique(code), headers={"Authorization": "Bearer t"}
            )
            assert answer.status_code == status
        health = source.health()
        bus.stopping.set()
    assert (health.domains["tsunami"].fresh, "routine" in health.fault) == (True, True)
