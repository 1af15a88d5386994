"""A small store, and telegrams to fill it with."""

import contextlib
from datetime import UTC, datetime, timedelta

from jma_receiver.intake import RefusedError
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.store.streams import Limits
from jmacore.bus.connection import Address
from jmacore.bus.reader import Reader
from tests.support import forecasts, seismic
from tests.support.telegrams import telegram
from tests.support.waiting import PATIENCE, until
from tests.support.warnings import warning_telegram

TOWN = "1310100"
_START = datetime(2024, 7, 1, 2, tzinfo=UTC)
_NOW = "2024-07-01T03:00:00Z"


def small_store(url, megabytes):
    limits = Limits(size_gb=megabytes / 1024)
    return Bus(BusSettings(address=Address(url=url), limits=limits, wait=PATIENCE))


def forecast(number, kilobytes=20):
    """Its bulk is in the headline, which the event carries too."""
    sent = (_START + timedelta(seconds=number)).isoformat()
    return telegram("VPFD51", forecasts.daily_body(), sent=sent, headline="x" * 1000 * kilobytes)


def three_warnings():
    return [
        seismic.tsunami_warning({"210": "warning"}, sent=_NOW),
        seismic.early_warning({"220": "6-"}, warned=["220"], code="VXSE43", sent=_NOW),
        warning_telegram("VPWW55", {TOWN: ["03"]}, sent=_NOW),
    ]


async def insist(suite, xml):
    """As a source does, offers it until there is room."""

    async def is_taken():
        with contextlib.suppress(RefusedError):
            return await suite.offer(xml)

    (receipt,) = await until(is_taken, "room for a telegram")
    return receipt


async def held_in(bus, stream):
    async with Reader(bus.nats, stream, headers_only=True) as reader:
        return [(stored.sequence, stored.subject) async for stored in reader.backlog()]


async def share_used(bus, stream):
    info = await bus.js.stream_info(stream)
    return info.state.bytes / info.config.max_bytes


async def fill_to(bus, stream, share):
    """Lowers the stream's limit until it is that full."""
    info = await bus.js.stream_info(stream)
    await bus.js.update_stream(info.config.evolve(max_bytes=int(info.state.bytes / share)))


async def put(bus, *subjects, hours_ago=0, size=20_000):
    made = (datetime.now(UTC) - timedelta(hours=hours_ago)).isoformat()
    for subject in subjects:
        await bus.js.publish(subject, b"x" * size, headers={"ce-time": made})


async def handle(bus, lane, count):
    """The lane finishes its first `count` messages, and no more."""
    filters = lane.filters or None
    await bus.js.add_consumer(lane.stream, durable_name=lane.consumer, filter_subjects=filters)
    pulling = await bus.js.pull_subscribe_bind(lane.consumer, lane.stream)
    for _ in range(count):
        (message,) = await pulling.fetch(1)
        await message.ack_sync()
