"""The intake for a source that cannot say "send it again": it waits for NATS instead."""

import asyncio
import contextlib
import hashlib
import logging
import time
from collections import deque
from collections.abc import Awaitable, Callable, Iterable, Iterator
from datetime import datetime
from functools import partial
from typing import TypeVar

import msgspec

from jma_receiver.intake import Arrival, Intake, PutOffError, Receipt, RefusedError
from jma_runtime.backoff import backoff
from jma_runtime.bus import Bus
from jma_runtime.serving.service import Job, run_jobs
from jma_runtime.trust.recording import record_missed_period
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.errors import NotATelegramError

T = TypeVar("T")
_LAST_WORK_SECONDS = 5
_LOOK_SECONDS = 0.05
_PUT_OFF_SHOWN_SECONDS = 90

log = logging.getLogger(__name__)


class Span(msgspec.Struct, frozen=True):
    """A time in which nothing was missed."""

    since: datetime
    to: datetime


class Handover:
    def __init__(self, bus: Bus, source: str) -> None:
        self.bus = bus
        self.source = source
        self._intake = Intake(bus)
        self._intake.expect(source)
        self._in_hand = 0
        self._refusals: dict[object, str] = {}
        self._unrecorded: deque[Callable[[], Awaitable[object]]] = deque()
        self._missed = asyncio.Event()
        self._put_off = ("", 0.0)

    @property
    def fault(self) -> str | None:
        return next(iter(self._refusals.values()), None)

    @property
    def put_off(self) -> str | None:
        """Why routine telegrams have lately been refused, while warnings were taken."""
        text, shown_until = self._put_off
        return text if time.monotonic() < shown_until else None

    async def run(self, jobs: Iterable[Job]) -> None:
        """Cancels the jobs once the bus is stopping and no telegram is in hand."""
        await run_jobs([self._finish()], [*jobs, self._keep_recording()])

    @contextlib.contextmanager
    def in_hand(self) -> Iterator[None]:
        self._in_hand += 1
        try:
            yield
        finally:
            self._in_hand -= 1

    async def store(self, arrival: Arrival) -> Receipt:
        """Raises NotATelegramError, or PutOffError."""
        try:
            return await self.insist(lambda: self._intake.accept(arrival))
        except (NotATelegramError, PutOffError):
            raise
        except Exception as error:
            # A crash would only meet the same telegram again after the restart.
            log.exception("the intake failed on %s", arrival.name)
            raise NotATelegramError(f"reading it failed ({type(error).__name__})") from error

    async def give_up(self, arrival: Arrival, cause: str) -> None:
        """Raises PutOffError."""
        await self.insist(lambda: self._intake.give_up(arrival, cause))

    def note_missed(
        self, domains: Iterable[str], start: datetime, end: datetime, detail: str
    ) -> None:
        """Records a period that cannot be made up for, as soon as NATS takes it."""
        period = (sorted(domains), start, end, detail)
        self._unrecorded.append(partial(record_missed_period, self.bus, self.source, *period))
        self._missed.set()

    async def is_taken(self, item_id: str) -> bool:
        return await self.insist(lambda: self.bus.seen.get(self._key(item_id))) is not None

    async def mark_taken(self, item_id: str) -> None:
        await self.insist(lambda: self.bus.seen.put(self._key(item_id), b"1"))

    async def load(self, name: str, shape: type[T]) -> T | None:
        stored = await self.insist(lambda: self.bus.seen.get(f"{self.source}.{name}"))
        try:
            return msgspec.json.decode(stored.data, type=shape) if stored else None
        except msgspec.DecodeError:
            return None

    async def save(self, name: str, value: object) -> None:
        """Does not insist: an old cursor only makes the next start look further back. So it
        finds a missed period again, if that is not recorded yet."""
        if self.bus.is_up and not self._unrecorded:
            with contextlib.suppress(*PASSING_FAULTS):
                await self.bus.seen.put(f"{self.source}.{name}", msgspec.json.encode(value))

    def _key(self, item_id: str) -> str:
        digest = hashlib.sha256(item_id.encode(errors="surrogateescape")).hexdigest()
        return f"{self.source}.taken.{digest[:32]}"

    async def insist(self, attempt: Callable[[], Awaitable[T]]) -> T:
        failures = 0
        try:
            while True:
                if not self.bus.is_up:
                    self._refusals[attempt] = "NATS is away"
                    await asyncio.sleep(_LOOK_SECONDS)
                    continue
                try:
                    return await attempt()
                except PutOffError as error:
                    self._put_off = (str(error), time.monotonic() + _PUT_OFF_SHOWN_SECONDS)
                    raise
                except RefusedError as error:
                    self._refusals[attempt] = str(error)
                except PASSING_FAULTS as error:
                    self._refusals[attempt] = f"NATS fails ({str(error) or 'no answer'})"
                failures += 1
                await asyncio.sleep(backoff(failures, 0.1, 2))
        finally:
            self._refusals.pop(attempt, None)

    async def _keep_recording(self) -> None:
        while True:
            await self._missed.wait()
            with self.in_hand():
                while self._unrecorded:
                    await self.insist(self._unrecorded[0])
                    self._unrecorded.popleft()
            self._missed.clear()

    async def _finish(self) -> None:
        await self.bus.stopping.wait()
        for _ in range(int(_LAST_WORK_SECONDS / _LOOK_SECONDS)):
            if not (self._in_hand and self.bus.is_up):
                return
            await asyncio.sleep(_LOOK_SECONDS)
