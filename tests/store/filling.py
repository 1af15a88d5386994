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
