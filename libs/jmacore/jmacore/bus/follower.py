"""Following a view: its entries now, then each change."""

from collections.abc import AsyncIterator
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from jmacore.bus.connection import Connection
from jmacore.bus.lenient import read_change_leniently
from jmacore.bus.messages import Messages, Selection, read_or_report
from jmacore.bus.position import ChangePosition
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.views import Change

S = TypeVar("S")


@dataclass(frozen=True, slots=True)
class Snapshot(Generic[S]):
    """A view's entries by key, as of one position."""

    entries: dict[str, S]
    position: str


class Follower(Messages, Generic[S]):
    """Gives one Snapshot, then each Change, and keeps `entries` equal to the view."""

    def __init__(self, nats: Connection, selection: Selection) -> None:
        super().__init__(nats, selection)
        self.entries: dict[str, S] = {}

    async def __aiter__(self) -> AsyncIterator[Snapshot[S] | Change[S]]:
        await self.close()
        await self.open()
        reader = self._source
        assert isinstance(reader, Reader)
        self.entries.clear()
        self._reached = reader.end
        while not await self._through_outages(partial(self._load, reader)):
            if self._source is not reader:
                return
        yield Snapshot(dict(self.entries), str(ChangePosition(self._store, self._reached)))
        async for stored in self._messages():
            if change := self._apply(stored):
                with self._delivering(stored):
                    yield change

    async def _load(self, reader: Reader) -> bool:
        async for stored in reader.backlog():
            self._apply(stored)
            self._reached = max(self._reached, stored.sequence)
        await self._check_store()
        return True

    def _apply(self, stored: Stored) -> Change[S] | None:
        change: Change[S] | None = read_or_report(read_change_leniently, stored)
        if change and change.state is None:
            self.entries.pop(change.key, None)
        elif change and change.state is not None:
            self.entries[change.key] = change.state
        return change
