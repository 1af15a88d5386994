"""Telegrams a second from the receiver to the views, and what a second decoder adds."""

import time
from collections.abc import AsyncIterator

from benchmarks.bus.mix import feed_mix
from benchmarks.bus.pushing import push_all
from benchmarks.bus.rig import GENERAL, URGENT, cpu_seconds, rig
from benchmarks.decoding import event_json
from benchmarks.figures import Figure
from jma_runtime.pipeline.lanes import DECODER_LANES
from jma_runtime.pipeline.progress import read_progress
from jmacore import subjects
from tests.support.nats_server import LocalServer
from tests.support.processes import Process
from tests.support.waiting import until

_COUNT = 1200


def decode_rate(telegrams: list[bytes]) -> float:
    started = time.perf_counter()
    for xml in telegrams:
        event_json(xml)
    return len(telegrams) / (time.perf_counter() - started)


async def run() -> AsyncIterator[Figure]:
    mix = feed_mix(_COUNT)
    async for figure in _to_views([xml for _, xml in mix]):
        yield figure
    warnings = [each for each in mix if each[0].startswith("VPWW")]
    one, two = [await _decoder_rate(warnings, replicas) for replicas in (1, 2)]
    yield Figure("two decoder replicas, against one", two, "/s", one, at_least=1)


async def _to_views(telegrams: list[bytes]) -> AsyncIterator[Figure]:
    count = len(telegrams)
    async with rig(telegram_clock=True) as bench:
        for stage in ("decoder", "projector"):
            await bench.start(stage, *URGENT)
        receiver = await bench.start("receiver")
        busy: dict[str, Process | LocalServer] = {
            "receiver": receiver,
            "archiver": await bench.start("archiver", "--archive", bench.folder / "archive"),
            "decoder": await bench.start("decoder", *GENERAL),
            "projector": await bench.start("projector", *GENERAL),
            "API": await bench.start("api"),
            "NATS": bench.server,
        }
        alone = decode_rate(telegrams)
        before = {name: cpu_seconds(process) for name, process in busy.items()}
        started = time.perf_counter()
        await push_all(bench, receiver, telegrams)
        rate = count / (time.perf_counter() - started)
        yield Figure("receiver to views", rate, "/s", alone, at_least=0.35)
        for name, process in busy.items():
            spent = cpu_seconds(process) - before[name]
            yield Figure(f"  CPU for each, {name}", spent / count * 1000, "ms")
        for stream in (subjects.RAW_STREAM, subjects.EVENT_STREAM, subjects.CHANGE_STREAM):
            state = (await bench.bus.js.stream_info(stream)).state
            yield Figure(f"  stored for each, {stream}", state.bytes / count / 1000, "kB")
        yield Figure("  changes for each", state.messages / count, "")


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
