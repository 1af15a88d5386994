"""The bytes downloaded today, counted in the store, so that restarts and replicas share them."""

import asyncio
import contextlib
from datetime import datetime

from prometheus_client import Gauge

from jma_runtime.bus import Bus
from jma_runtime.store.bucket import ConflictError
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.jst import JST

_SETTLE_SECONDS = 1

SPENT = Gauge("jmabus_feed_budget_spent_ratio", "The part of today's byte budget that is spent.")


class Budget:
    def __init__(self, bus: Bus, daily_bytes: float) -> None:
        self._bus = bus
        self._daily_bytes = daily_bytes
        self._day = _today()
        self._settled = self._unsettled = 0

    @property
    def spent(self) -> float:
        """As a part of the whole."""
        settled = self._settled if self._day == _today() else 0
        return (settled + self._unsettled) / self._daily_bytes

    def spend(self, size: int) -> None:
        self._unsettled += size

    async def keep_settling(self) -> None:
        while True:
            await asyncio.sleep(_SETTLE_SECONDS)
            await self.settle()

    async def settle(self) -> None:
        """Adds this process's bytes to the store's count, and learns of the others'."""
        with contextlib.suppress(*PASSING_FAULTS):
            while self._bus.is_up:
                with contextlib.suppress(ConflictError):
                    await self._add_to_store()
                    break
        SPENT.set(self.spent)

    async def _add_to_store(self) -> None:
        day, mine = _today(), self._unsettled
        key = f"feeds.bytes.{day}"
        stored = await self._bus.seen.get(key)
        total = mine + (int(stored.data) if stored and stored.data.isdigit() else 0)
        if mine:
            await self._bus.seen.put(key, b"%d" % total, after=stored.sequence if stored else 0)
        self._day, self._settled = day, total
        self._unsettled -= mine


def _today() -> str:
    return datetime.now(JST).date().isoformat()
