"""Making room in a stream that nears its limit, by removing history that is done with."""

import contextlib
import logging
import math
import time
from collections import deque
from collections.abc import AsyncGenerator, Collection
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from nats.js.api import StreamState
from prometheus_client import Counter, Gauge

from jma_runtime.backoff import backoff
from jma_runtime.bus import Bus
from jma_runtime.pipeline.lanes import (
    ARCHIVER_LANE,
    DECODER_LANES,
    LANES,
    PROJECTOR_LANES,
    URGENT_DOMAINS,
    Lane,
    owner_of,
)
from jma_runtime.pipeline.progress import read_progress
from jma_runtime.store.removing import Held, oldest_first, outdated_changes, remove
from jma_runtime.store.streams import SEEN_STREAM
from jma_runtime.store.worth import BULKY_FILTERS, Worth, worth_of
from jmacore import subjects
from jmacore.bus.answers import current_info
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.losses import Survey
from jmacore.subjects import CHANGE_STREAM, EVENT_STREAM, RAW_STREAM

SHED_ABOVE = 0.7
"""Below the reserve, so that a store whose lanes all run refuses nothing."""
BRIM = 0.95
"""Above this, room for the next warning is worth more than any that is finished with."""

_BELOW_BRIM = 0.93
_RECENT_WARNINGS_SHARE = 0.3
_REST_PER_SEARCH = 4
_SHED_SHARE = 0.1
_LARGE_TELEGRAMS_BYTES = 8 * 2**20
_LEAST_KEPT_SHARE = 0.4
_NOT_WORTH_SHEDDING_BYTES = 2**16
_MOST_AT_ONCE = 20_000
_LOOK_SECONDS = 1
_BUSY_LOOK_SECONDS = 0.1
_LONGEST_REST_SECONDS = 10
_WARN_SECONDS = 60
# What is recent goes last, whatever its type, so that subscribers have had time to read it.
_ORDER = (
    (Worth.BULKY, timedelta(hours=1)),
    (Worth.ROUTINE, timedelta(hours=1)),
    (Worth.WARNING, timedelta(days=1)),
    (Worth.BULKY, timedelta()),
    (Worth.ROUTINE, timedelta()),
    (Worth.WARNING, timedelta()),
)
_STREAMS = (EVENT_STREAM, RAW_STREAM, CHANGE_STREAM, SEEN_STREAM)

SHED = Counter("jmabus_shed_messages", "Messages removed early, to make room.", ["stream"])
SHED_UNARCHIVED = Counter(
    "jmabus_shed_unarchived", "Decoded telegrams that were removed before the archiver had them."
)
RETENTION_HELD = Gauge(
    "jmabus_retention_held_seconds",
    "The age of the newest message that the last shedding removed. NaN until there is one.",
    ["stream"],
)
log = logging.getLogger(__name__)


async def keep_room(bus: Bus, domains: Collection[str]) -> None:
    """A projector's background job. The urgent lanes' process is spared it. Any number may run."""
    if set(domains) <= set(URGENT_DOMAINS):
        return
    shedder = Shedder(bus)
    while await bus.pause(_BUSY_LOOK_SECONDS if await shedder.make_room() else _LOOK_SECONDS):
        pass


@dataclass(slots=True)
class _Watched:
    held: int = 0
    fruitless: int = 0
    rest_until: float = 0
    warned_at: float = -math.inf


class Shedder:
    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._watched = {stream: _Watched() for stream in _STREAMS}
        for stream in _STREAMS:
            SHED.labels(stream)
            RETENTION_HELD.labels(stream).set(math.nan)

    async def make_room(self) -> bool:
        """One look at each stream. True while one is changing fast, and needs another soon."""
        is_busy = False
        for stream in _STREAMS:
            try:
                is_busy |= await self._tend(stream)
            except PASSING_FAULTS as error:
                level = logging.WARNING if self._bus.nats.refusal else logging.DEBUG
                log.log(level, "cannot make room in %s: %r", stream, error)
        return is_busy

    async def _tend(self, stream: str) -> bool:
        info, watched = await current_info(self._bus.js, stream), self._watched[stream]
        held, limit = info.state.bytes, info.config.max_bytes or 0
        growth, watched.held = held - watched.held, held
        if limit <= 0:
            return False
        ceiling = max(_ceiling(stream, limit), _NOT_WORTH_SHEDDING_BYTES)
        if held <= ceiling:
            watched.fruitless = 0
        elif time.monotonic() >= watched.rest_until:
            excess, started = held - ceiling + int(_SHED_SHARE * limit), time.monotonic()
            if stream == SEEN_STREAM:
                return await self._forget_oldest_ids(excess)
            chosen = await self._choose(stream, excess, info.state, limit)
            watched.fruitless = 0 if chosen else watched.fruitless + 1
            if sum(each.size for each in chosen) < excess and len(chosen) < _MOST_AT_ONCE:
                # The rest waits for a lane, and finding that out took reading much of the stream.
                rest = backoff(watched.fruitless, _BUSY_LOOK_SECONDS, _LONGEST_REST_SECONDS)
                now = time.monotonic()
                watched.rest_until = now + max(rest, _REST_PER_SEARCH * (now - started))
            if chosen:
                await remove(self._bus, stream, chosen)
                self._report(stream, len(chosen), max(each.at for each in chosen))
                return True
        return growth > limit / 100

    async def _choose(self, stream: str, excess: int, state: StreamState, limit: int) -> list[Held]:
        if stream == CHANGE_STREAM:
            return await _enough(outdated_changes(self._bus), excess)
        done = await self._done_through(stream, state.last_seq)
        is_at_brim = state.bytes > BRIM * limit
        spared = 0 if is_at_brim else int(_RECENT_WARNINGS_SHARE * limit)
        chosen = await _enough(self._least_wanted(stream, done, spared), excess)
        if chosen or stream != RAW_STREAM or not is_at_brim:
            return chosen
        # The archive has been away so long that warnings have all but used up the reserve.
        decoded = self._least_wanted(stream, done | {ARCHIVER_LANE: state.last_seq}, 0)
        if chosen := await _enough(decoded, state.bytes - int(_BELOW_BRIM * limit)):
            SHED_UNARCHIVED.inc(len(chosen))
            log.error(
                "%d decoded telegrams will never be archived, since %s needs their room for "
                "warnings: start the archiver, or give its folder room",
                len(chosen),
                RAW_STREAM,
            )
        return chosen

    async def _done_through(self, stream: str, end: int) -> dict[Lane, int]:
        """For each of the stream's lanes, a sequence up to which it has finished all its own."""
        done = {}
        for lane in LANES:
            if lane.stream != stream:
                continue
            if progress := await read_progress(self._bus.js, lane):
                done[lane] = end if progress.has_passed(end) else progress.done_through
            else:
                # A deployment may have no archiver. Any other lane has yet to start.
                done[lane] = end if lane == ARCHIVER_LANE else 0
        return done

    async def _least_wanted(
        self, stream: str, done: dict[Lane, int], spared: int
    ) -> AsyncGenerator[Held]:
        """What the lanes have finished, but for the newest `spared` bytes of recent warnings."""
        now, seen = datetime.now(UTC), set()
        last = done.get(ARCHIVER_LANE, max(done.values()))
        recent: deque[Held] = deque()
        for worth, age in _ORDER:
            filters = BULKY_FILTERS[stream] if worth == Worth.BULKY else ()
            async with contextlib.aclosing(oldest_first(self._bus, stream, filters)) as candidates:
                async for held in candidates:
                    if held.sequence > last or (age and held.at > now - age):
                        break
                    lane = _lane_of(held.subject)
                    is_done = lane is None or held.sequence <= done[lane]
                    if not is_done or worth_of(held.subject) != worth or held.sequence in seen:
                        continue
                    seen.add(held.sequence)
                    if worth < Worth.WARNING or age:
                        yield held
                        continue
                    recent.append(held)
                    spared -= held.size
                    while spared < 0:
                        spared += recent[0].size
                        yield recent.popleft()

    async def _forget_oldest_ids(self, excess: int) -> bool:
        """As the bucket's own age limit does, but sooner."""
        state = (await current_info(self._bus.js, SEEN_STREAM)).state
        count = min(state.messages - 1, math.ceil(state.messages * excess / max(state.bytes, 1)))
        if count <= 0:
            return False
        await self._bus.js.purge_stream(SEEN_STREAM, keep=state.messages - count)
        oldest = (await Survey.take(self._bus.nats, SEEN_STREAM)).state.first_ts
        self._report(SEEN_STREAM, count, oldest)
        return True

    def _report(self, stream: str, count: int, newest: datetime) -> None:
        seconds = max(0, int((datetime.now(UTC) - newest).total_seconds()))
        SHED.labels(stream).inc(count)
        RETENTION_HELD.labels(stream).set(seconds)
        watched = self._watched[stream]
        if time.monotonic() - watched.warned_at > _WARN_SECONDS:
            watched.warned_at = time.monotonic()
            log.warning(
                "%s is near its limit and has shed %d messages, so the retention really held is "
                "%s: raise --store-gb to hold more",
                stream,
                count,
                timedelta(seconds=seconds),
            )


def _ceiling(stream: str, limit: int) -> int:
    """A small stream of telegrams sheds sooner, or one national summary would never fit."""
    usual = SHED_ABOVE * limit
    if stream in BULKY_FILTERS:
        return int(max(_LEAST_KEPT_SHARE * limit, min(usual, limit - _LARGE_TELEGRAMS_BYTES)))
    return int(usual)


def _lane_of(subject: str) -> Lane | None:
    """The decoder or projector that must have handled it. No projector takes a drill."""
    if subject.startswith(("jma.raw.", "jma.drill.raw.")):
        return DECODER_LANES[owner_of(subject.rpartition(".")[2])]
    return None if subjects.is_drill(subject) else PROJECTOR_LANES.get(subject.split(".")[2])


async def _enough(candidates: AsyncGenerator[Held], size: int) -> list[Held]:
    chosen = []
    async with contextlib.aclosing(candidates):
        async for held in candidates:
            chosen.append(held)
            size -= held.size
            if size <= 0 or len(chosen) == _MOST_AT_ONCE:
                break
    return chosen
