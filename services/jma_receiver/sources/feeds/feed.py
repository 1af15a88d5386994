"""Following one feed: its short form each minute, and its long form after a gap."""

import asyncio
import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import msgspec

from jma_receiver.downloads import Downloads
from jma_receiver.fetching import Fetcher, FetchError
from jma_receiver.handover import Handover
from jma_receiver.incidents import Incidents
from jma_receiver.sources.feeds.atom import Page, read_page
from jma_receiver.sources.feeds.continuity import Continuity, Hole
from jma_receiver.sources.feeds.entries import wanted_from
from jma_receiver.sources.feeds.settings import FeedSettings
from jma_runtime.backoff import backoff

_POLL_SECOND = 20
"""JMA has rebuilt its feeds by this second of the minute."""
_GRACE_SECONDS = 5
"""A new entry that is stored within this time does not make its domain stale."""
_LONG_POLL_INTERVALS = 5
_FIRST_HISTORY = timedelta(hours=6)

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class FeedKind:
    name: str
    domains: tuple[str, ...]
    longest_lull: timedelta
    """With no new entry for this long, the feed is stale even if it is being rebuilt."""
    budget_share: float
    """It is polled until this part of the day's bytes is spent."""


class Cursor(msgspec.Struct, kw_only=True):
    """What a feed keeps across restarts."""

    complete_to: datetime | None = None
    """All that the feed had listed at this build time is stored."""
    floor: datetime | None = None
    """Superseded scheduled telegrams before this were not wanted on the store's first start."""
    built: datetime | None = None
    rebuilt_at: datetime | None = None
    newest_entry: str | None = None
    new_entry_at: datetime | None = None


class Document:
    """One URL, read conditionally."""

    def __init__(self, fetcher: Fetcher, url: str) -> None:
        self.url = url
        self._fetcher = fetcher
        self._validators: dict[str, str] = {}

    def forget(self) -> None:
        self._validators = {}

    async def read(self) -> Page | None:
        """None when it has not changed. Raises FetchError."""
        reply = await self._fetcher.request("GET", self.url, headers=self._validators)
        if reply.status == 304:
            if not self._validators:
                raise FetchError("status", "HTTP 304 to a request with no condition", 304)
            return None
        self.forget()
        page = await asyncio.to_thread(read_page, reply.body, datetime.now(UTC))
        modified, tag = reply.headers.get("last-modified"), reply.headers.get("etag")
        # A file served in the second of its making may change again within that second.
        if modified and modified.isascii() and modified != reply.headers.get("date"):
            self._validators["If-Modified-Since"] = modified
        if tag and tag.isascii():
            self._validators["If-None-Match"] = tag
        return page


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
        self.poll_fault: str | None = "not read yet"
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
        self._continuity = Continuity(None)
        self._known: frozenset[str] = frozenset()
        self._hole_opened = asyncio.Event()

    @property
    def fault(self) -> str | None:
        """Why the feed cannot vouch for its domains."""
        cause = self.poll_fault or self._silence()
        if not cause and (hole := self._continuity.hole) and hole.awaited:
            cause = f"waiting for the long feed to cover the time {hole}"
        return cause and f"{self.name}: {cause}"

    async def keep_polling(self) -> None:
        self._cursor = await self._handover.load(f"cursor.{self.name}", Cursor) or Cursor()
        self._continuity = Continuity(self._cursor.complete_to)
        interval, failures = self._settings.interval, 0
        while True:
            try:
                await self._poll()
            except FetchError as error:
                failures += 1
                self.poll_fault = str(error)
                self.surveyed.set()
                wait = self._note(self._short, error, failures)
            else:
                failures, self.poll_fault = 0, None
                wait = interval - (time.time() - _POLL_SECOND) % interval
            await asyncio.sleep(wait)

    async def keep_backfilling(self) -> None:
        """Apart from the polls, so that they never wait for a long feed."""
        failures = 0
        long_built = None
        while True:
            self._hole_opened.clear()
            wait: float | None = None
            if hole := self._continuity.hole:
                wait, absent = _LONG_POLL_INTERVALS * self._settings.interval, False
                try:
                    long_built = await self._backfill(hole) or long_built
                    failures = 0
                except FetchError as error:
                    failures += 1
                    absent = error.status == 404 and failures > 1
                    wait = max(self._note(self._long, error, failures), wait if absent else 0)
                built = None if failures else long_built
                if hole is self._continuity.hole and (
                    absent or self._continuity.is_overdue(hole, built)
                ):
                    self._stop_awaiting(hole)
                self.surveyed.set()
            try:
                async with asyncio.timeout(wait):
                    await self._hole_opened.wait()
            except TimeoutError:
                continue
            self._long.forget()

    async def save_cursor(self) -> None:
        if self._cursor.rebuilt_at:
            if not self._continuity.hole and not self._downloads.holds(self.name):
                self._cursor.complete_to = self._continuity.covered_to
            await self._handover.save(f"cursor.{self.name}", self._cursor)

    async def _poll(self) -> None:
        now = datetime.now(UTC)
        if page := await self._read(self._short):
            built = page.built or now
            follows = self._continuity.follows(page, built)
            self._cursor.floor = self._cursor.floor or built - _FIRST_HISTORY
            await self._queue(page, backfill=not follows)
            self._note_news(page, now)
            self._continuity.take_short(page, built)
            self._known = page.ids
            if not follows:
                self._hole_opened.set()
        self.polled_at = now
        await self.save_cursor()

    async def _backfill(self, hole: Hole) -> datetime | None:
        """Gives the long feed's build time, if it has been rebuilt."""
        if not (page := await self._read(self._long)):
            return None
        built = page.built or datetime.now(UTC)
        await self._queue(page, backfill=True)
        if lost := self._continuity.take_long(hole, page, built):
            self._incidents.gap(f"{self.name}: the long feed no longer lists the time {lost}")
        return built

    async def _read(self, document: Document) -> Page | None:
        if self._spent() >= self._kind.budget_share:
            raise FetchError("refused", "today's byte budget is spent")
        return await document.read()

    async def _queue(self, page: Page, *, backfill: bool) -> None:
        wanted = wanted_from(page, self.name, self._short.url, self._known, self._cursor.floor)
        items = await asyncio.to_thread(list, wanted)
        for item in items:
            item.backfill = backfill
            item.late_at = 0 if backfill else time.monotonic() + _GRACE_SECONDS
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
        """At first sight the feed's own times count, so that a frozen one is stale at once."""
        cursor = self._cursor
        newest = max(page.entries, key=lambda entry: (entry.updated, entry.id), default=None)
        if cursor.rebuilt_at is None:
            cursor.rebuilt_at, cursor.new_entry_at = min(now, page.built or now), now
        elif (
            page.ids - self._known
            if self.polled_at
            else newest and newest.id != cursor.newest_entry
        ):
            cursor.rebuilt_at = cursor.new_entry_at = now
        elif page.built != cursor.built:
            cursor.rebuilt_at = now
        cursor.built = page.built
        cursor.newest_entry = newest.id if newest else cursor.newest_entry

    def _silence(self) -> str | None:
        now, cursor, settings = datetime.now(UTC), self._cursor, self._settings
        poll_limit = timedelta(seconds=2 * settings.interval + settings.timeout)
        for what, since, limit in (
            ("not read", self.polled_at, poll_limit),
            ("not rebuilt", cursor.rebuilt_at, timedelta(seconds=settings.quiet_seconds)),
            ("no new entry", cursor.new_entry_at, self._kind.longest_lull),
        ):
            if since and now - since > limit:
                return f"{what} since {since.isoformat(timespec='seconds')}"
        return None

    def _stop_awaiting(self, hole: Hole) -> None:
        """The long feed is still tried, but the domains no longer wait for it."""
        if hole.awaited:
            hole.awaited = False
            text = f"{self.name}: no long feed covers the time {hole}"
            if hole.start is None:
                log.warning("feeds: %s", text)
            elif hole.start < hole.end:
                self._incidents.gap(text)
