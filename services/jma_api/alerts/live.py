"""A replica's alerts, and the clients that follow them."""

import asyncio
import contextlib
from collections import OrderedDict, defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

import msgspec

from jma_api.alerts.standings import RecentStandings
from jmacore.alerts import AlertChange, AlertIndex, AlertSelection, AlertTracker
from jmacore.alerts.index import ANYWHERE, EntryKey
from jmacore.state import Difference, State

_TIMES_KEPT = 20_000
_BACKLOG_BYTES = 2**24
_NATIONAL = ""

_encode = msgspec.json.Encoder().encode


@dataclass(frozen=True, slots=True)
class Step:
    """What one message, or the passing of time, did to one selection's list."""

    sequence: int
    changes: list[bytes]
    """As JSON, encoded once for every client."""

    @classmethod
    def of(cls, sequence: int, changes: list[AlertChange]) -> "Step":
        return cls(sequence, [_encode(change) for change in changes])

    @property
    def size(self) -> int:
        return sum(map(len, self.changes))


@dataclass(eq=False)
class Inbox:
    """The steps that one client has yet to be sent. They are shared with its group."""

    steps: deque[Step] = field(default_factory=deque)
    size: int = 0
    overflowed: bool = False
    woken: asyncio.Event = field(default_factory=asyncio.Event)

    def put(self, step: Step) -> None:
        self.size += step.size
        self.overflowed = self.overflowed or self.size > _BACKLOG_BYTES
        if self.overflowed:
            self.steps.clear()
        else:
            self.steps.append(step)
        self.woken.set()

    def take(self) -> list[Step]:
        steps = list(self.steps)
        self.steps.clear()
        self.size = 0
        self.woken.clear()
        return steps


@dataclass(eq=False)
class _Group:
    """The clients that follow one selection."""

    tracker: AlertTracker
    inboxes: set[Inbox] = field(default_factory=set)


class LiveAlerts:
    def __init__(self) -> None:
        self.standings = RecentStandings()
        self._index = AlertIndex()
        self._sequence = 0
        self._waiting: dict[EntryKey, tuple[State | None, Sequence[Difference]]] = {}
        self._times: OrderedDict[int, datetime] = OrderedDict()
        self._groups: dict[AlertSelection, _Group] = {}
        self._groups_at: dict[str, set[_Group]] = defaultdict(set)

    def put(
        self, view: str, key: str, state: State | None, differences: Sequence[Difference]
    ) -> None:
        """It takes effect when the time is next told."""
        self._waiting[view, key] = (state, differences)
        self.standings.forget()

    def step(self, sequence: int, now: datetime) -> None:
        """The message at `sequence` has been put."""
        if self._groups:
            self._tell(self._index.advance(now), now)
        self._sequence, self._times[sequence] = sequence, now
        if len(self._times) > _TIMES_KEPT:
            self._times.popitem(last=False)
        # With no follower it can wait for a reader, and only an entry's last state is indexed.
        if self._groups:
            self.at(now)

    def at(self, now: datetime) -> AlertIndex:
        self._tell(self._index.advance(now), now)
        waiting, self._waiting = self._waiting, {}
        for (view, key), (state, differences) in waiting.items():
            self._tell(self._index.put(view, key, state, now, differences), now)
        return self._index

    def time_at(self, sequence: int) -> datetime | None:
        """The views' clock when this replica took a message, if it remembers."""
        return self._times.get(sequence)

    @contextlib.contextmanager
    def following(self, selection: AlertSelection, now: datetime) -> Iterator[Inbox]:
        """Every change to the list that `at(now)` gives."""
        index, inbox = self.at(now), Inbox()
        if (group := self._groups.get(selection)) is None:
            group = self._groups[selection] = _Group(AlertTracker(selection, index))
            for code in _ground_of(selection):
                self._groups_at[code].add(group)
        group.inboxes.add(inbox)
        try:
            yield inbox
        finally:
            group.inboxes.discard(inbox)
            if not group.inboxes:
                del self._groups[selection]
                for code in _ground_of(selection):
                    self._groups_at[code].discard(group)

    def _tell(self, touched: Mapping[str, frozenset[str]], now: datetime) -> None:
        """Only the groups on an alert's ground look at it, so a change costs no more than that."""
        if not touched or not self._groups:
            return
        ground = {_NATIONAL}.union(*touched.values())
        found = (group for code in ground for group in self._groups_at.get(code, ()))
        for group in self._groups.values() if ANYWHERE in ground else set(found):
            if changes := group.tracker.notice(touched, now):
                step = Step.of(self._sequence, changes)
                for inbox in group.inboxes:
                    inbox.put(step)


def _ground_of(selection: AlertSelection) -> frozenset[str]:
    return selection.places | selection.prefectures or frozenset([_NATIONAL])
