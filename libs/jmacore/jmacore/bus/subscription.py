"""What the client's calls return: things to loop over with `async for`."""

from collections.abc import AsyncIterator, Callable
from typing import Generic, TypeVar

from jmacore.bus.connection import Connection
from jmacore.bus.follower import Follower, Snapshot
from jmacore.bus.messages import Delivery, Messages, Selection, read_or_report

__all__ = ["Delivery", "Follower", "Selection", "Snapshot", "Subscription"]

T = TypeVar("T")


class Subscription(Messages, Generic[T]):
    """The body of the loop runs inside the telegram's trace. With a durable name, a message is
    acknowledged when the loop asks for the next one."""

    def __init__(self, nats: Connection, selection: Selection, read: Callable[[bytes], T]) -> None:
        super().__init__(nats, selection)
        self._read = read

    async def __aiter__(self) -> AsyncIterator[T]:
        async for stored in self._messages():
            if (value := read_or_report(self._read, stored)) is not None:
                with self._delivering(stored):
                    yield value
