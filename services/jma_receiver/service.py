"""The receiver: some sources, each with its heartbeat."""

from collections.abc import Sequence

from fastapi import FastAPI

from jma_receiver.source import HEARTBEAT_SECONDS, Pulse, Source
from jma_runtime.bus import Bus
from jma_runtime.serving.service import Service, run_jobs
from jmacore.errors import BusError


class Receiver(Service):
    name = "receiver"

    def __init__(
        self, bus: Bus, sources: Sequence[Source], heartbeat_seconds: float = HEARTBEAT_SECONDS
    ) -> None:
        self._bus = bus
        self._sources = sources
        self._pulses = [Pulse(bus, source, heartbeat_seconds) for source in sources]
        self._running = False

    def mount(self, app: FastAPI) -> None:
        for source in self._sources:
            source.mount(app)

    async def is_ready(self) -> bool:
        return self._running

    async def run(self) -> None:
        live = [source.name for source in self._sources if source.live]
        if live and await self._bus.meta.claim_mode("live") != "live":
            raise BusError(
                f"this store holds a replay, and the live source {live[0]} refuses it: "
                "use another --data folder, or another NATS"
            )
        self._running = True
        await run_jobs(
            [self._bus.stopping.wait(), *(source.run() for source in self._sources)],
            [pulse.keep_beating() for pulse in self._pulses],
        )
        for pulse in self._pulses:
            await pulse.beat(stopped=True)
