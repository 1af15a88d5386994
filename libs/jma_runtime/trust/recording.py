"""The gaps in the store: under `gap.` in the meta bucket, which every service follows."""

import logging
from collections.abc import Callable, Collection, Mapping
from datetime import UTC, datetime
from functools import lru_cache

import msgspec
from msgspec.structs import replace

from jma_runtime.bus import Bus
from jmacore.headers import RECEIVED_AT
from jmacore.subjects import token
from jmacore.trust import causes, series
from jmacore.trust.gaps import Gap, GapCause

_PREFIX = "gap."

log = logging.getLogger(__name__)


def received_at(headers: Mapping[str, str]) -> datetime:
    """When a message's telegram came in; now, for one that was published by hand."""
    time = headers.get(RECEIVED_AT)
    return datetime.fromisoformat(time) if time else datetime.now(UTC)


def key_of(gap: Gap) -> str:
    """Damage to one series and place shares a key, so a format that is newer than this release
    leaves one gap there, and not one for each telegram."""
    if gap.cause is GapCause.DAMAGED and not series.stands_alone(gap.code):
        return _PREFIX + token(f"damaged-{gap.code}-{'-'.join(gap.touches[0].keys or ())}")
    return _PREFIX + token(f"{gap.cause}-{gap.id}")


def stored_gaps(bus: Bus) -> dict[str, Gap]:
    """By key. That of a dead letter stays, with no touch left, for as long as the letter does."""
    return {key: _read(value) for key, (_, value) in bus.meta.records(_PREFIX).items()}


async def record(bus: Bus, gap: Gap | None) -> None:
    """Idempotent. Of two gaps under one key, the later stands."""
    if gap is not None:
        log.warning("a gap in %s: %s", ", ".join(t.view for t in gap.touches), gap.detail)
        await change(bus, key_of(gap), lambda old: _later(old, gap))


async def record_missed_period(
    bus: Bus, source: str, domains: Collection[str], start: datetime, end: datetime, detail: str
) -> None:
    """`detail` is published, so it must hold no secret."""
    for domain in domains:
        if gap := causes.missed_period(source, [domain], start, end, detail):
            await record(bus, replace(gap, id=f"{gap.id}.{domain}"))


async def close_all(bus: Bus, cause: GapCause, telegram_ids: Collection[str]) -> None:
    for key, gap in stored_gaps(bus).items():
        if gap.cause is cause and gap.telegram_id in telegram_ids:
            await close(bus, key, gap)


async def close(bus: Bus, key: str, gap: Gap) -> None:
    """Spares a later gap that has taken its key."""
    await change(bus, key, lambda old: None if old == gap else old)


async def change(bus: Bus, key: str, to: Callable[[Gap | None], Gap | None]) -> None:
    def rewrite(value: str) -> str:
        gap = to(_read(value) if value else None)
        return msgspec.json.encode(gap).decode() if gap else ""

    await bus.meta.update(key, rewrite)


def _later(old: Gap | None, new: Gap) -> Gap:
    if old is None:
        return new
    if old.cause is GapCause.LOST_LEDGER:
        return old
    later = max(old, new, key=lambda gap: (gap.at, gap.serial))
    if old.since and new.since and old.open_at(new.opened_at):
        return replace(later, since=min(old.since, new.since))
    return later


@lru_cache(maxsize=1024)
def _read(value: str) -> Gap:
    return msgspec.json.decode(value, type=Gap)
