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
from jmacore.bus.messages import Selection
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.bus.witnessed import Witnessed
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


class AlertWatch(Witnessed):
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
            {domain for view in selection.views for domain in view.domains},
        )
        self.selection = selection
        self._tells_status = status
        self._tracker = AlertTracker(selection)
        self._last: dict[str, Change[Any]] = {}
        self._entries: dict[str, dict[str, State]] = {}
        self._now = self._witness.now

    @property
    def alerts(self) -> list[Alert]:
        """Gravest first. It is an all-clear only without `stale` and `missing`."""
        return self._tracker.alerts

    @property
    def standing(self) -> Standing:
        """How far `alerts` can be trusted at this moment. A loop that is not turned grows stale."""
        views = self.selection.views
        if not self._loaded or not isinstance(self._source, Reader):
            return Standing(None, True, tuple(f"view:{view.view}" for view in views))
        return self._witness.standing(
            self.selection.question,
            {view: self._entries[view.view] for view in views},
            self._source.drained_at,
            {subject.split(".")[2] for subject in self._unreadable},
        )

    @property
    def mode(self) -> str | None:
        """`live` or `replay`; None until the bus has said which."""
        return self._witness.mode

    def changes_since(self, before: Iterable[Alert]) -> list[AlertChange]:
        """What turns an earlier list, such as one stored before a restart, into `alerts`."""
        index, now = self._tracker.index, self._now
        return changes_between(before, self.alerts, index=index, selection=self.selection, now=now)

    async def __aiter__(self) -> AsyncIterator[AlertSnapshot | AlertChange | Standing]:
        self._last.clear()
        self._entries = {view.view: {} for view in self.selection.views}
        if (reader := await self._start()) is None:
            return
        self._now, self.delivery = self._witness.now, None
        self._work_out(self._now)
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
            if stored and (message := self._apply(stored)):
                for change in self._tracker.apply(message, now):
                    with self._delivering(stored):
                        yield change
            if self._tells_status and time.monotonic() - looked > _LOOK_SECONDS:
                standing, looked = self.standing, time.monotonic()
                if (standing.stale, standing.missing) != (said.stale, said.missing):
                    said, self.delivery = standing, None
                    yield standing

    def _apply(self, stored: Stored) -> Change[Any] | None:
        change = self._read(stored)
        if change is None or change.view not in self._entries:
            return None
        if isinstance(change.state, State):
            self._entries[change.view][change.key] = change.state
        else:
            self._entries[change.view].pop(change.key, None)
        if change.state is None and self._loaded:
            self._last.pop(stored.subject, None)
        else:
            self._last[stored.subject] = change
        return change

    def _let_time_pass(self, now: datetime) -> list[AlertChange]:
        was, self._now = self._now, now
        if now > was - _CLOCK_STEP:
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
