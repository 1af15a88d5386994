"""What the receiver needs of a source, and the heartbeat that tells others of its health."""

import asyncio
import contextlib
import os
import socket
from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import UTC, datetime

import msgspec
from fastapi import FastAPI
from nats.aio.msg import Msg

from jma_runtime.bus import Bus
from jma_runtime.pipeline import control, messages
from jma_runtime.telemetry import tracing
from jmacore import headers as header
from jmacore import subjects
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.heartbeat import Coverage, Heartbeat

HEARTBEAT_SECONDS = 3.0
"""A source that misses three counts as stopped, so one that is cut off shows within 10 s."""
_LOOK_SECONDS = 0.25


@dataclass(frozen=True, slots=True)
class Health:
    domains: dict[str, Coverage]
    fault: str | None = None
    """What is wrong, if anything. It is published, so it must hold no secret."""
    note: str | None = None
    """Why a domain is not fresh yet, though nothing is wrong."""


class Source(ABC):
    name: str
    live: bool = True
    """A live source marks its store as live, and refuses a replay store."""

    @abstractmethod
    async def run(self) -> None:
        """Outlasts every passing fault. Finishes the telegram in hand and returns when the bus is
        stopping."""

    @abstractmethod
    def health(self) -> Health:
        """Cheap: it is asked several times a second."""

    def mount(self, app: FastAPI) -> None:  # noqa: B027
        """Adds the source's routes, if it has any."""


class Pulse:
    def __init__(self, bus: Bus, source: Source, interval: float = HEARTBEAT_SECONDS) -> None:
        self._bus = bus
        self._source = source
        self._interval = interval
        self._instance = f"{socket.gethostname()}-{os.getpid()}"

    async def keep_beating(self) -> None:
        """At each interval, when asked, and as soon as a domain turns fresh or stale."""

        async def answer(_: Msg) -> None:
            await self.beat()

        subscription = await self._bus.nats.subscribe(control.ROLL_CALL, cb=answer)
        loop = asyncio.get_running_loop()
        due, told = 0.0, set[str]()
        try:
            while True:
                fresh = {name for name, each in self._source.health().domains.items() if each.fresh}
                if fresh != told or loop.time() >= due:
                    due, told = loop.time() + self._interval, fresh
                    await self.beat()
                await asyncio.sleep(min(_LOOK_SECONDS, self._interval))
        finally:
            with contextlib.suppress(*PASSING_FAULTS):
                await subscription.unsubscribe()

    async def beat(self, *, stopped: bool = False) -> None:
        # One that waited in the client's buffer would arrive looking new.
        if not self._bus.nats.is_connected:
            return
        name, health, now = self._source.name, self._source.health(), datetime.now(UTC)
        fault = "stopped" if stopped else health.fault
        heartbeat = Heartbeat(
            source=name,
            instance=self._instance,
            sent_at=now,
            interval_seconds=self._interval,
            healthy=fault is None,
            detail=fault or health.note,
            domains={
                domain: Coverage(each.as_of, each.fresh and not stopped, each.since)
                for domain, each in health.domains.items()
            },
        )
        headers = messages.cloud_event(
            "receiver",
            "jma.heartbeat",
            header.escape(f"{self._instance}.{now.timestamp()}"),
            messages.JSON,
            {header.SOURCE: name, header.TRACEPARENT: tracing.traceparent()},
        )
        with contextlib.suppress(*PASSING_FAULTS):
            body = msgspec.json.encode(heartbeat)
            await self._bus.nats.publish(subjects.heartbeat(name), body, headers=headers)
