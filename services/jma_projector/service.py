"""The projector: events in, state and changes out."""

from collections.abc import Collection

from jma_projector.doubts.duty import Duty
from jma_projector.keeping.outbox import STAGE
from jma_projector.projecting import Projection
from jma_projector.upkeep import Upkeep
from jma_runtime.bus import Bus
from jma_runtime.pipeline import control
from jma_runtime.pipeline.lanes import PROJECTOR_LANES
from jma_runtime.pipeline.worker import Worker
from jma_runtime.serving.service import Service, run_jobs
from jma_runtime.store.shedding import keep_room
from jmacore.places import PLACES

_EVENTS_AT_ONCE = 8


class Projector(Service):
    name = STAGE

    def __init__(self, bus: Bus, domains: Collection[str]) -> None:
        len(PLACES)  # loads the table now, so that the first warning does not wait for it
        projection = Projection(bus, domains)
        self._bus = bus
        self._domains = domains
        self._lanes = [PROJECTOR_LANES[domain] for domain in domains]
        self._workers = [
            Worker(bus, lane, projection.take, at_once=_EVENTS_AT_ONCE) for lane in self._lanes
        ]
        self._upkeep = Upkeep(bus, projection.keepers)
        self._duty = Duty(bus, domains, projection.take)

    async def is_ready(self) -> bool:
        return all(worker.running for worker in self._workers)

    async def run(self) -> None:
        for lane in self._lanes:
            await control.offer_catch_up(self._bus, lane.consumer, self._catch_up)
        await run_jobs(
            [worker.run() for worker in self._workers],
            [
                self._upkeep.keep_sweeping(),
                self._upkeep.keep_trimming(),
                keep_room(self._bus, self._domains),
                *self._duty.jobs(),
            ],
        )

    async def _catch_up(self) -> None:
        await self._duty.catch_up()
        await self._upkeep.catch_up()
