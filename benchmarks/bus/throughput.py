"""Telegrams a second from the receiver to the views, and what a second decoder adds."""

import itertools
import re
import time
from collections.abc import AsyncIterator
from datetime import UTC, datetime, timedelta
from pathlib import Path

import msgspec

import jmacore
from benchmarks import corpus
from benchmarks.bus.distinct import redate
from benchmarks.bus.rig import GENERAL, URGENT, push_all, rig
from benchmarks.figures import Figure
from jma_runtime.lanes import DECODER_LANES
from jma_runtime.progress import read_progress
from jmacore import subjects
from tests.support.waiting import until

_COUNT = 1200
_LINKED_CODE = re.compile(r'href="[^"]*_0_([A-Z]{4}\d\d)_')


def feed_mix(count: int) -> list[tuple[str, bytes]]:
    """The real feed's codes in its order, each filled by JMA's samples of that code in turn."""
    linked = _LINKED_CODE.findall(corpus.real_feed())
    codes = [re.sub(r"VXKO\d\d", "VXKO", code) for code in reversed(linked)][:count]
    samples = {
        code: itertools.cycle(
            xml
            for xml in map(Path.read_bytes, corpus.samples(f"*_{code}*"))
            if jmacore.decode(xml).telegram.is_real
        )
        for code in set(codes)
    }
    start = datetime(2009, 1, 1, tzinfo=UTC)
    return [
        (code, redate(next(samples[code]), start + timedelta(minutes=number)))
        for number, code in enumerate(codes)
    ]


def decode_rate(telegrams: list[bytes]) -> float:
    started = time.perf_counter()
    for xml in telegrams:
        msgspec.json.encode(jmacore.decode(xml))
    return len(telegrams) / (time.perf_counter() - started)


async def run() -> AsyncIterator[Figure]:
    mix = feed_mix(_COUNT)
    telegrams = [xml for _, xml in mix]
    async with rig(telegram_clock=True) as bench:
        receiver = await bench.start("receiver")
        await bench.start("archiver", "--archive", bench.folder / "archive")
        for domains in (URGENT, GENERAL):
            await bench.start("lanes", *domains)
        await bench.start("api")
        alone = decode_rate(telegrams)
        started = time.perf_counter()
        await push_all(receiver, telegrams)
        await bench.settle()
        # To the last view, so that the rate is one at which no lag is left to grow.
        rate = len(telegrams) / (time.perf_counter() - started)
        changes = (await bench.bus.js.stream_info(subjects.CHANGE_STREAM)).state.last_seq
    yield Figure("receiver to views", rate, "/s", alone, at_least=0.25)
    yield Figure("changes for each telegram", changes / len(telegrams), "")
    yield Figure("mean telegram", sum(map(len, telegrams)) / len(telegrams) / 1000, "kB")
    warnings = [each for each in mix if each[0].startswith("VPWW")]
    one, two = [await _decoder_rate(warnings, replicas) for replicas in (1, 2)]
    yield Figure("two decoder replicas, against one", two, "/s", one, at_least=1)


async def _decoder_rate(telegrams: list[tuple[str, bytes]], replicas: int) -> float:
    async with rig() as bench:
        for code, xml in telegrams:
            await bench.bus.js.publish(subjects.raw(code), xml)
        for _ in range(replicas):
            await bench.start("decoder", "--domain", "weather")

        async def backlog() -> int:
            progress = await read_progress(bench.bus.js, DECODER_LANES["weather"])
            return progress.backlog if progress else len(telegrams)

        async def is_done() -> bool:
            return await backlog() == 0

        left, started = await backlog(), time.perf_counter()
        await until(is_done, patience=600)
        return left / (time.perf_counter() - started)
