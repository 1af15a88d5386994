"""From a raw publish to a plain subscriber's event and change, idle, in a flood, and full."""

import asyncio
import itertools
import time
from collections import defaultdict
from collections.abc import AsyncIterator, Iterator
from datetime import UTC, datetime

from nats.aio.msg import Msg

from benchmarks import corpus
from benchmarks.bus import flood, relay
from benchmarks.bus.distinct import redate
from benchmarks.bus.rig import URGENT, Rig, percentile_ms, rig
from benchmarks.decoding import event_json
from benchmarks.figures import Figure
from jma_runtime.pipeline.lanes import PROJECTOR_LANES
from jma_runtime.pipeline.progress import read_progress
from jmacore import subjects
from jmacore.bus.stored import get_stored
from tests.support.waiting import until

_ROUNDS, _WARM_UP = 400, 20
_REST_SECONDS = 0.02
_SMALL_STORE_GB = 0.15
_OKINAWA = "jma.change.warnings.47.*"
# Each early warning is a new quake's, and the two tsunami warnings alternate, so all change a view.
_SAMPLES = {
    "VXSE45": ("eew", ["77_01_17_*"]),
    "VTSE41": ("tsunami", ["32-39_11_02_*", "32-39_11_06_*"]),
}


class Stopwatch:
    def __init__(self, bench: Rig) -> None:
        self._bench = bench
        self._heard: dict[str, asyncio.Future[float]] = {}
        self._quakes = itertools.count(20240101000000)

    async def listen(self) -> None:
        for stage in ("event", "change"):
            for domain in ("eew", "tsunami"):
                await self._bench.bus.nats.subscribe(f"jma.{stage}.{domain}.>", cb=self._hear)
        await self._bench.bus.nats.subscribe(relay.EVENT_SUBJECT, cb=self._hear)

    async def rounds(self, code: str, *, with_relay: bool) -> dict[str, list[float]]:
        """The relay and the decoder take turns, so that both meet the same noise."""
        domain, patterns = _SAMPLES[code]
        samples = itertools.cycle(corpus.samples(pattern)[0].read_bytes() for pattern in patterns)
        times = defaultdict(list)
        for _ in range(_WARM_UP + _ROUNDS):
            event_id = str(next(self._quakes)) if domain == "eew" else None
            xml = redate(next(samples), datetime.now(UTC), event_id)
            if with_relay:
                times["relay"] += await self._time(relay.RAW_SUBJECT, xml, "event")
                await asyncio.sleep(_REST_SECONDS)
                started = time.perf_counter()
                event_json(xml)
                times["decoding"].append(time.perf_counter() - started)
                await asyncio.sleep(_REST_SECONDS)
            event, change = await self._time(subjects.raw(code), xml, "event", "change")
            times["event"].append(event)
            times["change"].append(change)
            await asyncio.sleep(_REST_SECONDS)
            await until(lambda: self._is_idle(domain))
        return {name: seconds[_WARM_UP:] for name, seconds in times.items()}

    async def _time(self, subject: str, xml: bytes, *stages: str) -> list[float]:
        self._heard = {stage: asyncio.Future() for stage in stages}
        started = time.perf_counter()
        await self._bench.bus.js.publish(subject, xml)
        return [await asyncio.wait_for(heard, 60) - started for heard in self._heard.values()]

    async def _hear(self, message: Msg) -> None:
        heard = self._heard.get(message.subject.split(".")[1])
        if heard and not heard.done():
            heard.set_result(time.perf_counter())

    async def _is_idle(self, domain: str) -> bool:
        progress = await read_progress(self._bench.bus.js, PROJECTOR_LANES[domain])
        return progress is not None and progress.backlog == 0


async def run() -> AsyncIterator[Figure]:
    async with rig() as bench:
        bench.start_module(relay.__name__, bench.url)
        await bench.start("lanes", *URGENT)
        stopwatch = Stopwatch(bench)
        await stopwatch.listen()
        idle = {code: await stopwatch.rounds(code, with_relay=True) for code in _SAMPLES}
        for code, times in idle.items():
            for (stage, most), percent in itertools.product(
                (("event", 2), ("change", 4)), (50, 99)
            ):
                value, floor = (percentile_ms(times[each], percent) for each in (stage, "relay"))
                yield Figure(f"{code} to {stage}, p{percent}", value, "ms", floor, most)
            yield Figure(
                f"{code} decoded with no bus, p50", percentile_ms(times["decoding"], 50), "ms"
            )

        await _start_flood(bench)
        busy = await stopwatch.rounds("VXSE45", with_relay=False)
        for figure in _against_idle("in a flood", busy, idle["VXSE45"], 3):
            yield figure
    full = await _rounds_at_the_limit()
    for figure in _against_idle("in a flood, store full", full, idle["VXSE45"], 2):
        yield figure


async def _rounds_at_the_limit() -> dict[str, list[float]]:
    """From the time at which the store has begun to shed both telegrams and events."""
    async with rig(size_gb=_SMALL_STORE_GB) as bench:
        await bench.start("lanes", *URGENT)
        await bench.start("archiver", "--archive", bench.folder / "archive")
        stopwatch = Stopwatch(bench)
        await stopwatch.listen()
        await _start_flood(bench)

        async def is_shedding() -> bool:
            streams = (subjects.RAW_STREAM, subjects.EVENT_STREAM)
            states = [(await bench.bus.js.stream_info(name)).state for name in streams]
            return all(state.messages < state.last_seq for state in states)

        await until(is_shedding, "the store to fill", patience=300)
        return await stopwatch.rounds("VXSE45", with_relay=False)


async def _start_flood(bench: Rig) -> None:
    await bench.start("lanes", "--domain", "weather,forecast")
    bench.start_module(flood.__name__, bench.url)
    await until(lambda: get_stored(bench.bus.js, subjects.CHANGE_STREAM, _OKINAWA), patience=120)


def _against_idle(
    when: str, busy: dict[str, list[float]], idle: dict[str, list[float]], most: float
) -> Iterator[Figure]:
    for stage, percent in itertools.product(("event", "change"), (50, 99)):
        value, calm = (percentile_ms(each[stage], percent) for each in (busy, idle))
        target = most if percent == 99 else None
        yield Figure(f"VXSE45 to {stage} {when}, p{percent}", value, "ms", calm, target)
