"""Telegrams of the past, from files."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from datetime import datetime

from tenacity import AsyncRetrying, retry_if_exception_type, stop_after_delay

from jma_receiver.intake import Arrival, Intake, Receipt, RefusedError
from jma_receiver.passive import QUIET_SECONDS, Deliveries
from jma_receiver.remains import was_a_telegram
from jma_receiver.source import Health, Pulse, Source
from jma_runtime.backoff import backoff
from jma_runtime.bus import Bus
from jma_runtime.pipeline.lanes import owner_of
from jma_runtime.pipeline.settling import wait_for_views
from jmacore.decoding import identify
from jmacore.document import parse_document
from jmacore.errors import BusError, NotATelegramError

PATIENCE_SECONDS = 30.0


class Replay(Source):
    name = "replay"
    live = False

    def __init__(
        self,
        bus: Bus,
        *,
        as_drill: bool = False,
        into_live: bool = False,
        speed: float | None = None,
        patience: float = PATIENCE_SECONDS,
        quiet_seconds: float = QUIET_SECONDS,
    ) -> None:
        self._bus = bus
        self._intake = Intake(bus)
        self._as_drill = as_drill
        self._into_live = into_live
        self._speed = speed
        self._patience = patience
        self._deliveries = Deliveries(quiet_seconds=quiet_seconds)
        self._pulse = Pulse(bus, self)
        self._domains: set[str] = set()
        self._newest: tuple[datetime, float] | None = None

    async def run(self) -> None:
        await self._bus.stopping.wait()

    def health(self) -> Health:
        # Old telegrams say nothing of whether a live store is in step.
        return Health(self._deliveries.coverage() if self._bus.meta.mode == "replay" else {})

    @contextlib.asynccontextmanager
    async def playing(self) -> AsyncIterator[None]:
        """Marks a new store as a replay's, and beats for as long as the block lasts."""
        is_live = self._as_drill or await self._bus.meta.claim_mode("replay") == "live"
        if is_live and not (self._as_drill or self._into_live):
            raise BusError(
                "this bus has a live source, and subscribers would take a replay for real: "
                "add --as-drill to use the drill subjects, or --into-live if that is what you mean"
            )
        beating = [] if is_live else [asyncio.create_task(self._pulse.keep_beating())]
        try:
            yield
        finally:
            for task in beating:
                task.cancel()
                await self._pulse.beat()

    async def send(self, data: bytes, name: str) -> Receipt:
        """Raises NotATelegramError; and RefusedError once its patience is spent."""
        arrival = Arrival(data, self.name, name, as_drill=self._as_drill)
        try:
            if self._speed:
                await self._keep_pace(identify(parse_document(data)).sent_at, self._speed)
            receipt: Receipt = await self._patiently()(self._intake.accept, arrival)
        except NotATelegramError as error:
            await self.give_up(name, str(error), data)
            raise
        self._deliveries.record(receipt)
        self._domains |= {owner_of(receipt.telegram.code), receipt.domain}
        return receipt

    async def give_up(self, name: str, cause: str, data: bytes = b"") -> None:
        """What was a telegram leaves a dead letter, since the views now lack it."""
        if not self._as_drill and was_a_telegram(data, name):
            await self._patiently()(self._intake.give_up, Arrival(data, self.name, name), cause)

    async def wait(self) -> None:
        """Returns once the views have taken all that was sent."""
        if self._bus.meta.mode == "replay" and not self._as_drill:
            await self._pulse.beat()
        await wait_for_views(self._bus, sorted(self._domains), self._patience)

    def _patiently(self) -> AsyncRetrying:
        return AsyncRetrying(
            retry=retry_if_exception_type(RefusedError),
            stop=stop_after_delay(self._patience),
            wait=lambda tried: backoff(tried.attempt_number, 0.1, 2),
            reraise=True,
        )

    async def _keep_pace(self, sent_at: datetime, speed: float) -> None:
        now = asyncio.get_running_loop().time()
        newest, due = self._newest or (sent_at, now)
        if sent_at >= newest:
            due += (sent_at - newest).total_seconds() / speed
            self._newest = (sent_at, due)
            await asyncio.sleep(due - now)
