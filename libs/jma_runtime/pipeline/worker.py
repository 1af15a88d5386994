"""The consumer loop: a message is acknowledged only once it is handled or is a dead letter."""

import asyncio
import contextlib
import logging
import secrets
import time
from collections.abc import Awaitable, Callable

from nats.aio.msg import Msg
from opentelemetry import trace

from jma_runtime.backoff import backoff
from jma_runtime.bus import Bus
from jma_runtime.pipeline.dead_letters import bury
from jma_runtime.pipeline.lanes import ARCHIVER_LANE, Lane
from jma_runtime.telemetry import metrics, tracing
from jmacore.bus import spans
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.durable import Durable
from jmacore.bus.reader import consumer_config
from jmacore.bus.stored import Stored, get_stored
from jmacore.bus.tasks import cancel_all
from jmacore.errors import JmaError

Handler = Callable[[Stored], Awaitable[None]]
"""Must be idempotent. An error in PASSING_FAULTS is retried; any other gives a dead letter."""

_BATCH = 16
_MOST_BYTES_AT_ONCE = 2**21
_LONGEST_BACKOFF = 8
_MOST_CRASHES = 4
_GIVE_WAY_SECONDS = 1.0

log = logging.getLogger(__name__)


class Worker:
    def __init__(
        self,
        bus: Bus,
        lane: Lane,
        handle: Handler,
        *,
        owns: Callable[[str], bool] | None = None,
        at_once: int = 1,
    ) -> None:
        """With `owns`, the lane is sent headers alone, and fetches the subjects that it owns.

        Up to `at_once` calls of `handle` overlap. They begin in the stream's order.
        """
        self.running = False
        self._bus = bus
        self._lane = lane
        self._handle = handle
        self._owns = owns
        self._at_once = at_once
        self._under_way: dict[asyncio.Task[None], int] = {}
        """Each with the size of its message."""
        self._identity = secrets.token_hex(8)
        self._gave_way: set[int] = set()
        config = consumer_config(lane.consumer, lane.filters, 1)
        config.headers_only = owns is not None
        if lane != ARCHIVER_LANE:
            # No limit, or a thousand routine messages that wait for room would hold up a warning.
            config.max_ack_pending = -1
        self._durable = Durable(bus.nats, lane.stream, config, batch=_BATCH)
        self._duration = metrics.PROCESS_DURATION.labels(lane.stage)
        metrics.DEAD_LETTERS.labels(lane.stage)
        metrics.RETRIES.labels(lane.stage)

    async def run(self) -> None:
        """Returns once the bus is stopping and the messages in hand are finished."""
        if not await self._open():
            return
        waker = asyncio.create_task(self._bus.stopping.wait())
        waker.add_done_callback(lambda _: self._durable.wake())
        self.running = True
        try:
            while not self._bus.stopping.is_set():
                if message := await self._durable.next():
                    await self._begin(message)
                await self._wait_for_fewer_than(self._at_once)
            await self._wait_for_fewer_than(1)
        finally:
            self.running = False
            waker.cancel()
            await cancel_all(self._under_way)
            await self._durable.aclose()

    async def _begin(self, message: Msg) -> None:
        # One that comes again goes alone, so that a crash is blamed on the right message.
        if self._at_once == 1 or message.metadata.num_delivered > 1:
            await self._wait_for_fewer_than(1)
            await self._durable.settle(retry_in=await self._take(message))
            return
        self._durable.set_aside()
        self._under_way[asyncio.create_task(self._finish(message))] = len(message.data)

    async def _finish(self, message: Msg) -> None:
        try:
            await self._durable.settle(message, retry_in=await self._take(message))
        except Exception:
            self._durable.wake()
            raise

    async def _wait_for_fewer_than(self, count: int) -> None:
        """Raises what a message under way has raised."""
        under_way = self._under_way
        while True:
            for task in [task for task in under_way if task.done()]:
                del under_way[task]
                task.result()
            if len(under_way) < count and sum(under_way.values()) < _MOST_BYTES_AT_ONCE:
                return
            await asyncio.wait(under_way, return_when=asyncio.FIRST_COMPLETED)

    async def _open(self) -> bool:
        while True:
            try:
                await self._durable.open()
            except PASSING_FAULTS as error:
                log.warning("cannot start %s yet: %r", self._lane.consumer, error)
                if not await self._bus.pause(0.5):
                    return False
            else:
                return True

    async def _take(self, message: Msg) -> float | None:
        """None when the message is done with, else the seconds after which to try it again."""
        if self._owns and not self._owns(message.subject):
            return None
        stage, started = self._lane.stage, time.perf_counter()
        stored, deliveries = Stored.of(message), message.metadata.num_delivered
        span = spans.start_processing(tracing.tracer(stage), stored.subject, stored.headers)
        with trace.use_span(span, end_on_exit=True):
            try:
                if self._owns:
                    whole = await get_stored(self._bus.js, self._lane.stream, stored.sequence)
                    stored = whole or stored
                if deliveries == 1:
                    await self._handle_or_bury(stored)
                elif not await self._handle_suspect(stored):
                    return _GIVE_WAY_SECONDS
            except PASSING_FAULTS as error:
                _mark_failed(error)
                metrics.RETRIES.labels(stage).inc()
                log.warning("%s will try %s again: %r", self._lane.consumer, stored.subject, error)
                return backoff(deliveries, 0.2, _LONGEST_BACKOFF)
        self._duration.observe(time.perf_counter() - started)
        return None

    async def _handle_or_bury(self, stored: Stored) -> None:
        try:
            await self._handle(stored)
        except PASSING_FAULTS:
            raise
        except Exception as error:
            _mark_failed(error)
            if not isinstance(error, JmaError):
                log.exception("%s failed on %s", self._lane.consumer, stored.subject)
            cause = (
                str(error) if isinstance(error, JmaError) else f"{type(error).__name__}: {error}"
            )
            await bury(self._bus, self._lane.stage, stored, cause)

    async def _handle_suspect(self, stored: Stored) -> bool:
        """A message that kills its worker would come back for ever. The delivery count cannot
        tell it from one that waited behind it, or through an outage, so count the tries begun and
        never ended. False when it is to wait for the messages behind it."""
        key = f"tries.{self._lane.consumer}.{stored.sequence}"
        known = await self._bus.seen.get(key)
        crashes = int(known.data) if known and known.headers.get("By") != self._identity else 0
        if crashes >= _MOST_CRASHES:
            cause = f"its worker died on it {crashes} times in a row"
            await bury(self._bus, self._lane.stage, stored, cause)
            return True
        if crashes and stored.sequence not in self._gave_way:
            self._gave_way.add(stored.sequence)
            return False
        # One at a time in the process, or another lane's message would share the blame.
        async with self._bus.quarantine if crashes else contextlib.nullcontext():
            await self._bus.seen.put(key, b"%d" % (crashes + 1), headers={"By": self._identity})
            try:
                await self._handle_or_bury(stored)
            finally:
                with contextlib.suppress(*PASSING_FAULTS):
                    await self._bus.seen.put(key, b"0")
        return True


def _mark_failed(error: Exception) -> None:
    span = trace.get_current_span()
    span.set_attribute("error.type", type(error).__name__)
    span.set_status(trace.StatusCode.ERROR, str(error))
