"""A named consumer, whose messages are held until they are acknowledged."""

import asyncio
import contextlib
from typing import Self

from nats.aio.msg import Msg
from nats.js.api import AckPolicy, ConsumerConfig, ConsumerInfo
from nats.js.errors import NotFoundError

from jmacore.bus.connection import PASSING_FAULTS, Connection, log
from jmacore.bus.pull import Puller, PullInterruptedError

ACK_WAIT_SECONDS = 6
"""A dead worker's message is delivered again after this. A live worker keeps extending it."""


class Durable:
    def __init__(
        self, nats: Connection, stream: str, config: ConsumerConfig, *, batch: int
    ) -> None:
        self.name = config.name or ""
        self.found: ConsumerInfo | None = None
        """The consumer as it was on opening, unless this made it."""
        self.pending = 0
        """How many messages lay ahead at the last delivery, or were unfinished at a `refresh`."""
        self.end = 0
        """The sequence after which a consumer that this made starts."""
        self._nats = nats
        self._js = nats.jetstream()
        self._stream = stream
        self._config = config.evolve(
            durable_name=self.name, ack_policy=AckPolicy.EXPLICIT, ack_wait=ACK_WAIT_SECONDS
        )
        self._puller = Puller(nats, stream, self.name, batch=batch)
        self._in_hand: Msg | None = None
        self._aside: dict[int, Msg] = {}
        self._holding: asyncio.Task[None] | None = None

    async def __aenter__(self) -> Self:
        await self.open()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def open(self) -> None:
        self.found = await self._ensure()
        self._holding = asyncio.create_task(self._hold())

    async def aclose(self) -> None:
        """Hands back what was not acknowledged, so that another worker has it at once."""
        if self._holding:
            self._holding.cancel()
        self.wake()
        await self._puller.close()
        with contextlib.suppress(*PASSING_FAULTS):
            for message in self._held():
                await message.nak()
        self._in_hand = None
        self._aside.clear()
        self._puller.waiting.clear()

    def wake(self) -> None:
        self._puller.wake()

    async def next(self) -> Msg | None:
        """The next message, or None after a second or two with none, or during an outage."""
        try:
            try:
                self._in_hand = await self._puller.next()
                if self._in_hand:
                    self.pending = self._in_hand.metadata.num_pending
            except PullInterruptedError:
                self._in_hand = None
                await asyncio.sleep(0.1)
                if self._nats.is_connected:
                    await self._ensure()
        except PASSING_FAULTS as error:
            log.debug("pulling from %s: %r", self.name, error)
            self._in_hand = None
            await asyncio.sleep(0.25)
        return self._in_hand

    def set_aside(self) -> None:
        """Keeps holding the message in hand while the next ones are taken."""
        if message := self._in_hand:
            self._aside[id(message)], self._in_hand = message, None

    async def settle(self, aside: Msg | None = None, *, retry_in: float | None = None) -> None:
        """Acknowledges the message in hand, or one set aside, or asks for it again later."""
        if aside:
            message = self._aside.pop(id(aside), None)
        else:
            message, self._in_hand = self._in_hand, None
        # If this is lost, the message comes again.
        with contextlib.suppress(*PASSING_FAULTS):
            if message:
                await (message.ack() if retry_in is None else message.nak(retry_in))

    async def refresh(self) -> ConsumerInfo:
        return self._count(await self._js.consumer_info(self._stream, self.name))

    async def annotate(self, known: ConsumerInfo, metadata: dict[str, str]) -> None:
        """Adds to the consumer's metadata, which NATS keeps with it."""
        merged = (known.config.metadata or {}) | metadata
        await self._js.add_consumer(self._stream, known.config.evolve(metadata=merged))

    def _count(self, info: ConsumerInfo) -> ConsumerInfo:
        self.pending = (info.num_pending or 0) + (info.num_ack_pending or 0)
        return info

    def _held(self) -> list[Msg]:
        return [*self._aside.values(), *filter(None, [self._in_hand]), *self._puller.waiting]

    async def _hold(self) -> None:
        while True:
            await asyncio.sleep(ACK_WAIT_SECONDS / 4)
            with contextlib.suppress(*PASSING_FAULTS):
                for message in self._held():
                    await message.in_progress()

    async def _ensure(self) -> ConsumerInfo | None:
        """An existing consumer keeps its place, and takes the filters and the limit asked for now.
        Gives it as it was found."""
        try:
            found = await self.refresh()
        except NotFoundError:
            made = self._count(await self._js.add_consumer(self._stream, self._config))
            self.end = made.delivered.stream_seq if made.delivered else 0
            return None
        known, filters = found.config, self._config.filter_subjects
        limit = self._config.max_ack_pending or known.max_ack_pending
        if (known.filter_subjects, known.max_ack_pending) != (filters, limit):
            wanted = known.evolve(
                filter_subject=None, filter_subjects=filters, max_ack_pending=limit
            )
            self._count(await self._js.add_consumer(self._stream, wanted))
        return found
