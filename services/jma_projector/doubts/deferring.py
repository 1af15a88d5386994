"""Keeping a telegram that is dated ahead until its time comes."""

from collections.abc import Awaitable, Callable, Collection
from datetime import UTC, datetime, timedelta

import msgspec

from jma_runtime.bus import Bus
from jma_runtime.pipeline.dead_letters import bury
from jma_runtime.trust import recording
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.stored import Stored, get_stored
from jmacore.subjects import EVENT_STREAM, token
from jmacore.telegram import Telegram
from jmacore.trust import Gap, GapCause

MAX_LEAD = timedelta(hours=1)
"""A telegram sent later than this from now would outrank every true one until its time came."""

_PREFIX = "ahead."


class _Deferred(msgspec.Struct):
    sent_at: datetime
    domain: str
    sequence: int
    """Of its event."""
    telegram_id: str


def is_far_ahead(telegram: Telegram) -> bool:
    return _is_early(telegram.sent_at)


async def defer(bus: Bus, gap: Gap, telegram: Telegram, domain: str, sequence: int) -> None:
    note = msgspec.json.encode(_Deferred(telegram.sent_at, domain, sequence, telegram.id)).decode()
    await bus.meta.update(_PREFIX + token(telegram.id), lambda _: note)
    await recording.record(bus, gap)


async def take_due(
    bus: Bus, domains: Collection[str], take: Callable[[Stored], Awaitable[None]]
) -> None:
    for key, (_, value) in bus.meta.records(_PREFIX).items():
        deferred = msgspec.json.decode(value, type=_Deferred)
        if deferred.domain not in domains or _is_early(deferred.sent_at):
            continue
        # If its event has left the stream, the gap stays for a newer telegram to close.
        if stored := await get_stored(bus.js, EVENT_STREAM, deferred.sequence):
            try:
                await take(stored)
            except PASSING_FAULTS:
                raise
            except Exception as error:
                await bury(bus, "projector", stored, f"{type(error).__name__}: {error}")
            await recording.close_all(bus, GapCause.DATED_AHEAD, {deferred.telegram_id})
        await bus.meta.update(key, lambda _: "")


def _is_early(sent_at: datetime) -> bool:
    return sent_at > datetime.now(UTC) + MAX_LEAD
