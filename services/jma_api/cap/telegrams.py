"""A telegram's CAP message, with references to the earlier telegrams of its series."""

import asyncio

from jma_render.cap import Reference, alert_xml
from jma_render.cap.telegrams import EVENT_TYPES
from jma_runtime.bus import Bus
from jma_runtime.telemetry.lookup import Received
from jmacore import headers as header
from jmacore import subjects
from jmacore.bus.reader import Reader
from jmacore.event import Event
from jmacore.telegram import InfoType, Telegram

MOST_REFERENCES = 20
"""More than the last, for a reader that polls and has missed some."""
# One tsunami's key changes with its list of quakes, and an ash warning's with its volcanoes.
_KEYLESS = ("tsunami.warning", "volcano.ash-warning")
_BY_EVENT_ID = (*_KEYLESS, "volcano.eruption-flash")


async def telegram_alert(bus: Bus, event: Event) -> str:
    """Raises FormError for what is no warning."""
    references = await _earlier(bus, event) if event.type in EVENT_TYPES else []
    return await asyncio.to_thread(alert_xml, event, references, replay=bus.meta.mode == "replay")


async def _earlier(bus: Bus, event: Event) -> list[Reference]:
    telegram, subject = event.telegram, subjects.event(event)
    if event.type in _KEYLESS:
        subject = subject.rpartition(".")[0] + ".*"
    found = set()
    async with Reader(bus.nats, subjects.EVENT_STREAM, [subject], headers_only=True) as reader:
        async for stored in reader.backlog():
            other = Received.of(stored)
            if (
                other.sent_at
                and stored.headers.get(header.CODE) == telegram.code
                and _is_before(other, telegram)
                and _is_same_series(other, event)
            ):
                found.add((other.sent_at, other.id))
    return [Reference(id_, sent) for sent, id_ in sorted(found)[-MOST_REFERENCES:]]


def _is_before(other: Received, telegram: Telegram) -> bool:
    if other.sent_at == telegram.sent_at:
        revises = telegram.info_type in (InfoType.CORRECTION, InfoType.CANCEL)
        return revises and other.id != telegram.id
    return other.sent_at is not None and other.sent_at < telegram.sent_at


def _is_same_series(other: Received, event: Event) -> bool:
    if event.type == "weather.warning-summary":
        return True
    canceled = event.telegram.info_type is InfoType.CANCEL
    if event.key and event.type not in _BY_EVENT_ID and not canceled:
        return True
    own, others = (set((ids or "").split()) for ids in (event.telegram.event_id, other.event_id))
    return bool(own & others)
