"""What the client's calls return: things to loop over with `async for`."""

import contextlib
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Generic, Self, TypeVar

import msgspec
from nats.js.errors import NotFoundError
from opentelemetry import context, trace

from jmacore import headers
from jmacore.bus import spans
from jmacore.bus.connection import PASSING_FAULTS, Connection, log
from jmacore.bus.durable import Durable
from jmacore.bus.position import ChangePosition, check_resumable, latest_position
from jmacore.bus.reader import Reader, Start, consumer_config
from jmacore.bus.stored import Stored
from jmacore.errors import BusError, JmaError
from jmacore.subjects import CHANGE_STREAM
from jmacore.views import Change, read_change

T = TypeVar("T")
S = TypeVar("S")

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


@dataclass(frozen=True, slots=True)
class Snapshot(Generic[S]):
    """A view's entries by key, as of one position."""

    entries: dict[str, S]
    position: str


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


class _Messages:
    """The part that every subscription shares: opening, reading, and closing."""

    def __init__(self, nats: Connection, selection: Selection) -> None:
        self.delivery: Delivery | None = None
        self._nats = nats
        self._selection = selection
        self._store = ""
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
        if source:
            await source.aclose()

    async def _make_source(self) -> Reader | Durable:
        selection = self._selection
        start = selection.start
        if selection.stream == CHANGE_STREAM:
            self._store = (await latest_position(self._nats.jetstream())).store
        if isinstance(start, ChangePosition):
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

    async def _messages(self) -> AsyncIterator[Stored]:
        await self.open()
        source = self._source
        if isinstance(source, Reader):
            async for stored in source:
                yield stored
        elif source is not None:
            # A loop that was left and is entered again has dealt with its last message.
            await source.settle()
            while self._source is source and not self._nats.is_closed:
                if message := await source.next():
                    yield Stored.of(message)
                    await source.settle()
        if self._source is source:
            raise BusError(f"the server closed the connection: {self._nats.last_error}")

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


class Subscription(_Messages, Generic[T]):
    """The body of the loop runs inside the telegram's trace. With a durable name, a message is
    acknowledged when the loop asks for the next one."""

    def __init__(self, nats: Connection, selection: Selection, read: Callable[[bytes], T]) -> None:
        super().__init__(nats, selection)
        self._read = read

    async def __aiter__(self) -> AsyncIterator[T]:
        async for stored in self._messages():
            try:
                value = self._read(stored.body)
            except (msgspec.DecodeError, JmaError) as error:
                log.error("skipped a message on %s that is not jmabus's: %s", stored.subject, error)
                continue
            with self._delivering(stored):
                yield value


class Follower(_Messages, Generic[S]):
    """Gives one Snapshot, then each Change, and keeps `entries` equal to the view."""

    def __init__(self, nats: Connection, selection: Selection) -> None:
        super().__init__(nats, selection)
        self.entries: dict[str, S] = {}

    async def __aiter__(self) -> AsyncIterator[Snapshot[S] | Change[S]]:
        await self.close()
        await self.open()
        assert isinstance(self._source, Reader)
        self.entries.clear()
        sequence = self._source.end
        async for stored in self._source.backlog():
            self._apply(stored)
            sequence = max(sequence, stored.sequence)
        yield Snapshot(dict(self.entries), str(ChangePosition(self._store, sequence)))
        async for stored in self._messages():
            change = self._apply(stored)
            with self._delivering(stored):
                yield change

    def _apply(self, stored: Stored) -> Change[S]:
        change: Change[S] = read_change(stored.body)
        if change.state is None:
            self.entries.pop(change.key, None)
        else:
            self.entries[change.key] = change.state
        return change
