"""One client's server-sent changes of alerts."""

import asyncio
import contextlib
from collections.abc import Iterable
from datetime import datetime

import msgspec
from starlette.types import Send

from jma_api import sse
from jma_api.alerts.answering import standing_for
from jma_api.alerts.live import Inbox, Step
from jma_api.alerts.resuming import missed_since
from jma_api.context import Context
from jmacore.alerts import Alert, AlertSelection
from jmacore.errors import PositionError
from jmacore.model import Model

_LOOK_SECONDS = 1
_RESUME_SECONDS = 30
_CHUNK_BYTES = 2**16

_encode = msgspec.json.Encoder().encode


class AlertStatus(Model, omit_defaults=True):
    """The data of a `status` event, and with `alerts` that of a `snapshot`."""

    stale: bool
    missing: tuple[str, ...]
    as_of: datetime | None
    alerts: list[Alert] | None = None


class AlertStream(sse.EventStream):
    def __init__(
        self, replica: Context, token: str | None, start: int | None, selection: AlertSelection
    ) -> None:
        super().__init__(replica, token, start)
        self._selection = selection
        self._resumes = bool(token)
        self._sequence = 0
        self._said: tuple[bool, tuple[str, ...]] | None = None

    async def follow(self, send: Send, start: int) -> None:
        # The position may be from a replica that was a little ahead.
        async with asyncio.timeout(_RESUME_SECONDS):
            await self.replica.feed.wait_past(start - 1)
        if self._resumes:
            with contextlib.suppress(PositionError):
                await self._follow(send, start)
        await self._follow(send, None)

    async def _follow(self, send: Send, after: int | None) -> None:
        replica, live = self.replica, self.replica.mirror.alerts
        now, end = replica.now(), replica.feed.position.sequence
        # Nothing is awaited between joining and reading, so the two are of one position.
        with live.following(self._selection, now) as inbox:
            if after is None:
                self._sequence = end
                await self.write(send, self._status(live.at(now).select(self._selection)))
            else:
                async with asyncio.timeout(_RESUME_SECONDS):
                    missed = await missed_since(replica, self._selection, after, now)
                self._sequence = after
                await self.write(send, self._place())
                await self._send_steps(send, missed, end)
            await self._keep_up(send, inbox)

    async def _keep_up(self, send: Send, inbox: Inbox) -> None:
        replica, clock = self.replica, asyncio.get_running_loop().time
        look_at, keepalive_at = clock(), clock() + sse.KEEPALIVE_SECONDS
        while True:
            replica.mirror.alerts.at(replica.now())
            if inbox.overflowed:
                sse.DROPPED.inc()
                raise sse.GapError
            await self._send_steps(send, inbox.take(), replica.feed.position.sequence)
            if clock() >= look_at:
                look_at = clock() + _LOOK_SECONDS
                if status := self._status():
                    await self.write(send, status)
            if clock() >= keepalive_at:
                keepalive_at = clock() + sse.KEEPALIVE_SECONDS
                await self.write(send, b": keepalive\n" + self._place())
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout_at(look_at):
                    await inbox.woken.wait()

    async def _send_steps(self, send: Send, steps: Iterable[Step], end: int) -> None:
        """`end` is the sequence up to which there are no other steps."""
        chunk = bytearray()
        for step in steps:
            *first, last = step.changes
            # The id moves on with a step's last event, so a client cut off within it gets it again.
            for data in first:
                chunk += b"%sdata: %s\n\n" % (self.id_line(self._sequence), data)
            self._sequence = max(self._sequence, step.sequence)
            chunk += b"%sdata: %s\n\n" % (self.id_line(self._sequence), last)
            if len(chunk) > _CHUNK_BYTES:
                await self.write(send, bytes(chunk))
                chunk.clear()
        if chunk:
            await self.write(send, bytes(chunk))
        self._sequence = max(self._sequence, end)

    def _status(self, alerts: list[Alert] | None = None) -> bytes:
        """An event; empty when it would say nothing new."""
        standing = standing_for(self.replica, self._selection)
        said, self._said = self._said, (standing.stale, standing.missing)
        data = _encode(AlertStatus(standing.stale, standing.missing, standing.as_of, alerts))
        if alerts is not None:
            return b"event: snapshot\n%sdata: %s\n\n" % (self.id_line(self._sequence), data)
        return b"" if said == self._said else b"event: status\ndata: %s\n\n" % data

    def _place(self) -> bytes:
        return self.id_line(self._sequence) + b"\n"
