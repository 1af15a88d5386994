"""Reading a stream in order, with nothing skipped or repeated across restarts and reconnects."""

import asyncio
import contextlib
import secrets
from collections.abc import AsyncIterator, Sequence
from datetime import UTC, datetime
from typing import Literal, Self

from nats.aio.msg import Msg
from nats.js.api import AckPolicy, ConsumerConfig, DeliverPolicy
from nats.js.errors import NotFoundError

from jmacore.bus.answers import current_info
from jmacore.bus.connection import PASSING_FAULTS, Connection, log
from jmacore.bus.pull import Puller, PullInterruptedError
from jmacore.bus.stored import Stored

Start = int | datetime | Literal["new", "last-per-subject"]
"""A number is the first sequence to read."""

_IDLE_CONSUMER_SECONDS = 60
_BATCH = 256
_REMAKE_SECONDS = (1, 1, 1, 1, 1, 2, 2, 5)
"""A cluster may put a consumer on the very server that it has lost, and then nobody answers. The
next try has another draw."""


def consumer_config(name: str, filters: Sequence[str], start: Start) -> ConsumerConfig:
    config = ConsumerConfig(name=name, filter_subjects=list(filters) or None)
    if isinstance(start, int):
        config.deliver_policy, config.opt_start_seq = DeliverPolicy.BY_START_SEQUENCE, max(start, 1)
    elif isinstance(start, datetime):
        config.deliver_policy = DeliverPolicy.BY_START_TIME
        config.opt_start_time = start.astimezone(UTC)
    else:
        config.deliver_policy = DeliverPolicy(start.replace("-", "_"))
    return config


class Reader:
    """Keeps its own place, and makes a new throwaway consumer whenever it loses the old one.

    `name` is for users whose permissions allow only certain consumers.
    """

    def __init__(
        self,
        nats: Connection,
        stream: str,
        filters: Sequence[str] = (),
        *,
        start: Start = 1,
        headers_only: bool = False,
        name: str | None = None,
    ) -> None:
        self.pending = 0
        """How many messages lay ahead when the last one was delivered, or on opening."""
        self.end = 0
        """The stream's last sequence just before opening."""
        self.drained_at: datetime | None = None
        """When nothing was last known to lie ahead."""
        self._nats = nats
        self._js = nats.jetstream()
        self._stream = stream
        self._filters = filters
        self._start = start
        self._headers_only = headers_only
        self._fixed_name = name
        self._name: str | None = None
        self._puller: Puller | None = None
        self._delivered = 0
        self._last: Msg.Metadata | None = None
        self._backlog_end = 0
        self._reconnects = 0
        self._closed = False
        self._remakes = 0

    async def __aenter__(self) -> Self:
        await self.open()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def open(self) -> None:
        self.end = self._backlog_end = await self._last_sequence()
        if self._start == "new":
            self._start = self.end + 1
        await self._create_first_consumer()

    async def aclose(self) -> None:
        self._closed = True
        await self._drop_consumer()

    async def _drop_consumer(self) -> None:
        if self._puller:
            self._puller.wake()
            await self._puller.close()
            self._puller = None
        if self._name and self._nats.is_connected:
            # With no wait for the answer: an idle consumer is removed in any case.
            with contextlib.suppress(*PASSING_FAULTS):
                await self._nats.publish(
                    f"$JS.API.CONSUMER.DELETE.{self._stream}.{self._name}",
                    reply=self._nats.new_inbox(),
                )
        self._name = None

    async def next(self) -> Stored | None:
        """The next message, or None after a second or two with none. Raises on a passing fault,
        and may then be called again."""
        try:
            return await self._pull()
        except PullInterruptedError:
            await self._remake_consumer()
            return None

    async def backlog(self) -> AsyncIterator[Stored]:
        """At least all that the stream held on opening."""
        while self.pending:
            if (message := await self.next()) is None:
                await self._remake_consumer()
                continue
            yield message
            if message.sequence >= self._backlog_end:
                return

    async def __aiter__(self) -> AsyncIterator[Stored]:
        """Every message from here on, through any outage."""
        while not (self._closed or self._nats.is_closed):
            try:
                if message := await self.next():
                    yield message
            except PASSING_FAULTS as error:
                log.debug("reading %s: %r", self._stream, error)
                await asyncio.sleep(0.25)

    async def _pull(self) -> Stored | None:
        if self._puller is None or self._reconnects != self._nats.stats["reconnects"]:
            raise PullInterruptedError
        puller = self._puller
        while message := await puller.next():
            metadata = message.metadata
            if metadata.sequence.consumer != self._delivered + 1:
                raise PullInterruptedError
            self._delivered += 1
            if not self._is_repeat(metadata):
                self._last, self._start = metadata, metadata.sequence.stream + 1
                self._note_pending(metadata.num_pending)
                return Stored.of(message)
        self.drained_at = datetime.now(UTC)
        return None

    def _is_repeat(self, metadata: Msg.Metadata) -> bool:
        """After a partition, an earlier consumer may answer under the same name. The time tells
        its messages from those of a stream that was made anew."""
        last = self._last
        return (
            last is not None
            and metadata.sequence.stream <= last.sequence.stream
            and metadata.timestamp <= last.timestamp
        )

    def _note_pending(self, count: int) -> None:
        self.pending = count
        if not count:
            self.drained_at = datetime.now(UTC)

    async def _last_sequence(self) -> int:
        return (await current_info(self._js, self._stream)).state.last_seq

    async def _create_first_consumer(self) -> None:
        while True:
            try:
                return await self._remake_consumer()
            except TimeoutError:
                is_last = self._remakes % len(_REMAKE_SECONDS) == 0
                if is_last or self._nats.refusal or not self._nats.is_clustered:
                    raise

    async def _remake_consumer(self) -> None:
        seconds = _REMAKE_SECONDS[self._remakes % len(_REMAKE_SECONDS)]
        self._remakes += 1
        await self._create_consumer(seconds if self._nats.is_clustered else _REMAKE_SECONDS[-1])
        self._remakes = 0

    async def _create_consumer(self, seconds: float) -> None:
        js = self._nats.jetstream(timeout=seconds)
        if self._fixed_name:
            self._name = None
            await self._drop_consumer()
            # A consumer on a lost server is deleted with no answer. The next try finds it gone.
            with contextlib.suppress(NotFoundError):
                await js.delete_consumer(self._stream, self._fixed_name)
        await self._drop_consumer()
        self._name = self._fixed_name or f"reader-{secrets.token_hex(8)}"
        config = consumer_config(self._name, self._filters, self._start)
        config.ack_policy = AckPolicy.NONE
        config.headers_only = self._headers_only
        config.inactive_threshold = _IDLE_CONSUMER_SECONDS
        config.mem_storage = True
        config.num_replicas = 1
        self._reconnects = self._nats.stats["reconnects"]
        self._note_pending((await js.add_consumer(self._stream, config)).num_pending or 0)
        if self._start == "last-per-subject":
            # A subject written since `end` was read has its last message past `end`.
            self._backlog_end = await self._last_sequence()
        self._delivered = 0
        self._puller = Puller(self._nats, self._stream, self._name, batch=_BATCH)
