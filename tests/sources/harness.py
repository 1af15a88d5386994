"""Running a source, and looking at what it has stored."""

import asyncio
import contextlib
import itertools
import os
import subprocess
import sys

from prometheus_client import REGISTRY

from jma_receiver.service import Receiver
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline.dead_letters import list_dead_letters
from jmacore import headers, subjects
from jmacore.bus.connection import Address
from jmacore.bus.stored import get_stored
from tests.support.telegrams import telegram
from tests.support.waiting import until

_serials = itertools.count(1)


def unique(code, body="", **envelope):
    return telegram(code, body, serial=next(_serials), **envelope)


def open_bus(url):
    return Bus(BusSettings(address=Address(url=url)))


@contextlib.asynccontextmanager
async def running(bus, build):
    """One replica, with a connection of its own. It stops as on SIGTERM."""
    async with open_bus(bus.settings.address.url) as own:
        source = build(own)
        task = asyncio.create_task(Receiver(own, [source]).run())
        try:
            yield source
        finally:
            own.stopping.set()
            await asyncio.wait_for(task, 20)


@contextlib.contextmanager
def receiver_process(nats_url, log, *flags, **variables):
    command = [sys.executable, "-m", "jma_cli", "receiver", "--nats-url", nats_url]
    command += ["--nats-wait", "30", "--http-port", "0", "--log-level", "debug", *map(str, flags)]
    with log.open("ab") as output:
        process = subprocess.Popen(
            command, env=os.environ | variables, stdout=output, stderr=output
        )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


async def terminate(process):
    process.terminate()
    return await asyncio.to_thread(process.wait, 30)


async def raw_count(bus):
    return (await bus.js.stream_info(subjects.RAW_STREAM)).state.messages


async def stored(bus, count):
    """The raw messages in order, once there are `count`. There must be no more."""

    async def enough():
        return bus.is_up and await raw_count(bus) >= count

    await until(enough, f"{count} raw messages")
    assert await raw_count(bus) == count
    return [await get_stored(bus.js, subjects.RAW_STREAM, n + 1) for n in range(count)]


async def bodies(bus, count):
    return [message.body for message in await stored(bus, count)]


async def dead_letters(bus, count):
    async def enough():
        return (await bus.js.stream_info(subjects.DEAD_STREAM)).state.messages >= count

    await until(enough, f"{count} dead letters")
    letters = await list_dead_letters(bus)
    assert len(letters) == count
    return letters


def is_backfill(message):
    return headers.BACKFILL in message.headers


def stale(source):
    return {name for name, coverage in source.health().domains.items() if not coverage.fresh}


def since(source, domain):
    return source.health().domains[domain].since


async def missed_periods(bus):
    """How many the sources have recorded."""
    info = await bus.js.stream_info("KV_jma_meta", subjects_filter="$KV.jma_meta.gap.>")
    return len(info.state.subjects or ())


async def all_fresh(source):
    await until(lambda: not stale(source), "every domain to be fresh")


def counter(name, **labels):
    """Gives a function for how much the metric has risen since now."""

    def value():
        return REGISTRY.get_sample_value(name, labels) or 0

    before = value()
    return lambda: value() - before


def errors(source, kind):
    return counter("jmabus_source_errors_total", source=source, kind=kind)


def gaps(source):
    return counter("jmabus_source_gaps_total", source=source)
