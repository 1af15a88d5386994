"""One line of messages to one endpoint, with retries of its own. Idle, it costs no task."""

import asyncio
import contextlib
import logging
import random
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence

from jma_notifier.delivery.channel import Channel
from jma_notifier.delivery.endpoint import Reply
from jma_runtime.backoff import backoff
from jmacore.bus.connection import PASSING_FAULTS

_STORE_RETRY_SECONDS = 0.5

log = logging.getLogger(__name__)


class Lane(ABC):
    def __init__(self, channel: Channel, *, urgent: bool) -> None:
        self.is_running = False
        self._channel = channel
        self._office = channel.office
        self._webhook = channel.webhook
        self._urgent = urgent
        self._stirred = asyncio.Event()
        self._failures = 0
        self._not_before = 0.0

    @property
    @abstractmethod
    def waiting_since(self) -> float | None:
        """When its oldest undelivered news came, by `time.monotonic`."""

    @abstractmethod
    async def _send(self) -> Sequence[Reply] | None:
        """Tries what is next. None when nothing is."""

    @abstractmethod
    async def _save(self) -> None:
        """Stores what has been learned since the last write."""

    def stir(self) -> None:
        """Cuts a backoff short, but not a wait that the endpoint asked for."""
        self._stirred.set()
        if not self.is_running and self._channel.is_open:
            self.is_running = True
            self._office.start(self._run())

    async def _run(self) -> None:
        try:
            while await self._turn():
                pass
        finally:
            self.is_running = False

    async def _turn(self) -> bool:
        """False when there is no more to do."""
        if (wait := self._not_before - time.monotonic()) > 0:
            await asyncio.sleep(wait)
        self._stirred.clear()
        try:
            replies = await self._send() if self._channel.is_open else None
            asked = max((reply.retry_after for reply in replies or ()), default=0)
            self._not_before = time.monotonic() + asked * random.uniform(1, 1.1)
            await self._save()
        except PASSING_FAULTS as error:
            log.debug("webhook %s waits for the store: %r", self._webhook.name, error)
            await asyncio.sleep(_STORE_RETRY_SECONDS)
            return True
        except Exception:
            log.exception("webhook %s has met a fault in jmabus", self._webhook.name)
            await self._back_off()
            return True
        if replies is None:
            return self._stirred.is_set() and self._channel.is_open
        if any(reply.is_success for reply in replies):
            self._failures = 0
        elif replies and self._channel.is_open:
            await self._back_off()
        return True

    async def _back_off(self) -> None:
        timing = self._office.timing
        self._failures += 1
        longest = timing.longest_urgent_retry if self._urgent else timing.longest_retry
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(backoff(self._failures, timing.first_retry, longest)):
                await self._stirred.wait()
