"""A telegram's CAP message, with references to the earlier telegrams of its series.

Those depend on what the bus holds. While they are as they were when the telegram arrived, the
identifier is the telegram's id. After that it has a suffix that stands for what is held.
"""

import asyncio
import hashlib
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from jma_api.context import Context
from jma_render.cap import Reference, alert_xml
from jma_render.cap.telegrams import EVENT_TYPES
from jma_runtime.bus import Bus
from jma_runtime.store.removing import Held
from jma_runtime.telemetry.lookup import Received
from jmacore import headers as header
from jmacore import subjects
from jmacore.bus.losses import SHED, Survey, marks_in
from jmacore.bus.reader import Reader
from jmacore.event import Event
from jmacore.telegram import InfoType, Telegram

VARIANT = "-"
"""Between a telegram's id and the suffix."""
MOST_REFERENCES = 20
"""More than the last, for a reader that polls and has missed some."""
# One tsunami's key changes with its list of quakes, and an ash warning's with its volcanoes.
_KEYLESS = ("tsunami.warning", "volcano.ash-warning")
_BY_EVENT_ID = (*_KEYLESS, "volcano.eruption-flash")
_DAY = timedelta(days=1)


class _Arrival(NamedTuple):
    sent_at: datetime
    received: Received
    at: datetime


@dataclass(frozen=True)
class _History:
    """The telegrams of one code and subject that the bus holds, by the time that JMA sent them."""

    arrivals: list[_Arrival]
    span: timedelta
    """How far back references reach: short of the retention, so that they hold for a while."""
    whole_since: datetime | None
    """Nothing that arrived after this has been removed. None when nothing has been at all."""

    def is_whole_for(self, own: _Arrival) -> bool:
        return self.whole_since is None or self.whole_since < own.at - self.span

    def variant(self, id_: str, sent_at: datetime, *, whole: bool) -> str:
        held = [each.received.sequence for each in self.arrivals if each.sent_at <= sent_at]
        digest = hashlib.blake2b(repr((whole, held)).encode(), digest_size=6).hexdigest()
        return f"{id_}{VARIANT}{digest}"


async def telegram_alert(replica: Context, event: Event) -> str:
    """Raises FormError for what is no warning."""
    identifier, references = None, list[Reference]()
    if event.type in EVENT_TYPES:
        identifier, references = _place_in(await _read_history(replica.bus, event), event)
    return await asyncio.to_thread(
        alert_xml,
        event,
        references,
        replay=replica.mode == "replay",
        sender=replica.cap_sender,
        identifier=identifier,
    )


def _place_in(history: _History, event: Event) -> tuple[str, list[Reference]]:
    telegram = event.telegram
    own = next((each for each in history.arrivals if each.received.id == telegram.id), None)
    earlier = [
        each
        for each in history.arrivals
        if _is_before(each.received, telegram) and _is_same_series(each.received, event)
    ]
    if own is None or not history.is_whole_for(own):
        # The earlier ones have been served under either name.
        references = [
            Reference(name, sent_at)
            for sent_at, other, _ in earlier[-MOST_REFERENCES:]
            for name in (other.id, history.variant(other.id, sent_at, whole=False))
        ]
        return history.variant(telegram.id, telegram.sent_at, whole=False), references
    earlier = [each for each in earlier if each.at >= own.at - history.span][-MOST_REFERENCES:]
    references = [Reference(each.received.id, each.sent_at) for each in earlier]
    if any(each.received.sequence > own.received.sequence for each in earlier):
        return history.variant(telegram.id, telegram.sent_at, whole=True), references
    return telegram.id, references


async def _read_history(bus: Bus, event: Event) -> _History:
    subject = subjects.event(event)
    family = subject.rpartition(".")[0] + ".*"
    found: dict[str, _Arrival] = {}
    filters = [family if event.type in _KEYLESS else subject]
    async with Reader(bus.nats, subjects.EVENT_STREAM, filters, headers_only=True) as reader:
        async for stored in reader.backlog():
            other = Received.of(stored)
            if other.sent_at and stored.headers.get(header.CODE) == event.telegram.code:
                found.setdefault(other.id, _Arrival(other.sent_at, other, Held.of(stored).at))
    # Afterwards, so that it shows whatever was removed during the reading.
    survey = await Survey.take(bus.nats, subjects.EVENT_STREAM)
    retention = timedelta(microseconds=survey.config.max_age // 1000) or 3650 * _DAY
    return _History(
        sorted(found.values(), key=lambda each: (each.sent_at, each.received.id)),
        max(retention - _DAY, retention / 2),
        _whole_since(survey, family),
    )


def _whole_since(survey: Survey, family: str) -> datetime | None:
    shed = marks_in(survey.config.metadata, SHED).get(family)
    losses = [shed.at] if shed else []
    if survey.state.first_seq > 1:
        losses.append(survey.state.first_ts if survey.state.messages else survey.ts)
    return max(losses, default=None)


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
