"""Keeping the order of the events that touch the same partitions, and of no others."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Collection, Hashable


class Turns:
    def __init__(self) -> None:
        self._queue: dict[asyncio.Event, frozenset[Hashable]] = {}

    @contextlib.asynccontextmanager
    async def at(self, places: Collection[Hashable]) -> AsyncIterator[None]:
        """Waits for all that asked earlier for any of these places."""
        wanted, over = frozenset(places), asyncio.Event()
        earlier = [turn for turn, taken in self._queue.items() if not taken.isdisjoint(wanted)]
        self._queue[over] = wanted
        try:
            for turn in earlier:
                await turn.wait()
            yield
        finally:
            del self._queue[over]
            over.set()
