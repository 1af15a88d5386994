"""Following alerts: those in force now, then each change."""

import time
from collections.abc import AsyncIterator, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from jmacore.alerts import (
    Alert,
    AlertChange,
    AlertIndex,
    AlertSelection,
    AlertTracker,
    changes_between,
)
from jmacore.bus.connection import Connection
from jmacore.bus.follower import Snapshot
from jmacore.bus.lenient import read_change_leniently
from jmacore.bus.messages import Messages, Selection, read_or_report
from jmacore.bus.position import ChangePosition
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.bus.witness import Witness
from jmacore.state import State
from jmacore.subjects import CHANGE_STREAM
from jmacore.trust import Standing
from jmacore.views import Change

_LOOK_SECONDS = 0.5
_CLOCK_STEP = timedelta(minutes=1)


@dataclass(frozen=True, slots=True)
class AlertSnapshot(Snapshot[Alert]):
    """The alerts in force, as of one position. `entries` has them by id."""

    @property
    def alerts(self) -> list[Alert]:
        """Gravest first."""
        return list(self.entries.values())


class AlertWatch(Messages):
    """Gives one AlertSnapshot, then each AlertChange, and keeps `alerts` up to date.

    `delivery` is the message behind a change, and None when the passing of time caused it.
    """

    def __init__(
        self,
        nats: Connection,
        selection: AlertSelection,
        *,
        status: bool = False,
        name: str | None = None,
    ) -> None:
        """With `status`, the loop also gives a Standing whenever `stale` or `missing` changes."""
        super().__init__(
            nats,
            Selection(
                stream=CHANGE_STREAM,
                filters=selection.subjects,
                start="last-per-subject",
                name=name,
            ),
        )
        self.selection = selection
        self._tells_status = status
        self._witness = Witness(nats, {each for view in selection.views for each in view.domains})
        self._tracker = AlertTracker(selection)
        self._last: dict[str, Change[Any]] = {}
        self._entries: dict[str, dict[str, State]] = {view.view: {} for view in selection.views}
        self._unreadable: set[str] = set()
        self._now: datetime | None = None

    @property
    def alerts(self) -> list[Alert]:
        """Gravest first. It is an all-clear only without `stale` and `missing`."""
        return self._tracker.alerts

    @property
    def standing(self) -> Standing:
        """How far `alerts` can be trusted at this moment. A loop that is not turned grows stale."""
        views = self.selection.views
        if self._now is None or not isinstance(self._source, Reader):
            return Standing(None, True, tuple(f"view:{view.view}" for view in views))
        return self._witness.standing(
            self.selection.question,
            {view: self._entries[view.view] for view in views},
            self._source.drained_at,
            {subject.split(".")[2] for subject in self._unreadable},
        )

    @property
    def stale(self) -> bool:
        return self.standing.stale

    @property
    def missing(self) -> list[str]:
        return list(self.standing.missing)

    @property
    def mode(self) -> str | None:
        """`live` or `replay`; None until the bus has said which."""
        return self._witness.mode

    @property
    def position(self) -> str:
        return str(ChangePosition(self._store, self._reached))

    def changes_since(self, before: Iterable[Alert]) -> list[AlertChange]:
        """What turns an earlier list, such as one stored before a restart, into `alerts`."""
        index, now = self._tracker.index, self._now or self._witness.now
        return changes_between(before, self.alerts, index=index, selection=self.selection, now=now)

    async def close(self) -> None:
        self._now = None
        await self._witness.close()
        await super().close()

    async def __aiter__(self) -> AsyncIterator[AlertSnapshot | AlertChange | Standing]:
        if (reader := await self._start()) is None:
            return
        said, looked = self.standing, time.monotonic()
        entries = {alert.id: alert for alert in self.alerts}
        yield AlertSnapshot(entries, self.position, said.stale, said.missing)
        while self._source is reader:
            stored = await self._through_outages(partial(self._next, reader))
            if self._source is not reader:
                return
            now = self._witness.now
            for expiry in self._let_time_pass(now):
                self.delivery = None
                yield expiry
            if stored and (message := self._note(stored)):
                for change in self._tracker.apply(message, now):
                    with self._delivering(stored):
                        yield change
            if self._tells_status and time.monotonic() - looked > _LOOK_SECONDS:
                standing, looked = self.standing, time.monotonic()
                if (standing.stale, standing.missing) != (said.stale, said.missing):
                    said, self.delivery = standing, None
                    yield standing

    async def _start(self) -> Reader | None:
        """Reads each entry's last change. None if the watch was closed meanwhile."""
        await self.close()
        await self.open()
        reader = self._source
        assert isinstance(reader, Reader)
        for held in (self._last, self._unreadable, *self._entries.values()):
            held.clear()
        await self._through_outages(self._witness.open)
        self._reached = reader.end
        while not await self._through_outages(partial(self._load, reader)):
            if self._source is not reader:
                return None
        await self._witness.first_word()
        self._now, self.delivery = self._witness.now, None
        self._work_out(self._now)
        return reader

    async def _load(self, reader: Reader) -> bool:
        async for stored in reader.backlog():
            self._note(stored)
        await self._check_store()
        return True

    def _note(self, stored: Stored) -> Change[Any] | None:
        self._reached = max(self._reached, stored.sequence)
        change: Change[Any] | None = read_or_report(read_change_leniently, stored)
        if change is None or isinstance(change.state, dict):
            self._unreadable.add(stored.subject)
        else:
            self._unreadable.discard(stored.subject)
        if change is None or change.view not in self._entries:
            return None
        if isinstance(change.state, State):
            self._entries[change.view][change.key] = change.state
        else:
            self._entries[change.view].pop(change.key, None)
        if change.state is None and self._now:
            self._last.pop(stored.subject, None)
        else:
            self._last[stored.subject] = change
        return change

    def _let_time_pass(self, now: datetime) -> list[AlertChange]:
        was, self._now = self._now, now
        if was is None or now > was - _CLOCK_STEP:
            return self._tracker.advance(now)
        # The clock has gone back, as when a replay's is first heard: what had expired is in force.
        before = self.alerts
        self._work_out(now)
        return self.changes_since(before)

    def _work_out(self, now: datetime) -> None:
        index = AlertIndex()
        for change in self._last.values():
            index.apply(change, now)
        self._tracker = AlertTracker(self.selection, index)
