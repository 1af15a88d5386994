"""Bringing one view's partitions up to date, and announcing what changes in them."""

import contextlib
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, Generic

import msgspec

from jma_projector.keeping.comparing import announcement
from jma_projector.keeping.gathering import gather_all
from jma_projector.keeping.partitions import Held, Partitions
from jma_projector.keeping.record import Pending, Record
from jma_projector.view import L, S, View, entries_at
from jma_runtime.bus import Bus
from jma_runtime.store.bucket import ConflictError
from jma_runtime.trust import recording
from jmacore import subjects
from jmacore.bus.answers import current_info
from jmacore.headers import SOURCE, TELEGRAM_ID
from jmacore.trust import causes
from jmacore.views import change_of

_encode = msgspec.json.Encoder().encode


class LostLedgerError(Exception):
    """To write the partition afresh could lift a warning that its lost ledger knew of."""


@dataclass(slots=True)
class Outcome:
    folded: bool = False
    """The ledger took something new, whether or not an entry changed."""
    subjects: list[str] = field(default_factory=list)


class Keeper(Generic[L, S]):
    def __init__(self, bus: Bus, view: View[L, S]) -> None:
        self.view = view
        self.partitions = Partitions(bus, view)
        self._bus = bus

    async def fold(
        self,
        partition: str,
        ledger: L,
        sent_at: datetime,
        cause: dict[str, str],
        now: datetime | None = None,
    ) -> Outcome:
        """`now` stands in for the view's clock."""
        outcome = Outcome()

        async def attempt(held: Held[L, S]) -> None:
            old = held.record
            merged = ledger if old.ledger is None else self.view.merge(old.ledger, ledger)
            if merged != old.ledger:
                await self._write(held, merged, sent_at, cause, now=now)
            else:
                await self.partitions.confirm(held)
            if held.record.partial:
                gap = causes.lost_ledger(self.view.name, partition, datetime.now(UTC))
                await recording.record(self._bus, gap)
            if held.record.cause.get(TELEGRAM_ID) == cause.get(TELEGRAM_ID):
                outcome.folded, outcome.subjects = True, self._subjects(held)

        await self.partitions.use(partition, attempt, writes_if_new=True)
        return outcome

    async def sweep(self, partition: str) -> None:
        """Announces what has expired, and drops the partition once it is past the horizon."""

        async def attempt(held: Held[L, S]) -> None:
            record = held.record
            if not held.revision or (not record.shown and self._is_past_horizon(record)):
                await self.partitions.drop(held)
            else:
                cause = {TELEGRAM_ID: record.cause.get(TELEGRAM_ID, ""), SOURCE: "sweep"}
                await self._write(held, record.ledger, record.newest, cause, unprompted=True)

        await self.partitions.use(partition, attempt, fresh=True)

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

        async def attempt(held: Held[L, S]) -> None:
            ledger = combine(held.record.ledger, held.revision)
            if not whole and await self._is_lost(held, ledger):
                raise LostLedgerError(partition)
            held.record.shown.update(dict.fromkeys(strays, 0))
            await self._write(held, ledger, sent_at, cause, unprompted=True, verify=True)
            changed.extend(self._subjects(held))
            gap = causes.lost_ledger(self.view.name, partition, datetime.now(UTC))
            if recording.key_of(gap) in recording.stored_gaps(self._bus):
                await recording.change(self._bus, recording.key_of(gap), lambda _: None)

        await self.partitions.use(partition, attempt, fresh=True, forgiving=True)
        return changed

    async def _is_lost(self, held: Held[L, S], ledger: L | None) -> bool:
        """The record is unreadable, or something was announced that `ledger` cannot explain."""
        if held.record.ledger is not None:
            return held.record.partial
        if held.revision and not held.size:
            return True
        now = self._bus.meta.now()
        for key, entry in entries_at(self.view, held.record.partition, ledger, now).items():
            _, before = await self._last_announced(held, key, verify=True)
            if before and before.at(now) not in (None, entry):
                return True
        return False

    async def _write(
        self,
        held: Held[L, S],
        ledger: L | None,
        sent_at: datetime,
        cause: dict[str, str],
        *,
        unprompted: bool = False,
        verify: bool = False,
        now: datetime | None = None,
    ) -> None:
        old = held.record
        now = max(old.evaluated_at, now or self._bus.meta.now())
        entries = entries_at(self.view, old.partition, ledger, now)
        shown, outbox, partial = dict(old.shown), [], old.partial and not verify
        reread = verify or partial
        keys = [
            key
            for key in sorted({*entries, *shown, *await self._unaccounted(held)})
            if reread or key not in held.entries or entries.get(key) != held.entries[key]
        ]
        announced = await gather_all(self._last_announced(held, key, reread) for key in keys)
        standing = {
            key: aged
            for key, (_, before) in zip(keys, announced, strict=True)
            if before and (aged := before.at(now))
        }
        partial = partial or not (verify or standing.keys() <= shown.keys())
        for key, (revision, before) in zip(keys, announced, strict=True):
            state, after = before, entries.get(key)
            if partial and ledger is not None and standing.get(key, after) != after:
                after = self.view.salvaged(key, standing[key], after, ledger)
            if told := announcement(self.view, key, before, after, ledger, now):
                revision, state = revision + 1, told[0]
                body = _encode(change_of(self.view.name, key, revision, *told, now))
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
            partial=partial,
        )
        # No redelivery follows a crash in a sweep or a rebuild: stay due until all is published.
        await self.partitions.store(held, held.record, stay_due=unprompted and bool(outbox))
        await held.outbox.flush(outbox, cause)
        if unprompted and outbox:
            with contextlib.suppress(ConflictError):
                await self.partitions.store(held, msgspec.structs.replace(held.record, outbox=[]))

    async def _unaccounted(self, held: Held[L, S]) -> list[str]:
        """The keys that were announced, if they must be those of this ledger, which is absent."""
        if held.record.ledger is not None or not self.view.is_one_partition:
            return []
        return await self.announced_keys()

    async def announced_keys(self) -> list[str]:
        everything = f"jma.change.{self.view.name}.>"
        state = (await current_info(self._bus.js, subjects.CHANGE_STREAM, everything)).state
        return [subject.rpartition(".")[2] for subject in state.subjects or ()]

    async def _last_announced(
        self, held: Held[L, S], key: str, verify: bool
    ) -> tuple[int, S | None]:
        if not verify and key in held.record.shown and key in held.entries:
            return held.record.shown[key], held.entries[key]
        last = await held.outbox.read_last(key)
        state_type: Any = self.view.state_type | None
        return last.revision, msgspec.json.decode(last.state, type=state_type)

    def _is_past_horizon(self, record: Record[L]) -> bool:
        horizon = self.view.horizon
        return horizon is not None and record.newest + horizon <= self._bus.meta.now()

    def _subjects(self, held: Held[L, S]) -> list[str]:
        return [subjects.change(self.view.name, each.key) for each in held.record.outbox]
