"""Metrics, spans and journey notes. They name a webhook and its host, and no more of its URL."""

import asyncio
from collections import OrderedDict
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import get_args

from opentelemetry import trace
from opentelemetry.context import Context
from prometheus_client import Counter, Gauge, Histogram

from jma_notifier.delivery.endpoint import Outcome, Reply
from jma_notifier.letters import Cause
from jma_notifier.webhook import Webhook
from jma_runtime.bus import Bus
from jma_runtime.telemetry import journey, tracing
from jmacore.bus.spans import PROPAGATOR
from jmacore.headers import TRACEPARENT

STAGE = "notifier"

DELIVERIES = Counter("jmabus_webhook_deliveries", "Tries at webhooks' endpoints.", ["outcome"])
DURATION = Histogram(
    "jmabus_webhook_duration_seconds",
    "Time that one try at an endpoint takes.",
    buckets=(0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10),
)
WAITING = Gauge(
    "jmabus_webhook_waiting_seconds", "Age of a webhook's oldest undelivered news.", ["webhook"]
)
DISABLED = Gauge("jmabus_webhook_disabled", "1 for a webhook that answered 410.", ["webhook"])
ACTIVE = Gauge(
    "jmabus_notifier_active", "1 while this replica holds the lease, and sends.", ["stage"]
)

_NOTE_SECONDS = 0.5
_NAMES_SHOWN = 5
# A journey keeps its last 100 notes, and those of the pipeline must stay among them.
_MOST_NOTES = 30
_TELEGRAMS_COUNTED = 10_000


def show_zeros() -> None:
    for outcome in get_args(Outcome):
        DELIVERIES.labels(outcome)


def delivering(
    webhook: Webhook, id: str, causes: Sequence[Cause]
) -> AbstractContextManager[trace.Span]:
    """In the trace of its first telegram, and linked to those of the others."""
    parents = [
        PROPAGATOR.extract({TRACEPARENT: traceparent}, Context())
        for traceparent in dict.fromkeys(cause.traceparent for cause in causes)
        if traceparent
    ]
    attributes = {
        "http.request.method": "POST",
        "server.address": webhook.url.host,
        "jma.webhook.name": webhook.name,
        "jma.webhook.id": id,
    }
    if causes and causes[0].telegram_id:
        attributes["jma.telegram.id"] = causes[0].telegram_id
    return tracing.tracer(STAGE).start_as_current_span(
        "POST webhook",
        parents[0] if parents else Context(),
        trace.SpanKind.CLIENT,
        attributes,
        [trace.Link(trace.get_current_span(each).get_span_context()) for each in parents[1:]],
        record_exception=False,
        set_status_on_exception=False,
    )


def record(span: trace.Span, reply: Reply, seconds: float) -> None:
    DELIVERIES.labels(reply.outcome).inc()
    DURATION.observe(seconds)
    span.set_attribute("jma.outcome", reply.outcome)
    if reply.status:
        span.set_attribute("http.response.status_code", reply.status)
    if not reply.is_success:
        span.set_attribute("error.type", reply.outcome)
        span.set_status(trace.StatusCode.ERROR, reply.detail)


@dataclass(slots=True)
class _Note:
    step: journey.Step
    webhooks: dict[str, None] = field(default_factory=dict)


class Notes:
    """One line in a telegram's journey for all the webhooks that fared alike at about one time."""

    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._unsent: dict[tuple[str, str, str], _Note] = {}
        self._counts: OrderedDict[str, int] = OrderedDict()

    def add(self, webhook: Webhook, causes: Iterable[Cause], outcome: str, why: str = "") -> None:
        for telegram_id in filter(None, {cause.telegram_id for cause in causes}):
            if (key := (telegram_id, outcome, why)) not in self._unsent:
                self._unsent[key] = _Note(journey.step(STAGE, outcome))
            self._unsent[key].webhooks[webhook.name] = None

    async def keep_sending(self) -> None:
        while True:
            await asyncio.sleep(_NOTE_SECONDS)
            await self.send()

    async def send(self) -> None:
        unsent, self._unsent = self._unsent, {}
        for (telegram_id, outcome, why), note in unsent.items():
            count = self._counts[telegram_id] = self._counts.get(telegram_id, 0) + 1
            if len(self._counts) > _TELEGRAMS_COUNTED:
                self._counts.popitem(last=False)
            if count <= _MOST_NOTES:
                names, more = list(note.webhooks), len(note.webhooks) - _NAMES_SHOWN
                detail = ", ".join(names[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")
                detail += f": {why}" if why else ""
                step = journey.Step(stage=STAGE, at=note.step.at, outcome=outcome, detail=detail)
                await journey.note(self._bus, telegram_id, step)
