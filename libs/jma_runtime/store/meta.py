"""What all services know of the store as a whole: its mode, clock, views heard of and gaps."""

import asyncio
import contextlib
import logging
import time
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Literal

from jma_runtime.store.bucket import Bucket, ConflictError
from jma_runtime.store.streams import META_BUCKET
from jmacore.bus.connection import PASSING_FAULTS, Connection
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.errors import BusError

Mode = Literal["live", "replay"]
Clock = Literal["wall", "telegram"]

_EPOCH = datetime.fromtimestamp(0, UTC)
_CLAIM_SECONDS = 30

log = logging.getLogger(__name__)


class Meta:
    def __init__(self, nats: Connection, clock: Clock) -> None:
        self.clock = clock
        self.on_change: list[Callable[[], None]] = []
        self.sequence = 0
        """All of the bucket up to here has been read."""
        self.stream = f"KV_{META_BUCKET}"
        self._nats = nats
        self._bucket = Bucket(nats.jetstream(), META_BUCKET)
        self._values: dict[str, tuple[int, str]] = {}
        self._telegram_time = _EPOCH

    @property
    def mode(self) -> Mode:
        return "replay" if self._value("mode") == "replay" else "live"

    def now(self) -> datetime:
        """The time at which the views are read."""
        return self._telegram_time if self.clock == "telegram" else datetime.now(UTC)

    def adopt_stored_clock(self) -> None:
        """For a command that writes beside running services, whose flags it cannot see."""
        if "clock" in self._values:
            self.clock = "telegram"

    def has_heard(self, view: str) -> bool:
        return f"heard.{view}" in self._values

    async def mark_heard(self, view: str) -> None:
        if not self.has_heard(view):
            await self._put(f"heard.{view}", "1", after=None)

    @property
    def is_restored(self) -> bool:
        """The views have taken telegrams from files, which the raw stream never held."""
        return "restored" in self._values

    async def mark_restored(self) -> None:
        await self._put("restored", "1", after=None)

    async def claim_mode(self, mode: Mode) -> Mode:
        """The first claim stands for the life of the store. Gives the mode that stands."""
        deadline = time.monotonic() + _CLAIM_SECONDS
        while "mode" not in self._values:
            try:
                await self._put("mode", mode, after=0)
            except PASSING_FAULTS as error:
                # A cluster's new bucket answers reads before it takes writes.
                if time.monotonic() > deadline:
                    raise
                log.warning("cannot record the store's mode yet: %r", error)
                await asyncio.sleep(0.25)
        return self.mode

    async def claim_clock(self) -> None:
        """The telegrams' clock marks a new store as a replay's, and a live one refuses it."""
        if self.clock == "telegram" and await self.claim_mode("replay") != "replay":
            raise BusError(
                "this store is live, and --clock telegram is for replays: use another store"
            )

    async def advance_clock(self, sent_at: datetime) -> None:
        while self.clock == "telegram" and self._telegram_time < sent_at <= datetime.now(UTC):
            revision = self._values.get("clock", (0, ""))[0]
            await self._put("clock", sent_at.isoformat(), after=revision)

    def records(self, prefix: str) -> dict[str, tuple[int, str]]:
        """By key, the revision and value of each that starts so and has not been cleared."""
        return {
            key: each for key, each in self._values.items() if key.startswith(prefix) and each[1]
        }

    async def update(self, key: str, change: Callable[[str], str]) -> None:
        """Compare-and-set. An empty value stands for none: a follower would miss a removal."""
        while True:
            revision, old = self._values.get(key, (0, ""))
            if (new := change(old)) != old:
                if await self._put(key, new, after=revision):
                    return
            elif not (stored := await self._bucket.get(key)) or stored.sequence == revision:
                return
            else:
                self._take(stored)

    async def refresh(self) -> None:
        async with Reader(self._nats, self.stream, start=self.sequence + 1) as reader:
            async for stored in reader.backlog():
                self._take(stored)
        self.sequence = max(self.sequence, reader.end)

    async def follow(self) -> None:
        async with contextlib.aclosing(Reader(self._nats, self.stream)) as reader:
            async for stored in reader:
                self._take(stored)
                self.sequence = max(self.sequence, stored.sequence)

    def _value(self, key: str) -> str | None:
        return self._values[key][1] if key in self._values else None

    async def _put(self, key: str, value: str, *, after: int | None) -> bool:
        try:
            self._set(key, await self._bucket.put(key, value.encode(), after=after), value)
        except ConflictError:
            if stored := await self._bucket.get(key):
                self._take(stored)
            else:
                self._values.pop(key, None)
            return False
        return True

    def _take(self, stored: Stored) -> None:
        key = stored.subject.removeprefix(self._bucket.prefix)
        self._set(key, stored.sequence, stored.data.decode())

    def _set(self, key: str, revision: int, value: str) -> None:
        if revision > self._values.get(key, (0, ""))[0]:
            self._values[key] = (revision, value)
            if key == "clock":
                self._telegram_time = datetime.fromisoformat(value)
            for notify in self.on_change:
                notify()
