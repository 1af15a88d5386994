"""A process's hold on NATS and on the store in it."""

import asyncio
import contextlib
from dataclasses import dataclass, field
from typing import Self

from nats.js.errors import NotFoundError
from prometheus_client import Counter

from jma_runtime.store.bucket import Bucket
from jma_runtime.store.meta import Clock, Meta
from jma_runtime.store.streams import SEEN_BUCKET, Limits, open_store
from jmacore.bus.connection import PASSING_FAULTS, REASONS, Address, Connection
from jmacore.bus.position import latest_position
from jmacore.errors import BusError

_REQUEST_SECONDS = 3
_SHORTEST_STORE_WAIT = 15

_MOVES = Counter("jmabus_nats_moves", "Times that this process left a NATS server.", ["reason"])


@dataclass(frozen=True, kw_only=True)
class BusSettings:
    address: Address = field(default_factory=Address)
    limits: Limits = field(default_factory=Limits)
    clock: Clock = "wall"
    wait: float = 3
    """How long to keep trying for NATS at the start, in seconds."""


class Bus:
    """May be built, and handed to services, before it is opened."""

    def __init__(self, settings: BusSettings, name: str = "jmabus") -> None:
        self.settings = settings
        self.nats = Connection()
        counters = {reason: _MOVES.labels(reason) for reason in REASONS}
        self.nats.on_leaving.add(lambda reason: counters[reason].inc())
        self.js = self.nats.jetstream(timeout=_REQUEST_SECONDS)
        self.meta = Meta(self.nats, settings.clock)
        self.seen = Bucket(self.js, SEEN_BUCKET)
        self.store_id = ""
        self.stopping = asyncio.Event()
        self.quarantine = asyncio.Lock()
        """Held while a message is handled that a worker has died on."""
        self._name = name
        self._is_open = False

    async def __aenter__(self) -> Self:
        try:
            await self.open()
        except BaseException:
            await self.close()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    @property
    def is_up(self) -> bool:
        return bool(self.store_id) and self.nats.is_connected

    async def open(self) -> None:
        await self.nats.open(self.settings.address, name=self._name, wait=self.settings.wait)
        self._is_open = True
        loop = asyncio.get_running_loop()
        deadline = loop.time() + max(self.settings.wait, _SHORTEST_STORE_WAIT)
        while not self.store_id:
            try:
                store_id = await open_store(self.js, self.settings.limits)
                await self.meta.refresh()
                self.store_id = store_id
            except PASSING_FAULTS as error:
                if self.nats.refusal or loop.time() > deadline:
                    raise BusError(
                        f"JetStream at {self.settings.address} does not answer "
                        f"({self.nats.refusal or error!r}): start nats-server with -js, "
                        "and check this user's permissions"
                    ) from error
                await asyncio.sleep(0.25)

    async def close(self) -> None:
        with contextlib.suppress(*PASSING_FAULTS):
            if self.nats.is_connected:
                await self.nats.flush(1)
        with contextlib.suppress(*PASSING_FAULTS):
            # Not by its status, which says neither connected nor reconnecting during a handshake.
            if self._is_open:
                await self.nats.close()

    async def pause(self, seconds: float) -> bool:
        """Sleeps, but not past a stop. True while the process is to go on."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self.stopping.wait()
        return not self.stopping.is_set()

    async def guard(self) -> None:
        """Raises when the process can only go on by starting afresh, since all that it has in
        memory is of a store that is gone."""
        strikes = 0
        while await self.pause(2):
            if self.nats.is_closed:
                raise BusError(f"NATS closed the connection for good: {self.nats.last_error}")
            try:
                same = (await latest_position(self.js)).store == self.store_id
            except NotFoundError:
                same = False
            except PASSING_FAULTS:
                continue
            strikes = 0 if same else strikes + 1
            if strikes == 3:
                raise BusError("the store was deleted or replaced: restart this service")
