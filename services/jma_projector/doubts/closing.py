"""Closing gaps by the whole telegrams that the views have taken, before the gap or after it.

It reads the event stream, apart from the lanes, so a day with no gap costs nothing.
"""

import contextlib
from collections.abc import Collection, Iterable
from datetime import UTC, datetime
from functools import partial, reduce

import msgspec

from jma_projector.doubts.deferring import MAX_LEAD, is_far_ahead
from jma_runtime.bus import Bus
from jma_runtime.trust import recording
from jma_runtime.trust.letters import sequence_of
from jma_runtime.trust.lookout import Lookout
from jmacore import headers as header
from jmacore.bus.reader import Reader, Start
from jmacore.bus.stored import Stored, get_stored
from jmacore.errors import JmaError
from jmacore.events import read_event
from jmacore.subjects import EVENT_STREAM
from jmacore.trust import causes, series
from jmacore.trust.gaps import Gap, Word, narrowed
from jmacore.views import VIEW_NAMES, state_class


class Closer:
    def __init__(self, bus: Bus, lookout: Lookout, domains: Collection[str]) -> None:
        self._bus = bus
        self._lookout = lookout
        self._domains = domains
        self._read_through: dict[tuple[str, str, datetime], int] = {}
        """By domain and gap, the last event that has been set against it."""

    async def close(self) -> None:
        await self._clear_ended()
        read_through: dict[tuple[str, str, datetime], int] = {}
        for domain in self._domains:
            through = self._lookout.folded_through.get(domain, 0)
            gaps = {k: gap for k, gap in self._lookout.gaps().items() if _awaits(gap, domain)}
            marks = {key: (domain, gap.id, gap.opened_at) for key, gap in gaps.items()}
            behind = {k: gaps[k] for k in gaps if self._read_through.get(marks[k], 0) < through}
            if behind:
                known = min(self._read_through.get(marks[key], 0) for key in behind)
                earliest = min(gap.at for gap in behind.values()) - MAX_LEAD
                await self._read(domain, known + 1 if known else earliest, through, behind)
            read_through |= dict.fromkeys(marks.values(), through)
        self._read_through = read_through

    async def _read(self, domain: str, start: Start, through: int, gaps: dict[str, Gap]) -> None:
        subject = f"jma.event.{domain}.>"
        reader = Reader(self._bus.nats, EVENT_STREAM, [subject], start=start, headers_only=True)
        async with reader:
            async for stored in reader.backlog():
                if stored.sequence > through or not any(gap.touches for gap in gaps.values()):
                    break
                if any(_may_close(stored, gap) for gap in gaps.values()):
                    await narrow_gaps(self._bus, gaps, await self._words(stored))

    async def _words(self, stored: Stored) -> list[Word]:
        whole = await get_stored(self._bus.js, EVENT_STREAM, stored.sequence)
        with contextlib.suppress(msgspec.DecodeError, JmaError):
            event = whole and read_event(whole.body)
            if event and not (causes.damage_in(event) or is_far_ahead(event.telegram)):
                buried = {gap.telegram_id for gap in self._lookout.letters.gaps}
                if event.telegram.is_real and event.telegram.id not in buried:
                    return series.words_of(event, recording.received_at(stored.headers))
        return []

    async def _clear_ended(self) -> None:
        letters, now = self._lookout.letters, datetime.now(UTC)
        waiting = {gap.id for gap in letters.gaps}
        for key, gap in recording.stored_gaps(self._bus).items():
            if sequence := sequence_of(gap):
                ended = sequence <= letters.end and gap.id not in waiting
            else:
                ended = not gap.open_at(now)
            if ended:
                await recording.close(self._bus, key, gap)


async def narrow_gaps(bus: Bus, gaps: dict[str, Gap], words: Collection[Word]) -> None:
    """Stores what is left of each gap, and leaves that in `gaps`."""
    for key, gap in gaps.items():
        gaps[key] = reduce(narrowed, words, gap)
        if gaps[key] != gap:
            await recording.change(bus, key, partial(_what_is_left, gap, words))


def _what_is_left(gap: Gap, words: Iterable[Word], stored: Gap | None) -> Gap | None:
    # A dead letter's gap is stored only once something has narrowed it.
    if sequence_of(gap):
        return reduce(narrowed, words, stored or gap)
    left = stored and reduce(narrowed, words, stored)
    return left if left and left.touches else None


def _awaits(gap: Gap, domain: str) -> bool:
    return any(
        touch.series and touch.view in VIEW_NAMES and domain in state_class(touch.view).domains
        for touch in gap.touches
    )


def _may_close(stored: Stored, gap: Gap) -> bool:
    """By the headers alone, to spare reading most events."""
    spoken_for = series.series_spoken_for(stored.headers.get(header.CODE, ""))
    sent_at = stored.headers.get(header.SENT_AT)
    return (
        sent_at is not None
        and any(touch.series in spoken_for for touch in gap.touches)
        and datetime.fromisoformat(sent_at) >= gap.at
    )
