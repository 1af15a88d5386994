"""Following one feed: its short form each minute, and its long form after a gap."""

import asyncio
import contextlib
import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from jma_receiver.downloads import Downloads, Wanted
from jma_receiver.fetching import Fetcher, FetchError
from jma_receiver.handover import Handover
from jma_receiver.incidents import Incidents
from jma_receiver.sources.feeds.atom import Page
from jma_receiver.sources.feeds.continuity import Continuity, Cursor, Hole, LongPage
from jma_receiver.sources.feeds.document import Document
from jma_receiver.sources.feeds.entries import wanted_from
from jma_receiver.sources.feeds.settings import FeedSettings
from jma_runtime.backoff import backoff

_POLL_SECOND = 20
"""JMA has rebuilt its feeds by this second of the minute."""
_GRACE_SECONDS = 5
"""A new entry that is stored within this time does not make its domain stale."""
_SCHEDULED_GRACE_SECONDS = 300
"""Scheduled telegrams come by the hundred in one minute, and take longer than that to fetch."""
_OUTAGE_FAILURES = 2
"""One failed poll is an everyday thing, and the next follows within seconds."""
_LONG_POLL_INTERVALS = 5
_FIRST_HISTORY = timedelta(hours=6)

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class FeedKind:
    name: str
    domains: tuple[str, ...]
    longest_lull: timedelta
    """Longer than the feed ever goes with no new entry."""
    budget_share: float
    """It is polled until this part of the day's bytes is spent."""


class Feed:
    def __init__(
        self,
        kind: FeedKind,
        settings: FeedSettings,
        *,
        handover: Handover,
        fetcher: Fetcher,
        downloads: Downloads,
        incidents: Incidents,
        spent: Callable[[], float],
    ) -> None:
        self.name = kind.name
        self.domains = set(kind.domains)
        self.polled_at: datetime | None = None
        self.poll_fault: str | None = None
        """Why the latest poll failed."""
        self.surveyed = asyncio.Event()
        """Set once both forms have been tried."""
        self._kind = kind
        self._settings = settings
        self._handover = handover
        self._downloads = downloads
        self._incidents = incidents
        self._spent = spent
        self._short = Document(fetcher, settings.url_of(kind.name))
        self._long = Document(fetcher, settings.url_of(f"{kind.name}_l"))
        self._cursor = Cursor()
        self._continuity = Continuity(self._cursor)
        self._failures = 0
        self._known: frozenset[str] = frozenset()
        self._hole_opened = asyncio.Event()

    @property
    def since(self) -> datetime | None:
        """From when it has missed nothing, once all that it has queued is stored."""
        since = self._continuity.since
        return since and since.astimezone(UTC)

    @property
    def fault(self) -> str | None:
        """Why the feed cannot vouch for its domains."""
        cause = self.poll_fault if self._failures >= _OUTAGE_FAILURES else self._silence()
        if not cause and (hole := self._continuity.awaited) and not hole.is_first:
            cause = _waiting(hole)
        return cause and f"{self.name}: {cause}"

    @property
    def starting(self) -> str | None:
        """Why it cannot vouch for them yet, though nothing is wrong."""
        if not self.polled_at:
            return f"{self.name}: not read yet"
        hole = self._continuity.awaited
        return f"{self.name}: {_waiting(hole)}" if hole else None

    async def keep_polling(self) -> None:
        self._cursor = await self._handover.load(f"cursor.{self.name}", Cursor) or Cursor()
        self._continuity = Continuity(self._cursor)
        interval = self._settings.interval
        while True:
            try:
                await self._poll()
            except FetchError as error:
                self._failures += 1
                self.poll_fault = str(error)
                self.surveyed.set()
                wait = self._note(self._short, error, self._failures)
            else:
                self._failures, self.poll_fault = 0, None
                wait = interval - (time.time() - _POLL_SECOND) % interval
            await asyncio.sleep(wait)

    async def keep_backfilling(self) -> None:
        """Apart from the polls, so that they never wait for a long feed."""
        failures = 0
        while True:
            self._hole_opened.clear()
            wait: float | None = None
            if self._continuity.holes:
                wait, absent = _LONG_POLL_INTERVALS * self._settings.interval, False
                try:
                    now = await self._backfill()
                    failures = 0
                except FetchError as error:
                    now, failures = self._short.now, failures + 1
                    absent = error.status == 404 and failures > 1
                    wait = max(self._note(self._long, error, failures), wait if absent else 0)
                for hole in self._continuity.holes[:]:
                    if absent or self._continuity.is_overdue(hole, now, long_answers=not failures):
                        self._stop_awaiting(hole)
                self.surveyed.set()
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(wait):
                    await self._hole_opened.wait()

    async def save_cursor(self) -> None:
        cursor, continuity = self._cursor, self._continuity
        if self.polled_at:
            if not (continuity.awaited or self._downloads.holds(self.name)):
                cursor.complete_to, cursor.since = continuity.covered_to, continuity.since
                cursor.last_entry = cursor.newest_entry
            await self._handover.save(f"cursor.{self.name}", cursor)

    async def _poll(self) -> None:
        asked_at = datetime.now(UTC)
        page = await self._read(self._short)
        now = self._short.now
        if page:
            built = page.built or now
            follows = self._continuity.follows(page, built)
            self._cursor.floor = self._cursor.floor or built - _FIRST_HISTORY
            await self._queue(page, self._known, backfill=not follows, late=not follows)
            self._note_news(page, now)
            if self._continuity.take_short(page, built, now):
                self._hole_opened.set()
            self._known = page.ids
        self._continuity.confirm(now)
        self.polled_at = asked_at
        await self.save_cursor()

    async def _backfill(self) -> datetime:
        """Gives a time at which the long feed was as it is now known."""
        continuity, now = self._continuity, self._short.now
        if page := await self._read(self._long):
            known = self._known | (continuity.long.ids if continuity.long else frozenset())
            await self._queue(page, known, backfill=True, late=bool(continuity.awaited))
            continuity.long = LongPage.of(page, page.built or now, self._kind.longest_lull)
        for start, end in continuity.apply_long(now):
            self._lose(start, end, "the long feed no longer lists")
        return now

    async def _read(self, document: Document) -> Page | None:
        if self._spent() >= self._kind.budget_share:
            raise FetchError("refused", "today's byte budget is spent")
        return await document.read()

    async def _queue(
        self, page: Page, known: frozenset[str], *, backfill: bool, late: bool
    ) -> None:
        wanted = wanted_from(page, self.name, self._short.url, known, self._cursor.floor)
        items = await asyncio.to_thread(list, wanted)
        for item in items:
            item.backfill = backfill
            item.late_at = 0 if late else time.monotonic() + _grace(item)
        self.domains |= {item.domain for item in items} - {"eew"}
        await self._downloads.add(items)

    def _note(self, document: Document, error: FetchError, failures: int) -> float:
        """Gives the time to wait."""
        self._incidents.error(error.kind, f"{document.url}: {error}")
        interval = self._settings.interval
        if error.kind == "throttled":
            return max(error.retry_after, backoff(failures, interval, 10 * interval))
        return max(error.retry_after, backoff(failures, min(interval, 5), 2 * interval))

    def _note_news(self, page: Page, now: datetime) -> None:
        """At first sight the feed's own time counts, so that a frozen one is stale at once."""
        cursor = self._cursor
        newest = max(page.entries, key=lambda entry: (entry.updated, entry.id), default=None)
        if self.polled_at:
            at, has_news = now, bool(page.ids - self._known)
        else:
            at = min(now, page.built or now)
            has_news = not cursor.new_entry_at or bool(newest and newest.id != cursor.newest_entry)
        if has_news:
            cursor.new_entry_at = at
        if has_news or page.built != cursor.built:
            cursor.rebuilt_at = at
        cursor.built = page.built
        cursor.newest_entry = newest.id if newest else cursor.newest_entry

    def _silence(self) -> str | None:
        if not self.polled_at:
            return None
        now, cursor, settings = self._short.now, self._cursor, self._settings
        poll_limit = timedelta(seconds=2 * settings.interval + settings.timeout)
        quiet = timedelta(seconds=settings.quiet_seconds or 0)
        for what, since, until, limit in (
            ("not read", self.polled_at, datetime.now(UTC), poll_limit),
            ("not rebuilt", cursor.rebuilt_at if quiet else None, now, quiet),
            ("no new entry", cursor.new_entry_at, now, max(quiet, self._kind.longest_lull)),
        ):
            if since and until - since > limit:
                return f"{what} since {since.isoformat(timespec='seconds')}"
        return None

    def _stop_awaiting(self, hole: Hole) -> None:
        if not self._continuity.give_up(hole):
            return
        if hole.start is None:
            log.warning("feeds: %s: no long feed covers the time %s", self.name, hole)
        else:
            self._lose(hole.start, hole.end, "no long feed covers")

    def _lose(self, start: datetime, end: datetime, cause: str) -> None:
        text = f"{self.name}: {cause} the time from {start.isoformat()} until {end.isoformat()}"
        self._incidents.gap(text)
        self._handover.note_missed(self.domains, start, end, text)


def _waiting(hole: Hole) -> str:
    return f"waiting for the long feed to cover the time {hole}"


def _grace(item: Wanted) -> float:
    return _GRACE_SECONDS if item.is_pressing else _SCHEDULED_GRACE_SECONDS
