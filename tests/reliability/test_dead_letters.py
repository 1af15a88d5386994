import json
import shutil
import subprocess
import sys

import pytest
from nats.js.api import AckPolicy

from jma_archiver.service import Archiver
from jma_decoder import service as decoder
from jma_receiver.intake import Arrival, Intake
from jma_runtime.pipeline.dead_letters import list_dead_letters
from jma_runtime.pipeline.lanes import DECODER_LANES, LANES
from jmacore.bus.reader import consumer_config
from jmacore.bus.stored import get_stored
from jmacore.catalog import DOMAINS
from jmacore.subjects import CHANGE_STREAM, DEAD_STREAM, EVENT_STREAM, RAW_STREAM
from tests.reliability.in_process import command, lines, overhear, stages
from tests.reliability.outcome import ids_in, read_outcome
from tests.reliability.rig import ROOT
from tests.reliability.room import full
from tests.reliability.storm import TOKYO, rain
from tests.support import seismic
from tests.support.waiting import until


@pytest.fixture
async def suite(nats_url, tmp_path):
    def archiver(bus):
        return [Archiver(bus, tmp_path / "archive")]

    async with stages(nats_url, ["weather", "other"], more=archiver) as running:
        yield running


async def codes_in_force(suite):
    last = await get_stored(suite.bus.js, CHANGE_STREAM, f"jma.change.warnings.13.{TOKYO[0]}")
    return [warning["code"] for warning in json.loads(last.body)["state"]["warnings"]]


async def test_bad_messages_block_no_lane_and_can_be_listed_shown_and_dropped(suite):
    js, url = suite.bus.js, suite.nats_url
    await js.publish("jma.raw.VPWW55", b"<html>\xff")
    await js.publish("jma.raw.ZZZZ99", b"no gzip", headers={"Content-Encoding": "gzip"})
    await js.publish("jma.event.weather.warning.130000", b'{"type": 5}')

    await suite.send(rain(0, "03"))

    assert await codes_in_force(suite) == ["03"]
    letters = {
        (letter["stage"], letter["subject"]): letter
        for letter in lines(await command(url, "dead", "list"))
    }
    assert sorted(letters) == [
        ("archiver", "jma.raw.VPWW55"),
        ("archiver", "jma.raw.ZZZZ99"),
        ("decoder", "jma.raw.VPWW55"),
        ("decoder", "jma.raw.ZZZZ99"),
        ("projector", "jma.event.weather.warning.130000"),
    ]
    assert "gzip" in letters["decoder", "jma.raw.ZZZZ99"]["cause"]
    sequence = letters["decoder", "jma.raw.VPWW55"]["sequence"]
    assert (await command(url, "dead", "show", sequence)).stdout_bytes == b"<html>\xff"
    assert "failed again" in (await command(url, "dead", "retry", sequence, status=1)).stderr
    await command(url, "dead", "drop", status=2)
    await command(url, "dead", "drop", sequence)
    assert len(await list_dead_letters(suite.bus)) == 4
    await command(url, "dead", "show", sequence, status=1)
    await command(url, "dead", "drop", "--all")
    assert await list_dead_letters(suite.bus) == []


async def test_a_letter_is_retried_once_its_decoder_is_mended(suite, monkeypatch):
    with monkeypatch.context() as faulty:
        faulty.setattr(decoder, "decode", lambda *_, **__: 1 / 0)
        (receipt,) = await suite.send(rain(0, "03"))
    (letter,) = await list_dead_letters(suite.bus)
    assert letter.cause.startswith("ZeroDivisionError")

    await command(suite.nats_url, "dead", "retry", receipt.telegram.id[:8])
    await suite.settle()

    assert await codes_in_force(suite) == ["03"]
    assert await ids_in(suite.bus, EVENT_STREAM) == {receipt.telegram.id: 1}
    assert await list_dead_letters(suite.bus) == []


async def refusals(suite, consumer):
    """The negative acknowledgements that a lane sends."""
    heard = await overhear(suite.bus, f"$JS.ACK.*.{consumer}.>")
    return lambda: sum(message.data.startswith(b"-NAK") for message in heard)


@pytest.mark.parametrize(
    ("stream", "consumer"),
    [(EVENT_STREAM, "decoder-weather"), (CHANGE_STREAM, "projector-weather")],
)
async def test_a_full_stream_delays_a_telegram_and_buries_none(suite, tmp_path, stream, consumer):
    receipts = await suite.send(rain(0, "10"))
    count = await refusals(suite, consumer)

    async with full(suite.bus, stream):
        receipts += await suite.offer(rain(1, "03"))
        await until(lambda: count() >= 3)
    await suite.settle()

    assert await codes_in_force(suite) == ["03"]
    outcome = await read_outcome(suite.bus, None, tmp_path / "archive")
    assert outcome.faults({receipt.telegram.id for receipt in receipts}) == []


async def test_an_archive_that_cannot_be_written_delays_only_the_archiver(suite, tmp_path):
    archive = tmp_path / "archive"
    shutil.rmtree(archive)
    archive.write_text("in the way")
    count = await refusals(suite, "archiver")

    (receipt,) = await suite.offer(rain(0, "03"))
    await until(lambda: count() >= 2)
    await until(lambda: ids_in(suite.bus, CHANGE_STREAM))
    archive.unlink()
    await suite.settle()

    outcome = await read_outcome(suite.bus, None, archive)
    assert outcome.faults({receipt.telegram.id}) == []


async def test_a_bad_message_waits_for_room_among_the_dead_and_blocks_nothing(suite):
    await suite.bus.js.publish("jma.event.weather.warning.130000", b"first")
    await suite.settle()
    count = await refusals(suite, "projector-weather")

    async with full(suite.bus, DEAD_STREAM):
        await suite.bus.js.publish("jma.event.weather.warning.130000", b"second")
        await until(count)
        await suite.offer(rain(0, "03"))
        await until(lambda: ids_in(suite.bus, CHANGE_STREAM))
    await suite.settle()

    assert len(await list_dead_letters(suite.bus)) == 2


async def test_every_lane_takes_back_a_dead_workers_message_within_ten_seconds(nats_url, tmp_path):
    async with stages(
        nats_url, DOMAINS, more=lambda bus: [Archiver(bus, tmp_path / "archive")]
    ) as suite:
        for lane in LANES:
            config = (await suite.bus.js.consumer_info(lane.stream, lane.consumer)).config
            assert config.ack_wait <= 10
            assert (config.max_deliver, config.backoff) == (-1, None)


@pytest.mark.slow
async def test_a_message_that_kills_its_worker_is_buried_alone(bus, nats_url):
    for lane in (DECODER_LANES["weather"], DECODER_LANES["quake"]):
        config = consumer_config(lane.consumer, lane.filters, 1)
        config = config.evolve(durable_name=lane.consumer, ack_policy=AckPolicy.EXPLICIT)
        await bus.js.add_consumer(RAW_STREAM, config.evolve(ack_wait=2))
    poison, behind, beside = [
        (await Intake(bus).accept(Arrival(xml, "replay"))).telegram.id
        for xml in (
            rain(0, "10", headline="POISON"),
            rain(1, "03"),
            seismic.quake_report({"220": "4"}, headline="BYSTANDER"),
        )
    ]
    arguments = ["decoder", "weather", "quake", "--nats-url", nats_url, "--http-port", "0"]
    workers, deaths_before = [], {}

    async def is_over():
        if not workers or workers[-1].poll() is not None:
            worker = [sys.executable, "-m", "tests.reliability.poisoned", *arguments]
            workers.append(subprocess.Popen(worker, cwd=ROOT))  # noqa: ASYNC220
        for each in await ids_in(bus, EVENT_STREAM):
            deaths_before.setdefault(each, len(workers) - 1)
        return len(deaths_before) == 2 and await list_dead_letters(bus)

    try:
        (letter,) = await until(is_over, patience=150)
    finally:
        workers[-1].kill()
        workers[-1].wait()

    assert (letter.telegram_id, letter.cause) == (poison, "its worker died on it 4 times in a row")
    assert set(deaths_before) == {behind, beside}
    assert deaths_before[behind] == 2
    assert len(workers) == 6
