"""What following a view and following alerts share: loading the entries, and their standing."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from functools import partial
from typing import Any

from jmacore.bus.connection import Connection
from jmacore.bus.lenient import read_change_leniently
from jmacore.bus.messages import Messages, Selection, read_or_report
from jmacore.bus.position import ChangePosition
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.bus.witness import Witness
from jmacore.trust import Standing
from jmacore.views import Change


class Witnessed(Messages, ABC):
    def __init__(self, nats: Connection, selection: Selection, domains: Collection[str]) -> None:
        super().__init__(nats, selection)
        self._witness = Witness(nats, domains)
        self._loaded = False
        self._unreadable: set[str] = set()

    @property
    @abstractmethod
    def standing(self) -> Standing: ...

    @property
    def stale(self) -> bool:
        return self.standing.stale

    @property
    def missing(self) -> list[str]:
        return list(self.standing.missing)

    @property
    def position(self) -> str:
        return str(ChangePosition(self._store, self._reached))

    async def close(self) -> None:
        self._loaded = False
        await self._witness.close()
        await super().close()

    @abstractmethod
    def _apply(self, stored: Stored) -> Change[Any] | None: ...

    async def _start(self) -> Reader | None:
        """Applies each entry's last change. None if it was closed meanwhile."""
        await self.close()
        await self.open()
        reader = self._source
        assert isinstance(reader, Reader)
        self._unreadable.clear()
        await self._through_outages(self._witness.open)
        self._reached = reader.end
        while not await self._through_outages(partial(self._load, reader)):
            if self._source is not reader:
                return None
        await self._witness.first_word()
        self._loaded = True
        return reader

    async def _load(self, reader: Reader) -> bool:
        async for stored in reader.backlog():
            self._apply(stored)
        await self._check_store()
        return True

    def _read(self, stored: Stored) -> Change[Any] | None:
        self._reached = max(self._reached, stored.sequence)
        change: Change[Any] | None = read_or_report(read_change_leniently, stored)
        if change is None or isinstance(change.state, dict):
            self._unreadable.add(stored.subject)
        else:
            self._unreadable.discard(stored.subject)
        return change
