"""No amount of routine telegrams keeps a warning from its view."""

import pytest

from jma_archiver.archive import Keeping
from jma_archiver.service import Archiver
from jma_decoder.service import Decoder
from jma_notifier.service import Notifier
from jma_projector.service import Projector
from jma_receiver.intake import RefusedError
from jma_runtime.store import reserve, shedding
from jma_runtime.store.streams import META_STREAM, SEEN_STREAM, STATE_STREAM
from jmacore.subjects import CHANGE_STREAM, EVENT_STREAM, RAW_STREAM
from tests.notifier.endpoints import Listener
from tests.store.filling import (
    TOWN,
    forecast,
    held_in,
    insist,
    share_used,
    small_store,
    three_warnings,
)
from tests.support.pipeline import hosted, pipeline
from tests.support.waiting import until

WARNED = ["tsunami", "eew", "weather"]


@pytest.fixture(autouse=True)
def unthrottled_log():
    reserve._complained.clear()


async def warnings_reach_their_views(suite):
    await suite.offer(*three_warnings())

    async def views_changed():
        changed = {subject.split(".")[2] for _, subject in await held_in(suite.bus, CHANGE_STREAM)}
        return changed >= {"tsunami", "eew", "warnings"}

    await until(views_changed, "the three warnings")


async def offer_until_refused(suite):
    for number in range(200):
        try:
            await suite.offer(forecast(number))
        except RefusedError as error:
            return number, str(error)
    pytest.fail("no routine telegram was refused")


@pytest.mark.slow
async def test_after_ten_times_the_store_in_forecasts_three_warnings_pass(nats_url, tmp_path):
    megabytes, archive = 2, tmp_path / "archive"
    async with (
        small_store(nats_url, megabytes),
        Listener() as endpoint,
        pipeline(
            nats_url,
            [*WARNED, "forecast"],
            more=lambda bus: [Archiver(bus, archive), Notifier(bus, [endpoint.webhook()])],
        ) as suite,
    ):
        sent = [
            await insist(suite, forecast(n, 100)) for n in range(10 * megabytes * 2**20 // 10**5)
        ]
        sent += await suite.send(*three_warnings())

        assert (await suite.get("/v1/tsunami"))["data"]
        assert (await suite.get("/v1/eew"))["data"]
        (warning,) = (await suite.get(f"/v1/warnings/{TOWN}"))["data"]["warnings"]
        assert warning["code"] == "03"

        def hazards_told():
            return {each["data"].get("alert", {}).get("hazard") for each in endpoint.read}

        await until(lambda: hazards_told() >= {"tsunami", "eew", "rain"}, "the webhook")
    archived = {path.stem.rpartition("_")[2] for path in archive.rglob("*.xml")}
    assert archived == {receipt.telegram.id for receipt in sent}


@pytest.mark.parametrize(
    ("stalled", "stream", "cure"),
    [("decoder", RAW_STREAM, "every decoder"), ("projector", EVENT_STREAM, "every projector")],
)
async def test_behind_a_stalled_lane_routine_is_refused_and_nothing_is_shed(
    nats_url, caplog, stalled, stream, cure
):
    def build(bus):
        decoded = WARNED if stalled == "decoder" else [*WARNED, "forecast"]
        return [Decoder(bus, decoded), Projector(bus, WARNED)]

    async with small_store(nats_url, 1), hosted(nats_url, build, domains=WARNED) as suite:
        number = 0
        while not any(stream in record.getMessage() for record in caplog.records):
            assert number < 100
            await insist_or_note(suite, forecast(number), caplog, stream)
            number += 1
        await warnings_reach_their_views(suite)

        waiting = [each for each in await held_in(suite.bus, stream) if is_forecast(each[1])]
        assert [sequence for sequence, _ in waiting] == list(range(1, len(waiting) + 1))
        assert 0.75 < await share_used(suite.bus, stream) < 1
    said = next(each.getMessage() for each in caplog.records if stream in each.getMessage())
    assert "routine telegrams are refused" in said
    assert cure in said


def is_forecast(subject):
    return "VPFD51" in subject or ".forecast." in subject


async def insist_or_note(suite, xml, caplog, stream):
    async def is_taken_or_refused_by_it():
        try:
            return await suite.offer(xml)
        except RefusedError as error:
            return stream in str(error)

    await until(is_taken_or_refused_by_it)


@pytest.mark.parametrize(
    ("stream", "subject"),
    [
        (CHANGE_STREAM, "jma.change.other.{}"),
        (STATE_STREAM, "$KV.jma_state.other.{}"),
        (META_STREAM, "$KV.jma_meta.other.{}"),
        (SEEN_STREAM, "$KV.jma_seen.other.{}"),
    ],
)
async def test_each_stream_on_the_way_keeps_a_reserve(nats_url, stream, subject, monkeypatch):
    monkeypatch.setattr(shedding, "_STREAMS", ())
    async with small_store(nats_url, 8) as bus:
        limit = (await bus.js.stream_info(stream)).config.max_bytes
        for number in range(17):
            await bus.js.publish(subject.format(number), b"x" * (limit // 20 - 60))

        def build(bus):
            return [Decoder(bus, WARNED), Projector(bus, WARNED)]

        async with hosted(nats_url, build, domains=WARNED) as suite:
            with pytest.raises(RefusedError, match=f"{stream} is 8.% full .* raise --store-gb"):
                await suite.offer(forecast(0))
            await warnings_reach_their_views(suite)


async def test_a_full_archive_stops_no_warning(nats_url, tmp_path):
    archive, domains = tmp_path / "archive", [*WARNED, "forecast"]

    def build(bus):
        archiver = Archiver(bus, archive, Keeping(leave_free=2**60))
        return [Decoder(bus, domains), Projector(bus, domains), archiver]

    async with small_store(nats_url, 1), hosted(nats_url, build, domains=domains) as suite:
        taken, refusal = await offer_until_refused(suite)
        await warnings_reach_their_views(suite)
        assert len(await held_in(suite.bus, RAW_STREAM)) == taken + 3
    assert "routine telegrams are refused" in refusal
    assert "that the archive has room" in refusal
    assert list(archive.rglob("*.xml")) == []
