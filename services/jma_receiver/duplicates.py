"""The durable set of telegram ids, by which a telegram is published once.

An empty value claims an id, and the raw message's sequence marks it as stored. The stream's own
window is not enough: it ends, and plain subscribers hear what it drops.
"""

import asyncio
import contextlib
from datetime import UTC, datetime, timedelta

from jma_runtime.bus import Bus
from jma_runtime.store.bucket import ConflictError
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.headers import MESSAGE_ID
from jmacore.subjects import RAW_STREAM

_FIRST_CLAIMED_AT = "Jma-Claimed-At"
_WAIT_SECONDS = 0.5
_WAIT_SECONDS_PER_MB = 1
_SEARCH_SECONDS = 2
_CLOCK_SKEW = timedelta(minutes=1)


async def claim(bus: Bus, copy_id: str, size: int) -> bool:
    """True when the caller is to publish the telegram, and False when it is already stored."""
    key, now = _key(copy_id), datetime.now(UTC).isoformat()
    known: Stored | None = None
    while True:
        since = known.headers.get(_FIRST_CLAIMED_AT, now) if known else now
        try:
            after = known.sequence if known else 0
            await bus.seen.put(key, b"", after=after, headers={_FIRST_CLAIMED_AT: since})
            break
        except ConflictError:
            # One that has just taken a claim over searches the stream before it publishes.
            wait = _WAIT_SECONDS + (_SEARCH_SECONDS if known else 0)
            known = await _await_mark(bus, key, wait + _WAIT_SECONDS_PER_MB * size / 2**20)
            if known and known.data:
                return False
    # The last claimant died or was refused, before its publish or after it.
    if known and (sequence := await _search(bus, copy_id, datetime.fromisoformat(since))):
        await mark_stored(bus, copy_id, sequence)
        return False
    return True


async def is_stored(bus: Bus, copy_id: str) -> bool:
    known = await bus.seen.get(_key(copy_id))
    return bool(known and known.data)


async def mark_stored(bus: Bus, copy_id: str, sequence: int) -> None:
    # The telegram is safe by now, and the next copy makes up for a mark that is lost.
    with contextlib.suppress(*PASSING_FAULTS):
        await bus.seen.put(_key(copy_id), b"%d" % sequence)


async def _await_mark(bus: Bus, key: str, seconds: float) -> Stored | None:
    loop = asyncio.get_running_loop()
    deadline = loop.time() + seconds
    known = await bus.seen.get(key)
    while not (known and known.data) and loop.time() < deadline:
        await asyncio.sleep(0.01)
        before, known = known, await bus.seen.get(key)
        # A claim that another has just taken over is not a dead one.
        if before and known and known.sequence != before.sequence:
            deadline = loop.time() + seconds + _SEARCH_SECONDS
    return known


async def _search(bus: Bus, copy_id: str, since: datetime) -> int | None:
    """None when in doubt: a second copy does less harm than a warning held back."""
    reader = Reader(bus.nats, RAW_STREAM, start=since - _CLOCK_SKEW, headers_only=True)
    with contextlib.suppress(*PASSING_FAULTS):
        async with asyncio.timeout(_SEARCH_SECONDS), reader:
            async for stored in reader.backlog():
                if stored.headers.get(MESSAGE_ID) == copy_id:
                    return stored.sequence
    return None


def _key(copy_id: str) -> str:
    return f"telegram.{copy_id}"
