"""Listening to heartbeats and looking at the lanes, to keep `Freshness` and the gauges current."""

import asyncio
import contextlib
from datetime import UTC, datetime

import msgspec
from nats.aio.msg import Msg
from prometheus_client import Gauge

from jma_api.freshness import MIRROR, Freshness
from jma_api.mirror import Mirror
from jma_runtime.bus import Bus
from jma_runtime.pipeline import control
from jma_runtime.pipeline.dead_letters import list_dead_letters
from jma_runtime.pipeline.lanes import ARCHIVER_LANE, LANES
from jma_runtime.pipeline.progress import Progress, read_progress
from jma_runtime.store.streams import Limits, stream_configs
from jmacore import subjects
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.heartbeat import Heartbeat
from jmacore.views import VIEW_NAMES, state_class

_DEAD_LETTERS_NAMED = 5
_STREAMS = [config.name or "" for config in stream_configs(Limits())]

SOURCE_AGE = Gauge(
    "jmabus_source_age_seconds", "Time since the source was last in step with JMA.", ["source"]
)
SOURCE_UP = Gauge("jmabus_source_up", "1 while a replica of the source is healthy.", ["source"])
BACKLOG = Gauge("jmabus_consumer_backlog", "Messages that a lane has not finished.", ["consumer"])
LAG = Gauge("jmabus_consumer_lag_seconds", "Time since a lane was last in step.", ["consumer"])
VIEW_STALE = Gauge("jmabus_view_stale", "1 while the view answers as stale.", ["view"])
STREAM_BYTES = Gauge("jmabus_stream_bytes", "What a stream holds.", ["stream"])
STREAM_LIMIT = Gauge("jmabus_stream_limit_bytes", "What a stream may hold.", ["stream"])
DEAD_WAITING = Gauge("jmabus_dead_letters_waiting", "Dead letters not yet retried or dropped.")


class Watch:
    def __init__(self, bus: Bus, mirror: Mirror, freshness: Freshness, interval: float) -> None:
        self.backlogs: dict[str, int] = {}
        self.dead_letters: dict[str, list[int]] = {}
        """By domain, the newest that keep a real telegram from the views."""
        self._dead_stream = (0, 0)
        self._bus = bus
        self._mirror = mirror
        self._freshness = freshness
        self._interval = interval
        self._started = datetime.now(UTC)

    async def keep_looking(self) -> None:
        await self._bus.nats.subscribe("jma.heartbeat.*", cb=self._hear)
        reconnects = -1
        while True:
            with contextlib.suppress(*PASSING_FAULTS):
                if reconnects != self._bus.nats.stats["reconnects"]:
                    reconnects = self._bus.nats.stats["reconnects"]
                    await self._bus.nats.publish(control.ROLL_CALL)
                await self.look()
            self._set_gauges(datetime.now(UTC))
            await asyncio.sleep(self._interval)

    async def look(self) -> None:
        at, ends, dead = datetime.now(UTC), {}, self._dead_stream
        for name in _STREAMS:
            info = await self._bus.js.stream_info(name)
            ends[name] = info.state.last_seq
            STREAM_BYTES.labels(name).set(info.state.bytes)
            STREAM_LIMIT.labels(name).set(info.config.max_bytes or 0)
            if name == subjects.DEAD_STREAM:
                DEAD_WAITING.set(info.state.messages)
                dead = (info.state.messages, info.state.last_seq)
        for lane in LANES:
            # One consumer with no leader must not make the others look behind.
            with contextlib.suppress(*PASSING_FAULTS):
                progress = await read_progress(self._bus.js, lane)
                self._freshness.paces[lane.consumer].observe(at, ends[lane.stream], progress)
                if progress:
                    self.backlogs[lane.consumer] = progress.backlog
        end, done = ends[subjects.CHANGE_STREAM], self._mirror.sequence
        self.backlogs[MIRROR] = max(0, end - done)
        self._freshness.paces[MIRROR].observe(at, end, Progress(self.backlogs[MIRROR], done, True))
        if dead != self._dead_stream:
            await self._read_dead_letters()
            self._dead_stream = dead

    async def _read_dead_letters(self) -> None:
        lost: dict[str, list[int]] = {}
        for letter in await list_dead_letters(self._bus):
            if letter.stage != ARCHIVER_LANE.stage and (domain := letter.real_domain):
                lost.setdefault(domain, []).append(letter.sequence)
        self.dead_letters = {name: found[-_DEAD_LETTERS_NAMED:] for name, found in lost.items()}

    async def _hear(self, message: Msg) -> None:
        with contextlib.suppress(msgspec.DecodeError):
            heartbeat = msgspec.json.decode(message.data, type=Heartbeat)
            self._freshness.hear(heartbeat, datetime.now(UTC))

    def _set_gauges(self, now: datetime) -> None:
        for name, backlog in self.backlogs.items():
            BACKLOG.labels(name).set(backlog)
        # Also a lane that never started, which has no consumer to give a backlog.
        for name, pace in self._freshness.paces.items():
            LAG.labels(name).set((now - (pace.in_step_at or self._started)).total_seconds())
        for view in VIEW_NAMES:
            VIEW_STALE.labels(view).set(
                not self._freshness.of(state_class(view).domains, now).fresh
            )
        for source in self._freshness.sources(now):
            SOURCE_UP.labels(source.name).set(source.healthy)
            SOURCE_AGE.labels(source.name).set(
                (now - (source.as_of or self._started)).total_seconds()
            )
