"""What the client's calls return: things to loop over with `async for`."""

from collections.abc import AsyncIterator, Callable
from typing import Generic, Self, TypeVar

from jmacore.bus.connection import Connection, log
from jmacore.bus.durable import Durable
from jmacore.bus.follower import Follower, Snapshot
from jmacore.bus.lookout import Lookout
from jmacore.bus.losses import Missed, MissedError
from jmacore.bus.messages import Delivery, Messages, Selection, read_or_report
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored

__all__ = ["Delivery", "Follower", "Missed", "MissedError", "Selection", "Snapshot", "Subscription"]

T = TypeVar("T")


class Subscription(Messages, Generic[T]):
    """The body of the loop runs inside the telegram's trace. With a durable name, a message is
    acknowledged when the loop asks for the next one."""

    def __init__(self, nats: Connection, selection: Selection, read: Callable[[bytes], T]) -> None:
        super().__init__(nats, selection)
        self.missed: list[Missed] = []
        """Each time that messages left the stream before they were read. It is also logged."""
        self._read = read
        self._lookout: Lookout | None = None
        self._raised: int | None = None
        self._held_back: Stored | None = None

    def raise_if_missed(self) -> Self:
        """Makes the loop raise MissedError for each loss, before the message that follows it."""
        self._raised = self._raised or 0
        return self

    async def open(self) -> None:
        await super().open()
        if self._source and not self._lookout:
            self._lookout = Lookout(self._nats, self._selection, self._source, self._tell)
            await self._lookout.begin()

    async def close(self) -> None:
        lookout, self._lookout, self._held_back = self._lookout, None, None
        await super().close()
        if lookout:
            await lookout.end()

    async def __aiter__(self) -> AsyncIterator[T]:
        async for stored in self._messages():
            if (value := read_or_report(self._read, stored)) is not None:
                with self._delivering(stored):
                    yield value

    async def _next(self, source: Reader | Durable) -> Stored | None:
        self._raise_if_asked()
        if self._held_back is None and (lookout := self._lookout):
            await lookout.before_pull()
            if self._lookout is not lookout:
                return None
            # Kept here, so that neither a raise nor a cancellation loses it.
            self._held_back = await super()._next(source)
            if self._lookout is lookout:
                await lookout.after_pull(self._held_back)
            self._raise_if_asked()
        stored, self._held_back = self._held_back, None
        return stored

    def _tell(self, missed: Missed) -> None:
        self.missed.append(missed)
        log.warning("%s", missed)

    def _raise_if_asked(self) -> None:
        if self._raised is not None and self._raised < len(self.missed):
            self._raised += 1
            raise MissedError(self.missed[self._raised - 1])
