"""Sending a message with the headers that the contract asks for, inside a span."""

import asyncio
from collections.abc import Mapping
from contextlib import AbstractContextManager
from datetime import UTC, datetime
from functools import partial

from opentelemetry.trace import Span, SpanKind

from jma_runtime.bus import Bus
from jma_runtime.store import reserve
from jma_runtime.store.bucket import publish_after
from jma_runtime.telemetry import tracing
from jmacore import catalog
from jmacore import headers as header
from jmacore.bus import spans
from jmacore.telegram import Telegram

JSON = "application/json"
XML = "application/xml"
_PACK_IN_THREAD_BYTES = 2**19
_PASSED_ON = (
    header.TELEGRAM_ID,
    header.CODE,
    header.EVENT_ID,
    header.SENT_AT,
    header.SOURCE,
    header.RECEIVED_AT,
    header.BACKFILL,
)


def telegram_headers(telegram: Telegram) -> dict[str, str]:
    headers = {
        header.TELEGRAM_ID: telegram.id,
        header.CODE: telegram.code,
        header.SENT_AT: telegram.sent_at.isoformat(),
    }
    if telegram.event_id:
        headers[header.EVENT_ID] = header.escape(telegram.event_id)
    return headers


def copy_id(telegram: Telegram) -> str:
    """What the streams drop repeats by. A copy that no title or code gives a type must not shut
    out the same bytes under a name that does."""
    untyped = catalog.event_type(telegram.code, telegram.title) == catalog.UNKNOWN_TYPE
    return f"{telegram.id}.untyped" if untyped else telegram.id


def passed_on(headers: Mapping[str, str]) -> dict[str, str]:
    """The headers that follow a telegram from stage to stage."""
    return {name: headers[name] for name in _PASSED_ON if name in headers}


def cloud_event(
    stage: str, kind: str, message_id: str, content_type: str, headers: Mapping[str, str]
) -> dict[str, str]:
    source = headers.get(header.SOURCE, "unknown")
    return {
        **headers,
        "ce-specversion": "1.0",
        "ce-id": message_id,
        # With the stage, since a telegram and its event share an id.
        "ce-source": f"/jmabus/{stage}/{source}",
        "ce-type": kind,
        "ce-time": datetime.now(UTC).isoformat(),
        "ce-datacontenttype": content_type,
        "content-type": content_type,
        header.SOURCE: source,
        header.MESSAGE_ID: message_id,
    }


def sending(
    stage: str, subject: str, headers: Mapping[str, str], count: int = 1
) -> AbstractContextManager[Span]:
    """One span for a message, or for a batch whose subjects start as `subject` does."""
    attributes: dict[str, str | int] = {**spans.attributes("send", subject, headers)}
    if count > 1:
        attributes["messaging.batch.message_count"] = count
    return tracing.tracer(stage).start_as_current_span(
        f"send {spans.template(subject)}", kind=SpanKind.PRODUCER, attributes=attributes
    )


async def publish(
    bus: Bus, subject: str, body: bytes, headers: dict[str, str], *, after: int | None = None
) -> int:
    """Returns once the message is stored, with its sequence. `after` as in `publish_after`.
    Raises NoRoomError for a routine telegram that would take the warnings' reserve."""
    headers = {**headers, header.TRACEPARENT: tracing.traceparent()}
    pack = partial(header.pack_body, body, headers, bus.nats.max_payload)
    may_be_packed = len(body) > max(_PACK_IN_THREAD_BYTES, bus.nats.max_payload // 2)
    data, headers = await asyncio.to_thread(pack) if may_be_packed else pack()
    await reserve.admit(bus.js, subject, headers.get(header.CODE), len(data))
    return await publish_after(bus.js, subject, data, headers, after)


async def send(bus: Bus, stage: str, subject: str, body: bytes, headers: dict[str, str]) -> int:
    with sending(stage, subject, headers):
        return await publish(bus, subject, body, headers)
