"""Pulling from a consumer, with each message handed over the moment that it arrives.

nats-py's own `fetch` holds a lone message while it waits to fill a batch.
"""

import asyncio
import contextlib
import json
from collections import deque

from nats.aio.client import Client as Nats
from nats.aio.msg import Msg
from nats.aio.subscription import Subscription

from jmacore.bus.connection import PASSING_FAULTS, Connection
from jmacore.headers import MAX_BODY_BYTES

_REQUEST_SECONDS = 1.5
_SILENCE_SECONDS = _REQUEST_SECONDS + 2
_ROUTINE_ENDS = ("Request Timeout", "Batch Completed", "Message Size Exceeds MaxBytes")


class PullInterruptedError(Exception):
    """The consumer or the way to it was lost, and with it any message in flight."""


class Puller:
    def __init__(self, nats: Nats, stream: str, consumer: str, *, batch: int) -> None:
        self.waiting: deque[Msg] = deque()
        """Delivered, and not yet handed over."""
        self._nats = nats
        self._subject = f"$JS.API.CONSUMER.MSG.NEXT.{stream}.{consumer}"
        self._batch = batch
        self._request = json.dumps(
            {
                "batch": batch,
                "max_bytes": 2 * MAX_BODY_BYTES,
                "expires": int(_REQUEST_SECONDS * 1e9),
            }
        ).encode()
        self._inbox = ""
        self._subscription: Subscription | None = None
        self._requests = 0
        self._owed = 0
        self._fault: str | None = None
        self._stirred = asyncio.Event()

    async def next(self) -> Msg | None:
        """The next message, or None after a second or two with none."""
        if not self.waiting:
            self._stirred.clear()
            if self._owed <= 0 and not self._fault:
                await self._ask()
            if not self._fault:
                await self._wait()
        if self.waiting:
            return self.waiting.popleft()
        if fault := self._fault:
            self._fault, self._owed = None, 0
            raise PullInterruptedError(fault)
        return None

    def wake(self) -> None:
        """Makes a waiting `next` return now."""
        self._stirred.set()

    async def close(self) -> None:
        if subscription := self._subscription:
            self._subscription = None
            with contextlib.suppress(*PASSING_FAULTS):
                await subscription.unsubscribe()

    async def _ask(self) -> None:
        if self._subscription is None:
            # Not sooner: a connection has its user's inbox prefix only once it is open.
            self._inbox = self._nats.new_inbox()
            self._subscription = await self._nats.subscribe(self._inbox + ".*", cb=self._take)
        self._requests += 1
        self._owed = self._batch
        await self._nats.publish(self._subject, self._request, f"{self._inbox}.{self._requests}")

    async def _wait(self) -> None:
        listeners = self._nats.on_leaving if isinstance(self._nats, Connection) else set()
        listeners.add(self._interrupt)
        try:
            async with asyncio.timeout(_SILENCE_SECONDS):
                await self._stirred.wait()
        except TimeoutError:
            self._fault = "no answer"
        finally:
            listeners.discard(self._interrupt)

    def _interrupt(self, reason: str) -> None:
        self._fault = f"the server was left: {reason}"
        self._stirred.set()

    async def _take(self, message: Msg) -> None:
        if message.reply:
            self._owed -= 1
            self.waiting.append(message)
        elif message.subject == f"{self._inbox}.{self._requests}":
            status = message.headers or {}
            self._owed = 0
            if status.get("Description") not in _ROUTINE_ENDS:
                self._fault = status.get("Description") or "no such consumer"
        else:
            return
        self._stirred.set()
