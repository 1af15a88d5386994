"""Many subscribers at once: each must get every change."""

import asyncio
import contextlib
import itertools
import time
from collections.abc import AsyncIterator
from datetime import UTC, datetime

import nats
from nats.aio.msg import Msg

from benchmarks.bus.rig import URGENT, Rig, percentile_ms, rig
from benchmarks.figures import Figure
from jmacore import subjects
from tests.support import seismic

_ROUNDS = 200
_quakes = itertools.count(20240101000000)


class Audience:
    """Notes when each member hears a change. One process plays them all, and its own time to
    read them is in the figures."""

    def __init__(self) -> None:
        self.times: dict[str, list[float]] = {"NATS": [], "SSE": []}
        self._started = 0.0
        self._owed = 0
        self._all_heard = asyncio.Event()

    def hear(self, way: str) -> None:
        self.times[way].append(time.perf_counter() - self._started)
        self._owed -= 1
        if self._owed == 0:
            self._all_heard.set()

    async def play(self, bench: Rig, members: int) -> None:
        for _ in range(_ROUNDS):
            now = datetime.now(UTC).isoformat()
            xml = seismic.early_warning({"220": "5+"}, sent=now, event_id=str(next(_quakes)))
            self._all_heard.clear()
            self._owed, self._started = members, time.perf_counter()
            await bench.bus.js.publish(subjects.raw("VXSE45"), xml)
            await asyncio.wait_for(self._all_heard.wait(), 30)
            await asyncio.sleep(0.02)


class _SseClient(asyncio.Protocol):
    def __init__(self, audience: Audience) -> None:
        self.greeted = asyncio.Event()
        self._audience = audience

    def data_received(self, data: bytes) -> None:
        self.greeted.set()
        for _ in range(data.count(b"\ndata: ")):
            self._audience.hear("SSE")


async def run() -> AsyncIterator[Figure]:
    async with rig() as bench:
        await bench.start("lanes", *URGENT)
        port = (await bench.start("api")).port
        alone, crowd = await _times(bench, port, 1, 1), await _times(bench, port, 100, 500)
    for way, members in (("NATS", 100), ("SSE", 500)):
        what = f"{members} {way} subscribers"
        many, one = (percentile_ms(times[way], 99) for times in (crowd, alone))
        yield Figure(f"raw publish to {what}, p99", many, "ms", one)
        yield Figure(f"changes heard by {what}", len(crowd[way]), "", members * _ROUNDS, at_least=1)


async def _times(bench: Rig, port: int, on_nats: int, on_sse: int) -> dict[str, list[float]]:
    audience, loop = Audience(), asyncio.get_running_loop()

    async def hear(_: Msg) -> None:
        audience.hear("NATS")

    async with contextlib.AsyncExitStack() as stack:
        for _ in range(on_nats):
            client = await stack.enter_async_context(await nats.connect(bench.url))
            await client.subscribe("jma.change.>", cb=hear)
            await client.flush()
        for _ in range(on_sse):
            transport, sse = await loop.create_connection(
                lambda: _SseClient(audience), "127.0.0.1", port
            )
            stack.callback(transport.close)
            transport.write(b"GET /v1/changes HTTP/1.1\r\nHost: bench\r\n\r\n")
            await sse.greeted.wait()
        await audience.play(bench, on_nats + on_sse)
    return audience.times
