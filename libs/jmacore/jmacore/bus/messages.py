"""What every subscription shares: opening, reading through outages, and closing."""

import asyncio
import contextlib
import re
from collections import deque
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Self, TypeVar

import msgspec
from nats.js.errors import NotFoundError
from opentelemetry import context, trace

from jmacore import catalog, headers
from jmacore.bus import spans
from jmacore.bus.answers import current_info
from jmacore.bus.connection import PASSING_FAULTS, Connection, log
from jmacore.bus.durable import Durable
from jmacore.bus.position import STORE_ID, ChangePosition, check_resumable
from jmacore.bus.reader import Reader, Start, consumer_config
from jmacore.bus.stored import Stored
from jmacore.errors import BusError, JmaError, PositionError
from jmacore.subjects import CHANGE_STREAM

T = TypeVar("T")

_REMEMBERED = 256
_NAME = re.compile(r"[A-Za-z0-9_-]{1,200}")
_SERVICE_NAMES = {f"projector-{domain}" for domain in catalog.DOMAINS}

_tracer = trace.get_tracer("jmacore")


@dataclass(frozen=True, slots=True)
class Delivery:
    """How the latest event or change came."""

    subject: str
    headers: dict[str, str]
    position: str | None
    """For a change: pass it as `after` to go on from here."""

    @property
    def source(self) -> str | None:
        """Such as `feeds`, `dmdata` or `replay`."""
        return headers.text_of(self.headers, headers.SOURCE)

    @property
    def trace_id(self) -> str | None:
        return headers.trace_id(self.headers)


@dataclass(frozen=True, kw_only=True)
class Selection:
    stream: str
    filters: Sequence[str]
    start: Start | ChangePosition
    durable: str | None = None
    name: str | None = None

    def __post_init__(self) -> None:
        if isinstance(self.start, datetime) and self.start.tzinfo is None:
            raise ValueError("`since` needs a time zone")
        for name in (self.durable, self.name):
            if name is not None and not _NAME.fullmatch(name):
                raise ValueError(f"{name!r} is no consumer name: use letters, digits, - and _")
            if name in _SERVICE_NAMES:
                raise ValueError(f"{name!r} is jmabus's own, and would take events from the views")


class Messages:
    def __init__(self, nats: Connection, selection: Selection) -> None:
        self.delivery: Delivery | None = None
        self._nats = nats
        self._selection = selection
        self._store = ""
        self._reached = 0
        self._reconnects = 0
        self._handed_over: deque[tuple[int, datetime]] = deque(maxlen=_REMEMBERED)
        self._source: Reader | Durable | None = None

    async def __aenter__(self) -> Self:
        await self.open()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def open(self) -> None:
        """Fixes the starting point now, and not at the first turn of the loop."""
        if self._source is not None:
            return
        self._nats.refusal = None
        try:
            source = await self._make_source()
            await source.open()
        except NotFoundError as error:
            raise BusError("this NATS has no jmabus streams: start jmabus on it first") from error
        except PASSING_FAULTS as error:
            advice = "pass a consumer name that this user is granted, as `durable` or `name`"
            cause = f"{self._nats.refusal}: {advice}" if self._nats.refusal else repr(error)
            raise BusError(f"cannot subscribe: {cause}") from error
        self._source = source

    async def close(self) -> None:
        source, self._source = self._source, None
        # What is handed back now must come again.
        self._handed_over.clear()
        if source:
            await source.aclose()

    async def _make_source(self) -> Reader | Durable:
        selection = self._selection
        start = selection.start
        self._reconnects = self._nats.stats["reconnects"]
        self._store, self._reached = await self._stream_state()
        if isinstance(start, ChangePosition):
            if not await self._has_own_place():
                await check_resumable(self._nats, start, selection.name)
            start = start.sequence + 1
        if selection.durable is None:
            return Reader(
                self._nats, selection.stream, selection.filters, start=start, name=selection.name
            )
        config = consumer_config(selection.durable, selection.filters, start)
        # One at a time, or a redelivery could put a key's revisions out of order.
        config.max_ack_pending = 1 if selection.stream == CHANGE_STREAM else None
        return Durable(self._nats, selection.stream, config, batch=1)

    async def _stream_state(self) -> tuple[str, int]:
        """The store's id, which only the change stream has, and the last sequence."""
        info = await current_info(self._nats.jetstream(), self._selection.stream)
        return (info.config.metadata or {}).get(STORE_ID, ""), info.state.last_seq

    async def _has_own_place(self) -> bool:
        if durable := self._selection.durable:
            with contextlib.suppress(NotFoundError):
                await self._nats.jetstream().consumer_info(self._selection.stream, durable)
                return True
        return False

    async def _messages(self) -> AsyncIterator[Stored]:
        await self.open()
        source = self._source
        while source and self._source is source:
            if stored := await self._through_outages(partial(self._next, source)):
                self._reached = max(self._reached, stored.sequence)
                yield stored

    async def _through_outages(self, step: Callable[[], Awaitable[T]]) -> T | None:
        """One try at `step`; None after a fault that may pass."""
        if self._nats.is_closed:
            raise BusError(f"the server closed the connection: {self._nats.last_error}")
        try:
            await self._check_store()
            return await step()
        except PASSING_FAULTS as error:
            log.debug("reading %s: %r", self._selection.stream, error)
            await asyncio.sleep(0.25)
            return None

    async def _check_store(self) -> None:
        """In a new store the old place means nothing, and reading on would skip in silence."""
        if (reconnects := self._nats.stats["reconnects"]) == self._reconnects:
            return
        store, last = await self._stream_state()
        if store != self._store or last < self._reached:
            raise PositionError("the bus came back with another store: subscribe again")
        self._reconnects = reconnects

    async def _next(self, source: Reader | Durable) -> Stored | None:
        if isinstance(source, Reader):
            return await source.next()
        # To ask for the next message is to have dealt with the last.
        await source.settle()
        if (message := await source.next()) is None:
            return None
        # An acknowledgement that an outage swallowed brings the message back.
        mark = (message.metadata.sequence.stream, message.metadata.timestamp)
        if mark in self._handed_over:
            return None
        self._handed_over.append(mark)
        return Stored.of(message)

    @contextlib.contextmanager
    def _delivering(self, stored: Stored) -> Iterator[None]:
        position = str(ChangePosition(self._store, stored.sequence)) if self._store else None
        self.delivery = Delivery(stored.subject, stored.headers, position)
        span = spans.start_processing(_tracer, stored.subject, stored.headers)
        outer = context.get_current()
        context.attach(trace.set_span_in_context(span))
        try:
            yield
        finally:
            # Not `detach`, which fails when an abandoned loop is finalized by another task.
            context.attach(outer)
            span.end()


def read_or_report(read: Callable[[bytes], T], stored: Stored) -> T | None:
    try:
        return read(stored.body)
    except (msgspec.DecodeError, UnicodeDecodeError, JmaError) as error:
        log.error("skipped a message on %s that is not jmabus's: %s", stored.subject, error)
        return None
