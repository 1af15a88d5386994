"""Following the change stream into memory, for the routes and for the SSE clients."""

import asyncio
import contextlib
import logging
from collections import deque
from dataclasses import dataclass
from itertools import islice

import msgspec

from jma_api.cap.revisions import LatestRevisions
from jma_api.mirror import Mirror
from jma_runtime.bus import Bus
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.position import ChangePosition, latest_position
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.errors import JmaError
from jmacore.subjects import CHANGE_STREAM
from jmacore.views import VIEW_NAMES, read_change

_RECENT_BYTES = 2**23

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Frame:
    """One change as a server-sent event, encoded once for every client."""

    sequence: int
    view: str
    key: str
    data: bytes

    @classmethod
    def of(cls, stored: Stored, store_id: str) -> "Frame":
        tokens = stored.subject.split(".")
        position = str(ChangePosition(store_id, stored.sequence)).encode()
        data = b"id: %s\ndata: %s\n\n" % (position, stored.body)
        return cls(stored.sequence, tokens[2], tokens[-1], data)


class ChangeFeed:
    def __init__(self, bus: Bus, mirror: Mirror) -> None:
        self.loaded = False
        """Until then the mirror is a mix of positions, and must not be read."""
        self.unreadable: set[str] = set()
        """The subjects whose last change this release could not read."""
        self.latest = LatestRevisions()
        self._bus = bus
        self._mirror = mirror
        self._recent: deque[Frame] = deque()
        self._recent_bytes = 0
        self._advanced = asyncio.Event()

    @property
    def position(self) -> ChangePosition:
        return ChangePosition(self._bus.store_id, self._mirror.sequence)

    def frames_after(self, sequence: int) -> list[Frame] | None:
        """None when memory does not reach back that far."""
        count = self._mirror.sequence - sequence
        if count > len(self._recent):
            return None
        return list(islice(reversed(self._recent), max(count, 0)))[::-1]

    async def wait_past(self, sequence: int) -> None:
        while not self.loaded or self._mirror.sequence <= sequence:
            await self._advanced.wait()

    async def catch_up(self) -> None:
        await self._bus.meta.refresh()
        await self.wait_past((await latest_position(self._bus.js)).sequence - 1)

    async def follow(self) -> None:
        reader = Reader(self._bus.nats, CHANGE_STREAM, ["jma.change.>"], start="last-per-subject")
        async with contextlib.aclosing(reader):
            while not self.loaded:
                try:
                    await self._load(reader)
                except PASSING_FAULTS as error:
                    log.warning("cannot load the views yet: %r", error)
                    await asyncio.sleep(0.5)
            async for stored in reader:
                self._take(stored)

    async def _load(self, reader: Reader) -> None:
        await reader.open()
        async for stored in reader.backlog():
            self._take(stored)
        if self._mirror.sequence < reader.end:
            self._forget_recent()
            self._mirror.sequence = reader.end
        self._mirror.alerts.at(self._bus.meta.now())
        self.loaded = True
        self._signal()

    def _take(self, stored: Stored) -> None:
        if stored.sequence != self._mirror.sequence + 1:
            self._forget_recent()
        self._mirror.sequence = stored.sequence
        try:
            change = read_change(stored.body)
        except (msgspec.DecodeError, JmaError) as error:
            log.error("cannot read the change on %s: %s", stored.subject, error)
            self.unreadable.add(stored.subject)
            self._forget_recent()
        else:
            self.unreadable.discard(stored.subject)
            if change.view in VIEW_NAMES:
                self._mirror.put(change.view, change.key, change.state, change.changes)
                self.latest.take(stored, change)
            self._keep(Frame.of(stored, self._bus.store_id))
        if self.loaded:
            self._mirror.alerts.step(stored.sequence, self._bus.meta.now())
        self._signal()

    def _keep(self, frame: Frame) -> None:
        self._recent.append(frame)
        self._recent_bytes += len(frame.data)
        while self._recent_bytes > _RECENT_BYTES and len(self._recent) > 1:
            self._recent_bytes -= len(self._recent.popleft().data)

    def _forget_recent(self) -> None:
        self._recent.clear()
        self._recent_bytes = 0

    def _signal(self) -> None:
        self._advanced.set()
        self._advanced = asyncio.Event()
