"""One client's stream of server-sent changes."""

import asyncio
import contextlib
from collections.abc import Callable, Iterable

from fastapi import Response
from prometheus_client import Counter, Gauge
from starlette.types import Receive, Scope, Send

from jma_api.feed import ChangeFeed, Frame
from jma_runtime.bus import Bus
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.position import ChangePosition
from jmacore.bus.reader import Reader
from jmacore.bus.tasks import cancel_all
from jmacore.subjects import CHANGE_STREAM

KEEPALIVE_SECONDS = 15
SLOW_CLIENT_SECONDS = 10
_CHUNK_BYTES = 2**16

CLIENTS = Gauge("jmabus_sse_clients", "Clients that follow /v1/changes.")
DROPPED = Counter("jmabus_sse_dropped", "Clients dropped for not reading.")


class _GapError(Exception):
    """Ends the response. The client comes back with its last id, and is told why."""


class ChangeStream(Response):
    """A client has a place in the shared feed and no queue, so a slow one costs no memory."""

    def __init__(
        self, bus: Bus, feed: ChangeFeed, after: int, wanted: Callable[[Frame], bool]
    ) -> None:
        super().__init__(
            media_type="text/event-stream",
            headers={"Cache-Control": "no-cache", "X-Accel-Buffering": "no"},
        )
        del self.headers["content-length"]
        self._bus = bus
        self._feed = feed
        self._sequence = after
        self._wanted = wanted

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await send({"type": "http.response.start", "status": 200, "headers": self.raw_headers})
        jobs = (self._stream(send), _disconnected(receive), self._bus.stopping.wait())
        tasks = [asyncio.create_task(job) for job in jobs]
        try:
            with CLIENTS.track_inprogress():
                done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            await cancel_all(tasks)
        with contextlib.suppress(_GapError, *PASSING_FAULTS):
            done.pop().result()
            async with asyncio.timeout(1):
                await send({"type": "http.response.body", "body": b""})

    async def _stream(self, send: Send) -> None:
        await self._send(send, b"retry: 1000\n" + self._place())
        loop = asyncio.get_running_loop()
        keepalive_at = loop.time() + KEEPALIVE_SECONDS
        with contextlib.suppress(_GapError):
            while True:
                if (frames := self._feed.frames_after(self._sequence)) is None:
                    await self._send_from_store(send)
                else:
                    await self._send_frames(send, frames)
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout_at(keepalive_at):
                        await self._feed.wait_past(self._sequence)
                if loop.time() >= keepalive_at:
                    keepalive_at = loop.time() + KEEPALIVE_SECONDS
                    await self._send(send, b": keepalive\n" + self._place())

    def _place(self) -> bytes:
        """An id with no data moves the client's Last-Event-ID on, past what its filters skip."""
        return b"id: %s\n\n" % str(ChangePosition(self._bus.store_id, self._sequence)).encode()

    async def _send_from_store(self, send: Send) -> None:
        before = self._sequence
        async with Reader(self._bus.nats, CHANGE_STREAM, start=before + 1) as reader:
            async for stored in reader.backlog():
                if stored.sequence != self._sequence + 1:
                    break
                await self._send_frames(send, [Frame.of(stored, self._bus.store_id)])
        if self._sequence == before:
            raise _GapError

    async def _send_frames(self, send: Send, frames: Iterable[Frame]) -> None:
        chunk = bytearray()
        for frame in frames:
            self._sequence = frame.sequence
            if self._wanted(frame):
                chunk += frame.data
            if len(chunk) > _CHUNK_BYTES:
                await self._send(send, bytes(chunk))
                chunk.clear()
        if chunk:
            await self._send(send, bytes(chunk))

    async def _send(self, send: Send, data: bytes) -> None:
        try:
            async with asyncio.timeout(SLOW_CLIENT_SECONDS):
                await send({"type": "http.response.body", "body": data, "more_body": True})
        except TimeoutError:
            DROPPED.inc()
            raise


async def _disconnected(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
