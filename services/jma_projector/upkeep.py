"""The work that time alone calls for: announcing expiry, and trimming old changes."""

import asyncio
import contextlib
import logging
import time
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

from jma_projector.keeping.keeper import Keeper
from jma_projector.keeping.outbox import STAGE
from jma_runtime.bus import Bus
from jma_runtime.store.removing import trim_changes
from jma_runtime.telemetry import tracing
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.subjects import RAW_STREAM

_SWEEP_SECONDS = 0.5
_SURVEY_SECONDS = 15
_TRIM_SECONDS = 3600

log = logging.getLogger(__name__)


class Upkeep:
    def __init__(self, bus: Bus, keepers: Sequence[Keeper[Any, Any]]) -> None:
        self._bus = bus
        self._keepers = keepers
        self._sweeping = asyncio.Lock()

    async def keep_sweeping(self) -> None:
        surveyed = 0.0
        while True:
            with contextlib.suppress(*PASSING_FAULTS):
                if not surveyed or time.monotonic() - surveyed > _SURVEY_SECONDS:
                    await self._survey()
                    surveyed = time.monotonic()
                await self._sweep()
            await asyncio.sleep(_SWEEP_SECONDS)

    async def keep_trimming(self) -> None:
        while True:
            with contextlib.suppress(*PASSING_FAULTS):
                raw = await self._bus.js.stream_info(RAW_STREAM)
                if raw.config.max_age:
                    await self.trim(datetime.now(UTC) - timedelta(seconds=raw.config.max_age))
            await asyncio.sleep(_TRIM_SECONDS)

    async def catch_up(self) -> None:
        await self._bus.meta.refresh()
        await self._survey()
        await self._sweep()

    async def trim(self, before: datetime) -> None:
        """Removes the changes older than `before`, but never a key's last."""
        for keeper in self._keepers:
            await trim_changes(self._bus, keeper.view.name, before)

    async def _survey(self) -> None:
        for keeper in self._keepers:
            await keeper.partitions.survey()

    async def _sweep(self) -> None:
        async with self._sweeping:
            now = self._bus.meta.now()
            for keeper in self._keepers:
                due = keeper.partitions.due
                for partition in [name for name, at in due.items() if at <= now]:
                    await self._sweep_one(keeper, partition)

    async def _sweep_one(self, keeper: Keeper[Any, Any], partition: str) -> None:
        with tracing.tracer(STAGE).start_as_current_span(f"sweep {keeper.view.name}"):
            try:
                await keeper.sweep(partition)
            except PASSING_FAULTS:
                raise
            except Exception:
                # Readers apply expiry themselves, so the lane is worth more than this sweep.
                log.exception("cannot sweep %s %s", keeper.view.name, partition)
                keeper.partitions.due.pop(partition, None)
