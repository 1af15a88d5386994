"""The alerts in force, read once from the change stream for all the webhooks."""

import asyncio
import contextlib
import logging
from collections import OrderedDict
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from jma_notifier.letters import Cause, Letter, new_id
from jma_notifier.truth.holds import Holds, hold_for, time_in
from jma_runtime.bus import Bus
from jma_runtime.serving.service import run_jobs
from jmacore import headers as header
from jmacore.alerts import Alert, AlertChange, AlertIndex, AlertSelection, Severity, changes_between
from jmacore.alerts.index import EntryKey, Touched
from jmacore.alerts.narrowing import narrowed
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.lenient import read_change_leniently
from jmacore.bus.messages import read_or_report
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.bus.witness import Witness
from jmacore.state import Action, State
from jmacore.subjects import CHANGE_STREAM, token
from jmacore.trust import Question, Standing
from jmacore.urgency import URGENT_DOMAINS
from jmacore.views import Change

_TICK_SECONDS = 0.25
_CAUSES_KEPT = 50_000

log = logging.getLogger(__name__)


class Picture:
    def __init__(self, bus: Bus, views: Collection[type[State]]) -> None:
        self.views = {view.view: view for view in views}
        self.on_change: Callable[[Touched], None] = lambda _: None
        self.on_release: Callable[[], None] = lambda: None
        self._bus = bus
        self._index = AlertIndex()
        self._holds = Holds()
        self._witness = Witness(bus.nats, {each for view in views for each in view.domains})
        self._entries: dict[str, dict[str, State]] = {name: {} for name in self.views}
        self._causes: OrderedDict[EntryKey, Cause] = OrderedDict()
        self._unreadable: set[EntryKey] = set()
        # Two readers, so that a tsunami warning is never behind a national summary.
        self._readers: dict[bool, Reader] = {}
        for urgent in {is_urgent(view) for view in views}:
            own = [f"jma.change.{view.view}.>" for view in views if is_urgent(view) == urgent]
            self._readers[urgent] = Reader(bus.nats, CHANGE_STREAM, own, start="last-per-subject")
        self._loading = set(self._readers.values())

    @property
    def is_loaded(self) -> bool:
        return not self._loading

    @property
    def is_replay(self) -> bool:
        return self._bus.meta.mode == "replay"

    def now(self) -> datetime:
        self._bus.meta.adopt_stored_clock()
        return self._bus.meta.now()

    async def follow(self) -> None:
        await run_jobs([*map(self._read, self._readers.values()), self._keep_time()])

    async def catch_up(self) -> None:
        """Returns with all that the stream now holds, and so all that another replica has told."""
        start = datetime.now(UTC)
        while self._loading or (self._read_at(self._readers) or start) <= start:  # noqa: ASYNC110
            await asyncio.sleep(0.05)

    def advance(self) -> None:
        if touched := self._index.advance(self.now()):
            self.on_change(touched)

    def select(self, selection: AlertSelection) -> list[Alert]:
        return self._index.select(selection)

    def find(self, id: str, selection: AlertSelection) -> Alert | None:
        return self._index.find(id, selection)

    def is_held(self, alert: Alert) -> bool:
        """What the views say of it may be about to be overtaken, or cannot be read."""
        entry = _entry_of(alert)
        return alert.id in self._holds or entry in self._holds or entry in self._unreadable

    def cause_of(self, alert: Alert) -> Cause:
        return self._causes.get(_entry_of(alert)) or Cause(is_replay=self.is_replay)

    def letter(self, before: Alert | None, after: Alert | None, of: AlertSelection) -> Letter:
        now = self.now()
        olds, news = filter(None, [before]), filter(None, [after])
        (change,) = changes_between(olds, news, index=self._index, selection=of, now=now)
        if before and not after:
            change = self._without_false_all_clear(change, before, of)
        cause = self.cause_of(change.alert)
        if change.action is Action.EXPIRED and not change.alert.stands_at(now):
            cause = Cause(is_replay=cause.is_replay)
        return Letter(id=new_id(), timestamp=datetime.now(UTC), change=change, cause=cause)

    def standing(self, question: Question, views: Collection[type[State]]) -> Standing:
        return self._witness.standing(
            question,
            {view: self._entries[view.view] for view in views},
            self._read_at({is_urgent(view) for view in views}),
            {view for view, _ in self._unreadable},
        )

    def _without_false_all_clear(
        self, change: AlertChange, before: Alert, selection: AlertSelection
    ) -> AlertChange:
        """An alert also leaves a list when the file is edited, or the stream has lost its entry."""
        unfiltered = replace(selection, min_severity=Severity.INFORMATION, named_only=False)
        if narrowed(before, unfiltered) is None:
            return AlertChange(Action.UPDATED, before, ended=True)
        if change.action is Action.LIFTED and _entry_of(before) not in self._causes:
            return AlertChange(Action.EXPIRED, before, ended=True)
        return change

    def _read_at(self, urgencies: Collection[bool]) -> datetime | None:
        times = [self._readers[urgent].drained_at for urgent in urgencies]
        return min(filter(None, times), default=None) if all(times) else None

    async def _read(self, reader: Reader) -> None:
        async with contextlib.aclosing(reader):
            while reader in self._loading:
                try:
                    await self._witness.open()
                    await reader.open()
                    async for stored in reader.backlog():
                        self._take(stored, at_start=True)
                    self._loading.discard(reader)
                except PASSING_FAULTS as error:
                    log.warning("cannot load the views yet: %r", error)
                    await asyncio.sleep(0.5)
            async for stored in reader:
                self._take(stored, at_start=False)
                await asyncio.sleep(0)

    def _take(self, stored: Stored, *, at_start: bool) -> None:
        tokens = stored.subject.split(".")
        entry, view = (tokens[2], tokens[-1]), self.views[tokens[2]]
        change: Change[Any] | None = read_or_report(read_change_leniently, stored)
        if change is None or isinstance(change.state, dict):
            self._unreadable.add(entry)
            return
        was_held = entry in self._unreadable or entry in self._holds
        self._unreadable.discard(entry)
        if change.state is None:
            self._entries[view.view].pop(change.key, None)
        else:
            self._entries[view.view][change.key] = change.state
        self._note_cause(entry, stored.headers)
        now = self.now()
        touched = self._index.apply(change, now)
        hold = hold_for(stored.headers, view.domains, datetime.now(UTC), now, at_start=at_start)
        if at_start or not hold:
            # At the start nothing tells which alerts a change has ended, so its entry is held.
            self._holds.put([entry], hold)
        if not at_start:
            self._holds.put(touched, hold)
        self.on_change(touched)
        if was_held and not hold:
            self.on_release()

    def _note_cause(self, entry: EntryKey, headers: Mapping[str, str]) -> None:
        source, earlier = headers.get(header.SOURCE), self._causes.pop(entry, None)
        is_replay = self.is_replay or source == "replay"
        if source in ("sweep", "rebuild"):
            cause = Cause(is_replay=is_replay or bool(earlier and earlier.is_replay))
        else:
            cause = Cause(
                telegram_id=headers.get(header.TELEGRAM_ID),
                code=headers.get(header.CODE),
                sent_at=time_in(headers, header.SENT_AT),
                traceparent=headers.get(header.TRACEPARENT),
                is_replay=is_replay,
            )
        self._causes[entry] = cause
        if len(self._causes) > _CAUSES_KEPT:
            self._causes.popitem(last=False)

    async def _keep_time(self) -> None:
        while True:
            self.advance()
            now = datetime.now(UTC)
            for domain, account in self._witness.accounts.items() if self.is_loaded else ():
                self._holds.observe(account, self._read_at([domain in URGENT_DOMAINS]), now)
            if self._holds.release(now):
                self.on_release()
            await asyncio.sleep(_TICK_SECONDS)


def is_urgent(view: type[State]) -> bool:
    return all(domain in URGENT_DOMAINS for domain in view.domains)


def _entry_of(alert: Alert) -> EntryKey:
    """As in a change's subject, which is all that is known of one that cannot be read."""
    return alert.view, token(alert.key)
