"""The projector's round: look, tell, fold what is due, and close what is made up for."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Collection

from jma_projector.doubts.closing import Closer
from jma_projector.doubts.deferring import take_due
from jma_projector.doubts.herald import Herald
from jma_runtime.bus import Bus
from jma_runtime.serving.service import Job
from jma_runtime.trust.lookout import LOOK_SECONDS, Lookout
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.stored import Stored


class Duty:
    def __init__(
        self, bus: Bus, domains: Collection[str], take: Callable[[Stored], Awaitable[None]]
    ) -> None:
        self._bus = bus
        self._domains = domains
        self._take = take
        self._lookout = Lookout(bus, domains)
        self._herald = Herald(bus, self._lookout)
        self._closer = Closer(bus, self._lookout, domains)
        self._mending = asyncio.Lock()

    def jobs(self) -> list[Job]:
        # Apart, since closing may read a week of events, and the looks must go on meanwhile.
        return [self._lookout.keep_looking(), self._herald.keep_telling(), self._keep_mending()]

    async def catch_up(self) -> None:
        await self._lookout.look()
        await self._mend()

    async def _keep_mending(self) -> None:
        while True:
            await asyncio.sleep(LOOK_SECONDS)
            with contextlib.suppress(*PASSING_FAULTS):
                await self._mend()

    async def _mend(self) -> None:
        async with self._mending:
            await take_due(self._bus, self._domains, self._take)
            await self._closer.close()
