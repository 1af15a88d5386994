"""The way to one endpoint, which all of a webhook's lanes share."""

import asyncio
import logging
import time
from collections.abc import Callable, Coroutine, Sequence
from dataclasses import dataclass, field
from typing import Any

from jma_notifier.delivery import reporting
from jma_notifier.delivery.endpoint import Endpoint, Reply
from jma_notifier.delivery.lease import Lease
from jma_notifier.delivery.memory import Memory
from jma_notifier.forms import form_of
from jma_notifier.letters import Cause
from jma_notifier.timing import Timing
from jma_notifier.truth.doubts import Doubts
from jma_notifier.truth.picture import Picture
from jma_notifier.webhook import Webhook
from jma_runtime.telemetry import tracing

log = logging.getLogger(__name__)


@dataclass(kw_only=True)
class Office:
    """What all the webhooks share, for one term of the lease."""

    picture: Picture
    doubts: Doubts
    lease: Lease
    memory: Memory
    notes: reporting.Notes
    timing: Timing
    is_closing: bool = False
    tasks: set[asyncio.Task[None]] = field(default_factory=set)

    def start(self, job: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(job)
        self.tasks.add(task)
        task.add_done_callback(self.tasks.discard)


class Channel:
    def __init__(self, webhook: Webhook, endpoint: Endpoint, office: Office) -> None:
        self.webhook = webhook
        self.office = office
        self.form = form_of(webhook)
        self.is_disabled = False
        self.on_recovery: Callable[[], None] = lambda: None
        self._endpoint = endpoint
        self._fault: str | None = None

    @property
    def is_open(self) -> bool:
        return not (self.is_disabled or self.office.is_closing)

    async def post(self, id: str, body: bytes, causes: Sequence[Cause] = ()) -> Reply:
        with reporting.delivering(self.webhook, id, causes) as span:
            start = time.monotonic()
            reply = await self._endpoint.post(id, body, tracing.traceparent())
            reporting.record(span, reply, time.monotonic() - start)
            self._take(reply)
        return reply

    def _take(self, reply: Reply) -> None:
        """Logs each change of fortune, and not each try."""
        before, self._fault = self._fault, None if reply.is_success else reply.detail
        who = self.webhook.name, self.webhook.origin
        if reply.outcome == "gone":
            self.is_disabled = True
            log.error("webhook %s at %s answered 410, and is disabled", *who)
        elif self._fault and self._fault != before:
            log.warning("webhook %s at %s will be tried again: %s", *who, reply.detail)
        elif before and not self._fault:
            log.info("webhook %s at %s answers again", *who)
            self.on_recovery()
