"""One client's stream of server-sent changes."""

import asyncio
import contextlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable

from fastapi import Response
from prometheus_client import Counter, Gauge
from starlette.types import Receive, Scope, Send

from jma_api.context import Context
from jma_api.feed import Frame
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.position import ChangePosition, check_resumable
from jmacore.bus.reader import Reader
from jmacore.bus.tasks import cancel_all
from jmacore.errors import PositionError
from jmacore.subjects import CHANGE_STREAM

KEEPALIVE_SECONDS = 15
SLOW_CLIENT_SECONDS = 10
_LOADING_SECONDS = 0.25
_CHUNK_BYTES = 2**16

CLIENTS = Gauge("jmabus_sse_clients", "Clients that follow /v1/changes.")
DROPPED = Counter("jmabus_sse_dropped", "Clients dropped for not reading.")


class GapError(Exception):
    """Ends the response. The client comes back with its last id, and is told why."""


async def start_of(replica: Context, token: str | None) -> int | None:
    """The sequence to follow from. Raises PositionError.

    None while that cannot be told yet: an EventSource that gets an error closes for good.
    """
    feed = replica.feed
    asked = ChangePosition.parse(token) if token else None
    if not feed.loaded:
        return None
    now = feed.position
    if asked is None:
        return now.sequence
    in_memory = asked.sequence <= now.sequence and feed.frames_after(asked.sequence) is not None
    if asked.store != now.store or not in_memory:
        try:
            await check_resumable(replica.bus.nats, asked)
        except PASSING_FAULTS:
            return None
    return asked.sequence


class EventStream(Response, ABC):
    """Stays open from before the replica has loaded until the client or the replica leaves."""

    def __init__(self, replica: Context, token: str | None, start: int | None) -> None:
        """`start` is what `start_of` gave for the token."""
        super().__init__(
            media_type="text/event-stream",
            headers={"Cache-Control": "no-cache", "X-Accel-Buffering": "no"},
        )
        del self.headers["content-length"]
        self.replica = replica
        self._token = token
        self._start = start

    @abstractmethod
    async def follow(self, send: Send, start: int) -> None: ...

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await send({"type": "http.response.start", "status": 200, "headers": self.raw_headers})
        jobs = (self._stream(send), _disconnected(receive), self.replica.bus.stopping.wait())
        tasks = [asyncio.create_task(job) for job in jobs]
        try:
            with CLIENTS.track_inprogress():
                done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            await cancel_all(tasks)
        with contextlib.suppress(*PASSING_FAULTS):
            done.pop().result()
            async with asyncio.timeout(1):
                await send({"type": "http.response.body", "body": b""})

    async def write(self, send: Send, data: bytes) -> None:
        try:
            async with asyncio.timeout(SLOW_CLIENT_SECONDS):
                await send({"type": "http.response.body", "body": data, "more_body": True})
        except TimeoutError:
            DROPPED.inc()
            raise

    def id_line(self, sequence: int) -> bytes:
        return b"id: %s\n" % str(ChangePosition(self.replica.bus.store_id, sequence)).encode()

    async def _stream(self, send: Send) -> None:
        await self.write(send, b"retry: 1000\n")
        with contextlib.suppress(GapError, PositionError):
            while self._start is None:
                await self.write(send, b": loading\n")
                await asyncio.sleep(_LOADING_SECONDS)
                self._start = await start_of(self.replica, self._token)
            await self.follow(send, self._start)


class ChangeStream(EventStream):
    """A client has a place in the shared feed and no queue, so a slow one costs no memory."""

    def __init__(
        self,
        replica: Context,
        token: str | None,
        start: int | None,
        wanted: Callable[[Frame], bool],
    ) -> None:
        super().__init__(replica, token, start)
        self._sequence = 0
        self._wanted = wanted

    async def follow(self, send: Send, start: int) -> None:
        feed, loop = self.replica.feed, asyncio.get_running_loop()
        self._sequence = start
        await self.write(send, self._place())
        keepalive_at = loop.time() + KEEPALIVE_SECONDS
        while True:
            if (frames := feed.frames_after(self._sequence)) is None:
                await self._send_from_store(send)
            else:
                await self._send_frames(send, frames)
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout_at(keepalive_at):
                    await feed.wait_past(self._sequence)
            if loop.time() >= keepalive_at:
                keepalive_at = loop.time() + KEEPALIVE_SECONDS
                await self.write(send, b": keepalive\n" + self._place())

    def _place(self) -> bytes:
        """An id with no data moves the client's Last-Event-ID on, past what its filters skip."""
        return self.id_line(self._sequence) + b"\n"

    async def _send_from_store(self, send: Send) -> None:
        before, bus = self._sequence, self.replica.bus
        async with Reader(bus.nats, CHANGE_STREAM, start=before + 1) as reader:
            async for stored in reader.backlog():
                if stored.sequence != self._sequence + 1:
                    break
                await self._send_frames(send, [Frame.of(stored, bus.store_id)])
        if self._sequence == before:
            raise GapError

    async def _send_frames(self, send: Send, frames: Iterable[Frame]) -> None:
        chunk = bytearray()
        for frame in frames:
            self._sequence = frame.sequence
            if self._wanted(frame):
                chunk += frame.data
            if len(chunk) > _CHUNK_BYTES:
                await self.write(send, bytes(chunk))
                chunk.clear()
        if chunk:
            await self.write(send, bytes(chunk))


async def _disconnected(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
