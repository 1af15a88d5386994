"""Keeping one view's partitions in the store, and announcing what changes in them."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Collection
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, Generic
from weakref import WeakValueDictionary

import msgspec

from jma_projector import record as records
from jma_projector.comparing import announcement
from jma_projector.gathering import gather_all
from jma_projector.outbox import Outbox
from jma_projector.record import Pending, Record
from jma_projector.view import L, S, View, entries_at
from jma_runtime.bucket import Bucket, ConflictError
from jma_runtime.bus import Bus
from jma_runtime.store import STATE_BUCKET
from jmacore import subjects
from jmacore.bus.reader import Reader
from jmacore.errors import JmaError, LimitExceededError
from jmacore.headers import SOURCE, TELEGRAM_ID
from jmacore.views import Change

_DUE = "Jma-Due"
_PARTITION = "Jma-Partition"
_LONG_AGO = datetime.fromtimestamp(0, UTC)
_CACHE_BYTES = 2**22
_CACHE_BYTES_EACH = 2**13
_encode = msgspec.json.Encoder().encode


class LostLedgerError(Exception):
    """To write the partition afresh could lift a warning that its lost ledger knew of."""


@dataclass(slots=True)
class Outcome:
    folded: bool = False
    """The ledger took something new, whether or not an entry changed."""
    subjects: list[str] = field(default_factory=list)


@dataclass(slots=True)
class _Held(Generic[L, S]):
    record: Record[L]
    revision: int
    entries: dict[str, S]
    outbox: Outbox
    size: int


class Keeper(Generic[L, S]):
    """Any number of keepers may work on one view. Each write is compare-and-set, and whoever loads
    a partition first publishes what its last writer may not have."""

    def __init__(self, bus: Bus, view: View[L, S]) -> None:
        self.view = view
        self.due: dict[str, datetime] = {}
        """When each partition next needs a sweep, by the view's clock."""
        self._bus = bus
        self._bucket = Bucket(bus.js, STATE_BUCKET)
        self._cache: dict[str, _Held[L, S]] = {}
        self._locks: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    async def fold(
        self, partition: str, ledger: L, sent_at: datetime, cause: dict[str, str]
    ) -> Outcome:
        outcome = Outcome()

        async def attempt(held: _Held[L, S]) -> None:
            old = held.record
            merged = ledger if old.ledger is None else self.view.merge(old.ledger, ledger)
            if merged != old.ledger:
                await self._write(held, merged, sent_at, cause)
            elif old.cause.get(TELEGRAM_ID) != cause.get(TELEGRAM_ID):
                return
            outcome.folded, outcome.subjects = True, self._subjects(held)

        await self._with_partition(partition, attempt)
        return outcome

    async def sweep(self, partition: str) -> None:
        """Announces what has expired, and drops the partition once it is past the horizon."""

        async def attempt(held: _Held[L, S]) -> None:
            record = held.record
            if not held.revision:
                self.due.pop(partition, None)
            elif not record.shown and self._is_past_horizon(record):
                await self._bucket.drop(self._key(partition), held.revision)
                held.revision = 0
                self.due.pop(partition, None)
            else:
                cause = {TELEGRAM_ID: record.cause.get(TELEGRAM_ID, ""), SOURCE: "sweep"}
                await self._write(held, record.ledger, record.newest, cause, unprompted=True)

        await self._with_partition(partition, attempt, fresh=True)

    async def rebuild(
        self,
        partition: str,
        combine: Callable[[L | None, int], L | None],
        sent_at: datetime,
        cause: dict[str, str],
        *,
        whole: bool,
        strays: Collection[str] = (),
    ) -> list[str]:
        """`combine` is given the stored ledger and its revision. Entries are compared with the
        change stream itself, so that only net differences are announced.

        Raises LostLedgerError unless the new ledger is `whole`, where it would take the place of
        one that is damaged or gone. `strays` are announced keys that are to leave the view.
        """
        changed: list[str] = []

        async def attempt(held: _Held[L, S]) -> None:
            ledger = combine(held.record.ledger, held.revision)
            if held.record.ledger is None and not whole and await self._is_lost(held, ledger):
                raise LostLedgerError(partition)
            held.record.shown.update(dict.fromkeys(strays, 0))
            await self._write(held, ledger, sent_at, cause, unprompted=True, verify=True)
            changed.extend(self._subjects(held))

        await self._with_partition(partition, attempt, fresh=True, forgiving=True)
        return changed

    async def _is_lost(self, held: _Held[L, S], ledger: L | None) -> bool:
        """The record is unreadable, or something was announced that `ledger` cannot explain."""
        if held.revision and not held.size:
            return True
        now = self._bus.meta.now()
        for key, entry in self._entries(held.record.partition, ledger, now).items():
            _, before = await self._last_announced(held, key, verify=True)
            if before and before.at(now) not in (None, entry):
                return True
        return False

    async def survey(self) -> dict[str, int]:
        """Learns the due times that other keepers wrote. Gives each partition's revision."""
        revisions = {}
        everything = [f"{self._bucket.prefix}{self.view.name}.*"]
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
        return revisions

    async def _with_partition(
        self,
        partition: str,
        attempt: Callable[[_Held[L, S]], Awaitable[None]],
        *,
        fresh: bool = False,
        forgiving: bool = False,
    ) -> None:
        async with self._locks.setdefault(partition, asyncio.Lock()):
            # Out of the cache while in use, so that any failure leaves it to be loaded again.
            held = self._cache.pop(partition, None)
            while True:
                if held is None or fresh:
                    held = await self._load(partition, forgiving=forgiving)
                try:
                    await attempt(held)
                    break
                except ConflictError:
                    held = None
            if held.revision:
                self._remember(partition, held)

    def _remember(self, partition: str, held: _Held[L, S]) -> None:
        self._cache[partition] = held
        size = sum(each.size + _CACHE_BYTES_EACH for each in self._cache.values())
        while size > _CACHE_BYTES:
            size -= self._cache.pop(next(iter(self._cache))).size + _CACHE_BYTES_EACH

    async def _load(self, partition: str, *, forgiving: bool) -> _Held[L, S]:
        record = Record[L](
            partition=partition,
            ledger=None,
            evaluated_at=_LONG_AGO,
            newest=_LONG_AGO,
            shown={},
            outbox=[],
            cause={},
        )
        size = 0
        if stored := await self._bucket.get(self._key(partition)):
            try:
                record, size = records.unpack(stored.data, self.view.ledger_type)
            except records.DAMAGE as error:
                if not forgiving:
                    raise JmaError(
                        f"the ledger {self._key(partition)} is damaged ({error}): "
                        "run `jmabus rebuild --archive`"
                    ) from error
        outbox = Outbox(self._bus, self.view.name)
        await outbox.flush(record.outbox, record.cause)
        entries = self._entries(partition, record.ledger, record.evaluated_at)
        return _Held(record, stored.sequence if stored else 0, entries, outbox, size)

    async def _write(
        self,
        held: _Held[L, S],
        ledger: L | None,
        sent_at: datetime,
        cause: dict[str, str],
        *,
        unprompted: bool = False,
        verify: bool = False,
    ) -> None:
        old = held.record
        now = max(old.evaluated_at, self._bus.meta.now())
        entries = self._entries(old.partition, ledger, now)
        shown, outbox = dict(old.shown), []
        keys = [
            key
            for key in sorted({*entries, *shown})
            if verify or key not in held.entries or entries.get(key) != held.entries[key]
        ]
        announced = await gather_all(self._last_announced(held, key, verify) for key in keys)
        for key, (revision, before) in zip(keys, announced, strict=True):
            state = before
            if told := announcement(self.view, key, before, entries.get(key), ledger, now):
                revision, state = revision + 1, told[0]
                body = _encode(Change(self.view.name, key, revision, *told))
                outbox.append(Pending(key, revision, msgspec.Raw(body)))
            if state is None:
                shown.pop(key, None)
            else:
                shown[key] = revision
        held.entries = entries
        held.record = Record(
            partition=old.partition,
            ledger=ledger,
            evaluated_at=now,
            newest=max(old.newest, sent_at),
            shown=shown,
            outbox=outbox,
            cause=cause,
        )
        # No redelivery follows a crash in a sweep or a rebuild: stay due until all is published.
        await self._store(held, held.record, stay_due=unprompted and bool(outbox))
        await held.outbox.flush(outbox, cause)
        if unprompted and outbox:
            with contextlib.suppress(ConflictError):
                await self._store(held, msgspec.structs.replace(held.record, outbox=[]))

    async def _last_announced(
        self, held: _Held[L, S], key: str, verify: bool
    ) -> tuple[int, S | None]:
        if not verify and key in held.record.shown and key in held.entries:
            return held.record.shown[key], held.entries[key]
        last = await held.outbox.read_last(key)
        state_type: Any = self.view.state_type | None
        return last.revision, msgspec.json.decode(last.state, type=state_type)

    async def _store(self, held: _Held[L, S], record: Record[L], *, stay_due: bool = False) -> None:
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
            expiries = (entries[key].next_expiry() for key in record.shown)
            return min(filter(None, expiries), default=None)
        return record.newest + self.view.horizon if self.view.horizon else None

    def _is_past_horizon(self, record: Record[L]) -> bool:
        horizon = self.view.horizon
        return horizon is not None and record.newest + horizon <= self._bus.meta.now()

    def _entries(self, partition: str, ledger: L | None, now: datetime) -> dict[str, S]:
        return {} if ledger is None else entries_at(self.view, partition, ledger, now)

    def _subjects(self, held: _Held[L, S]) -> list[str]:
        return [subjects.change(self.view.name, each.key) for each in held.record.outbox]

    def _key(self, partition: str) -> str:
        return f"{self.view.name}.{subjects.token(partition)}"
