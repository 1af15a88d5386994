"""Early warnings cannot be backfilled, so any time with no socket open anywhere is lost."""

import asyncio
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from jma_receiver.handover import Handover, Span
from jma_receiver.incidents import Incidents
from jma_receiver.sources.dmdata.link import Link
from jma_receiver.sources.dmdata.settings import DmdataSettings

_KEY = "sockets"
_MOST_SOCKETS = 32


@dataclass(frozen=True, slots=True)
class _Break:
    start: datetime | None
    """None at this process's first socket: the store knows when the last one was heard."""
    end: datetime
    link: Link


class EarlyWarnings:
    def __init__(
        self,
        settings: DmdataSettings,
        links: Sequence[Link],
        handover: Handover,
        incidents: Incidents,
    ) -> None:
        self.since: datetime | None = None
        self._links = links
        self._handover = handover
        self._incidents = incidents
        self._tick = settings.cursor_seconds
        # An idle socket is heard from, and then noted in the store, within this time.
        self._patience = timedelta(seconds=settings.silence_seconds / 3 + 2 * self._tick)
        self._breaks: deque[_Break] = deque()
        self._opened = asyncio.Event()

    def is_settled(self) -> bool:
        return not self._breaks

    def note_start(self, started: Link) -> None:
        now = started.opened_at or datetime.now(UTC)
        heard = max((link.heard_at for link in self._links if link.heard_at), default=None)
        if not any(link.is_alive for link in self._links if link is not started):
            self.since = now
        self._breaks.append(_Break(heard, now, started))
        self._opened.set()

    def lose(self, start: datetime, end: datetime, text: str, *, counted: bool = True) -> None:
        self.since = max(self.since or end, end)
        self._handover.note_missed(["eew"], start, end, text)
        if counted:
            self._incidents.gap(text, lasting=False)

    async def keep_account(self) -> None:
        while True:
            await self._opened.wait()
            while self._breaks:
                await self._settle(self._breaks[0])
                self._breaks.popleft()
                await self.share()
            self._opened.clear()

    async def share(self) -> None:
        """Tells other replicas, and the next start, when these sockets were open."""
        # Until then, the store's word on an earlier run of the same name is still needed.
        if self._breaks and self._breaks[0].start is None:
            return
        spans = await self._load() | self._own_spans()
        newest = sorted(spans.items(), key=lambda each: each[1].to)[-_MOST_SOCKETS:]
        await self._handover.save(_KEY, dict(newest))

    async def _settle(self, gap: _Break) -> None:
        """Another socket covers a break only once it is heard from after it: it may be dead, and
        not yet known to be."""
        start = gap.start
        while True:
            stored = await self._load()
            start = start or max((span.to for span in stored.values()), default=None)
            if start is None:
                return
            spans = stored | self._own_spans()
            others = [span for name, span in spans.items() if name != gap.link.name]
            for span in sorted(others, key=lambda span: span.since):
                if span.since <= start:
                    start = max(start, span.to)
            if start >= gap.end:
                return
            heard_after = datetime.now(UTC) - self._patience
            if not any(span.since <= start and span.to > heard_after for span in others):
                break
            await asyncio.sleep(self._tick / 10)
        text = f"early warnings since {start.isoformat(timespec='seconds')} cannot be backfilled"
        # A restart is the operator's own doing, and needs no alert.
        self.lose(start, gap.end, text, counted=gap.start is not None)

    async def _load(self) -> dict[str, Span]:
        return await self._handover.load(_KEY, dict[str, Span]) or {}

    def _own_spans(self) -> dict[str, Span]:
        return {
            link.name: Span(link.opened_at, link.heard_at)
            for link in self._links
            if link.opened_at and link.heard_at
        }
