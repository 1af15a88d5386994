"""Following a view: its entries now, then each change."""

from collections.abc import AsyncIterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from jmacore.bus.connection import Connection
from jmacore.bus.messages import Selection
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.bus.witnessed import Witnessed
from jmacore.state import State
from jmacore.trust import Question, Standing
from jmacore.views import VIEW_NAMES, Change, state_class

S = TypeVar("S")

BY_MUNICIPALITY = ("warnings", "timelines")


@dataclass(frozen=True, slots=True)
class Snapshot(Generic[S]):
    """A view's entries by key, as of one position."""

    entries: dict[str, S]
    position: str
    stale: bool = False
    """As on the routes: the entries are an all-clear only without this and `missing`."""
    missing: tuple[str, ...] = ()


class Follower(Witnessed, Generic[S]):
    """Gives one Snapshot, then each Change, and keeps `entries` equal to the view."""

    def __init__(self, nats: Connection, selection: Selection) -> None:
        self.entries: dict[str, S] = {}
        self._view = selection.filters[0].split(".")[2]
        self._state_type = state_class(self._view) if self._view in VIEW_NAMES else None
        self._question = _question_of(self._view, selection.filters)
        super().__init__(nats, selection, self._state_type.domains if self._state_type else ())

    @property
    def standing(self) -> Standing:
        """How far `entries` can be trusted at this moment. The loop yields nothing for a change in
        it, and a loop that is not being turned grows stale."""
        if self._state_type is None or not (self._loaded and isinstance(self._source, Reader)):
            return Standing(None, True, (f"view:{self._view}",))
        entries: dict[str, Any] = self.entries
        if self._unreadable:
            entries = {key: each for key, each in entries.items() if isinstance(each, State)}
        unreadable = [self._view] if self._unreadable else []
        return self._witness.standing(
            self._question, {self._state_type: entries}, self._source.drained_at, unreadable
        )

    async def __aiter__(self) -> AsyncIterator[Snapshot[S] | Change[S]]:
        self.entries.clear()
        if await self._start() is None:
            return
        standing = self.standing
        yield Snapshot(dict(self.entries), self.position, standing.stale, standing.missing)
        async for stored in self._messages():
            if change := self._apply(stored):
                with self._delivering(stored):
                    yield change

    def _apply(self, stored: Stored) -> Change[S] | None:
        change: Change[S] | None = self._read(stored)
        if change and change.state is None:
            self.entries.pop(change.key, None)
        elif change and change.state is not None:
            self.entries[change.key] = change.state
        return change


def _question_of(view: str, filters: Sequence[str]) -> Question:
    tokens = [each.split(".")[3:] for each in filters]
    keys = [each[-1] for each in tokens if each[-1] not in ("*", ">")]
    if view in BY_MUNICIPALITY:
        return Question(towns=keys, prefectures=[each[0] for each in tokens if each[-1] == "*"])
    return Question(keys=keys)
