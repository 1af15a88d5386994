"""The gauges that say how the whole pipeline stands."""

import asyncio
import contextlib
from collections import Counter
from datetime import UTC, datetime

from prometheus_client import Gauge

from jma_api.answers import standing_of
from jma_api.context import Context
from jma_runtime.pipeline.lanes import ARCHIVER_LANE, LANES
from jma_runtime.store.streams import Limits, stream_configs
from jma_runtime.trust.lookout import MIRROR
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.subjects import DEAD_STREAM
from jmacore.trust import GapCause
from jmacore.views import VIEW_NAMES, state_class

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
VIEW_MISSING = Gauge("jmabus_view_missing", "Names in the view's `missing`.", ["view"])
GAPS = Gauge("jmabus_gaps_open", "Gaps that may touch the view.", ["view", "cause"])


class Gauges:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._started = datetime.now(UTC)

    async def keep_setting(self, interval: float) -> None:
        """Apart from the streams, whose reading may hang: a gauge must not stand still then."""
        while True:
            self.set()
            await asyncio.sleep(interval)

    async def keep_measuring(self, interval: float) -> None:
        while True:
            await self.measure()
            await asyncio.sleep(interval)

    async def measure(self) -> None:
        """What no answer rests on: the streams' sizes, and the archiver."""
        for name in _STREAMS:
            with contextlib.suppress(*PASSING_FAULTS):
                at, info = datetime.now(UTC), await self._context.bus.js.stream_info(name)
                STREAM_BYTES.labels(name).set(info.state.bytes)
                STREAM_LIMIT.labels(name).set(info.config.max_bytes or 0)
                if name == DEAD_STREAM:
                    DEAD_WAITING.set(info.state.messages)
                if name == ARCHIVER_LANE.stream:
                    await self._context.lookout.look_at(ARCHIVER_LANE, at, info.state.last_seq)

    def set(self) -> None:
        lookout, now = self._context.lookout, datetime.now(UTC)
        for name, backlog in lookout.backlogs.items():
            BACKLOG.labels(name).set(backlog)
        # Also a lane that never started, which has no consumer to give a backlog.
        for name in (MIRROR, *(lane.consumer for lane in LANES)):
            in_step_at = lookout.paces[name].in_step_at or self._started
            LAG.labels(name).set((now - in_step_at).total_seconds())
        # Or the first request after a quiet day would index all of that day's alerts.
        self._context.mirror.alerts.at(self._context.bus.meta.now())
        for view in VIEW_NAMES:
            standing = standing_of(self._context, [state_class(view)])
            VIEW_STALE.labels(view).set(standing.stale)
            VIEW_MISSING.labels(view).set(len(standing.missing))
            counts = Counter(gap.cause for gap in standing.gaps)
            for cause in GapCause:
                GAPS.labels(view, cause).set(counts[cause])
        for source in lookout.sources.statuses(now):
            SOURCE_UP.labels(source.name).set(source.healthy)
            SOURCE_AGE.labels(source.name).set(
                (now - (source.as_of or self._started)).total_seconds()
            )
