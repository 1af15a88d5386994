"""The whole country's warnings: the cost of one answer, and of a summary that changes nothing."""

import asyncio
import contextlib
import statistics
import time
from collections.abc import AsyncIterator
from datetime import UTC, datetime, timedelta

from nats.aio.msg import Msg

from benchmarks.bus import constant
from benchmarks.bus.bare_http import connection
from benchmarks.bus.rig import Rig, rig
from benchmarks.decoding import event_json
from benchmarks.figures import Figure
from jma_runtime.store.streams import STATE_BUCKET
from jmacore import subjects
from tests.support.waiting import free_port, is_listening, until
from tests.support.warnings import stormy_day, summary_telegram, warning_telegram

_REQUEST = b"GET /v1/warnings/1310100 HTTP/1.1\r\nHost: bench\r\n\r\n"
_REQUESTS, _SUMMARIES = 3000, 7
_START = datetime(2024, 7, 1, 3, tzinfo=UTC)


async def run() -> AsyncIterator[Figure]:
    async with rig() as bench:
        floor_port = free_port()
        bench.start_module(constant.__name__, floor_port)
        await bench.start("lanes", "--domain", "weather")
        api = await bench.start("api")
        await until(lambda: is_listening(floor_port))
        one = warning_telegram("VPWW53", {"1310100": ["10", "14", "15"]})
        for what, code, xml in (
            ("one area", "VPWW53", one),
            ("the country", "VPWS50", _summary(0)),
        ):
            await bench.bus.js.publish(subjects.raw(code), xml)
            await bench.settle(["weather"])
            answer, floor = await _median_answers_ms(api.port, floor_port)
            yield Figure(f"GET /v1/warnings/{{area}} with {what} stored", answer, "ms", floor)
        async for figure in _unchanged_summaries(bench):
            yield figure


def _summary(number: int) -> bytes:
    sent = _START + timedelta(minutes=10 * number)
    xml: bytes = summary_telegram(stormy_day(), sent=sent.isoformat())
    return xml


async def _median_answers_ms(*ports: int) -> list[float]:
    times: list[list[float]] = [[] for _ in ports]
    async with contextlib.AsyncExitStack() as stack:
        exchanges = [await stack.enter_async_context(connection(port)) for port in ports]
        for _ in range(_REQUESTS):
            for exchange, seconds in zip(exchanges, times, strict=True):
                started = time.perf_counter()
                await exchange(_REQUEST)
                seconds.append(time.perf_counter() - started)
    return [statistics.median(seconds) * 1000 for seconds in times]


async def _unchanged_summaries(bench: Rig) -> AsyncIterator[Figure]:
    js, projected = bench.bus.js, asyncio.Event()

    async def hear(note: Msg) -> None:
        if b'"unchanged"' in note.data:
            projected.set()

    async def counts() -> list[int]:
        streams = (subjects.CHANGE_STREAM, f"KV_{STATE_BUCKET}")
        return [(await js.stream_info(name)).state.last_seq for name in streams]

    await bench.bus.nats.subscribe("jmabus.journey.*", cb=hear)
    before, through, decoding = await counts(), [], []
    for number in range(1, _SUMMARIES + 1):
        xml = _summary(number)
        started = time.perf_counter()
        event_json(xml)
        decoding.append(time.perf_counter() - started)
        projected.clear()
        started = time.perf_counter()
        await js.publish(subjects.raw("VPWS50"), xml)
        await asyncio.wait_for(projected.wait(), 60)
        through.append(time.perf_counter() - started)
    whole, decode = (statistics.median(seconds) * 1000 for seconds in (through, decoding))
    yield Figure(f"an unchanged {len(xml) / 1e6:.1f} MB summary, raw to views", whole, "ms", decode)
    for name, old, new in zip(("changes", "writes"), before, await counts(), strict=True):
        yield Figure(f"its {name}", (new - old) / _SUMMARIES, "")
