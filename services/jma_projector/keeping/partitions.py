"""One view's partitions in the state bucket, with the recently used ones in memory."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from operator import attrgetter
from typing import Generic
from weakref import WeakValueDictionary

from jma_projector.keeping import record as records
from jma_projector.keeping.outbox import Outbox
from jma_projector.keeping.record import Record
from jma_projector.view import L, S, View, entries_at
from jma_runtime.bus import Bus
from jma_runtime.store.bucket import Bucket, ConflictError
from jma_runtime.store.streams import STATE_BUCKET
from jmacore import subjects
from jmacore.bus.reader import Reader
from jmacore.errors import JmaError, LimitExceededError

_DUE = "Jma-Due"
_PARTITION = "Jma-Partition"
_LONG_AGO = datetime.fromtimestamp(0, UTC)
_CACHE_BYTES = 2**22
_CACHE_BYTES_EACH = 2**13
_size_of = attrgetter("size")


@dataclass(slots=True)
class Held(Generic[L, S]):
    record: Record[L]
    revision: int
    entries: dict[str, S]
    outbox: Outbox
    size: int
    cached: bool = False
    """It may be older than the stored record, which a write would show."""


class Partitions(Generic[L, S]):
    """Any number of replicas may work on one view. Each write is compare-and-set, and whoever loads
    a partition first publishes what its last writer may not have."""

    def __init__(self, bus: Bus, view: View[L, S]) -> None:
        self._view = view
        self.due: dict[str, datetime] = {}
        """When each partition next needs a sweep, by the view's clock."""
        self._bus = bus
        self._bucket = Bucket(bus.js, STATE_BUCKET)
        self._cache: dict[str, Held[L, S]] = {}
        self._stored: set[str] | None = None
        """The partitions that are known to have a record, once there has been a survey."""
        self._locks: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    async def survey(self) -> dict[str, int]:
        """Learns the due times that other replicas wrote. Gives each partition's revision."""
        revisions = {}
        everything = [f"{self._bucket.prefix}{self._view.name}.*"]
        reader = Reader(self._bus.nats, self._bucket.stream, everything, headers_only=True)
        async with reader:
            async for stored in reader.backlog():
                # A value that another tool wrote or deleted has no headers of ours.
                named = bytes.fromhex(stored.headers.get(_PARTITION, "")).decode()
                partition = named or stored.subject.rpartition(".")[2]
                revisions[partition] = stored.sequence
                if due := stored.headers.get(_DUE):
                    time = datetime.fromisoformat(due)
                    self.due[partition] = min(time, self.due.get(partition, time))
        self._stored = set(revisions)
        return revisions

    async def use(
        self,
        partition: str,
        attempt: Callable[[Held[L, S]], Awaitable[None]],
        *,
        fresh: bool = False,
        forgiving: bool = False,
        writes_if_new: bool = False,
    ) -> None:
        """Runs `attempt` alone on the partition, and again whenever another writer was first.

        With `writes_if_new`, a partition that seems new is not looked for: the write finds out.
        """
        async with self._locks.setdefault(partition, asyncio.Lock()):
            # Out of the cache while in use, so that any failure leaves it to be loaded again.
            held = self._cache.pop(partition, None)
            if held is None and writes_if_new and self._seems_new(partition):
                held = self._blank(partition)
            while True:
                if held is None or fresh:
                    held = await self._load(partition, forgiving=forgiving)
                try:
                    await attempt(held)
                    break
                except ConflictError:
                    held = None
            if held.revision:
                held.cached = True
                self._remember(partition, held)

    async def confirm(self, held: Held[L, S]) -> None:
        """For a decision that writes nothing: a rebuild may have taken facts out of the ledger."""
        if held.cached:
            stored = await self._bucket.get(self._key(held.record.partition))
            if stored is None or stored.sequence != held.revision:
                raise ConflictError(held.record.partition)

    def _seems_new(self, partition: str) -> bool:
        """True only once, so that no failure can keep a stored record from being read."""
        if self._stored is None or partition in self._stored:
            return False
        self._stored.add(partition)
        return True

    def _remember(self, partition: str, held: Held[L, S]) -> None:
        self._cache[partition] = held
        size = sum(map(_size_of, self._cache.values())) + len(self._cache) * _CACHE_BYTES_EACH
        while size > _CACHE_BYTES:
            size -= self._cache.pop(next(iter(self._cache))).size + _CACHE_BYTES_EACH

    def _blank(self, partition: str) -> Held[L, S]:
        record = Record[L](
            partition=partition,
            ledger=None,
            evaluated_at=_LONG_AGO,
            newest=_LONG_AGO,
            shown={},
            outbox=[],
            cause={},
        )
        return Held(record, 0, {}, Outbox(self._bus, self._view.name), 0, cached=True)

    async def _load(self, partition: str, *, forgiving: bool) -> Held[L, S]:
        record, size = self._blank(partition).record, 0
        stored = await self._bucket.get(self._key(partition))
        # A delete by hand leaves an empty marker.
        if stored and stored.data:
            try:
                record, size = records.unpack(stored.data, self._view.ledger_type)
            except records.DAMAGE as error:
                if not forgiving:
                    raise JmaError(
                        f"the ledger {self._key(partition)} is damaged ({error}): "
                        "run `jmabus rebuild --archive`"
                    ) from error
        outbox = Outbox(self._bus, self._view.name)
        await outbox.flush(record.outbox, record.cause)
        entries = entries_at(self._view, partition, record.ledger, record.evaluated_at)
        return Held(record, stored.sequence if stored else 0, entries, outbox, size)

    async def store(self, held: Held[L, S], record: Record[L], *, stay_due: bool = False) -> None:
        data, held.size = records.pack(record)
        if len(data) + 1024 > self._bus.nats.max_payload:
            raise LimitExceededError(f"the state of {record.partition} is over NATS's max_payload")
        headers = {_PARTITION: record.partition.encode().hex()}
        due = _LONG_AGO if stay_due else self._next_due(record, held.entries)
        if due:
            headers[_DUE] = due.isoformat()
            self.due[record.partition] = due
        key = self._key(record.partition)
        held.revision = await self._bucket.put(key, data, after=held.revision, headers=headers)
        if not due:
            self.due.pop(record.partition, None)

    def _next_due(self, record: Record[L], entries: dict[str, S]) -> datetime | None:
        if record.shown:
            expiries = (entries[key].next_expiry() for key in record.shown if key in entries)
            return min(filter(None, expiries), default=None)
        return record.newest + self._view.horizon if self._view.horizon else None

    async def drop(self, held: Held[L, S]) -> None:
        if held.revision:
            await self._bucket.drop(self._key(held.record.partition), held.revision)
            held.revision = 0
        self.due.pop(held.record.partition, None)

    def _key(self, partition: str) -> str:
        return f"{self._view.name}.{subjects.token(partition)}"
