"""Whether the pages read of one feed leave a period unaccounted for. Times are the server's."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum, auto

import msgspec

from jma_receiver.sources.feeds.atom import Page

SHORT_WINDOW = timedelta(minutes=10)
"""The least that a short feed covers."""
_SHORT_LAG = timedelta(minutes=3)
"""A short feed is rewritten within a minute of an entry, and then cached for another."""
_LONG_WINDOW = timedelta(days=7)
_LEAST_LONG_WINDOW = timedelta(days=2)
_BUSY_ENTRIES = 100
_LONG_LAG = timedelta(minutes=75)
"""A long feed takes in new entries hourly. One that is further behind is not waited for."""


class Doubt(Enum):
    PRESUMED_EMPTY = auto()
    """The feed said that it had not changed. The long feed is read only to make sure."""
    AWAITED = auto()
    GIVEN_UP = auto()


@dataclass(slots=True, eq=False)
class Hole:
    start: datetime | None
    """None where only a long feed can tell, as on a store's first start."""
    end: datetime
    next_ids: frozenset[str]
    """The entries just after it. A long feed that has one of them reaches across."""
    found_at: datetime
    doubt: Doubt
    is_first: bool = False

    def __str__(self) -> str:
        since = f"from {self.start.isoformat()} " if self.start else ""
        return f"{since}until {self.end.isoformat()}"


@dataclass(frozen=True, slots=True)
class LongPage:
    reach: datetime
    built: datetime
    ids: frozenset[str]

    @classmethod
    def of(cls, page: Page, built: datetime, longest_lull: timedelta) -> "LongPage":
        """A sparse feed covers its week with few entries. A busy one that begins with more than a
        lull has a shorter window."""
        reach = built - _LONG_WINDOW
        if len(page.entries) >= _BUSY_ENTRIES:
            oldest = min(entry.updated for entry in page.entries)
            if oldest - reach > longest_lull:
                reach = min(oldest, built - _LEAST_LONG_WINDOW)
        return cls(reach, built, page.ids)


class Cursor(msgspec.Struct, kw_only=True):
    """What a feed keeps across restarts."""

    complete_to: datetime | None = None
    """All that the feed had listed by this time is stored."""
    floor: datetime | None = None
    """Superseded scheduled telegrams before this were not wanted on the store's first start."""
    built: datetime | None = None
    rebuilt_at: datetime | None = None
    newest_entry: str | None = None
    new_entry_at: datetime | None = None
    since: datetime | None = None
    """Nothing was missed from this time to `complete_to`."""
    last_entry: str | None = None
    """An entry that the short feed listed at `complete_to`."""


class Continuity:
    def __init__(self, cursor: Cursor) -> None:
        self.covered_to = cursor.complete_to
        """The short feed had listed all that was published by this time."""
        self.holes: list[Hole] = []
        self.long: LongPage | None = None
        self._reach = cursor.since or cursor.complete_to
        self._built = cursor.built
        self._ids = frozenset(filter(None, [cursor.last_entry]))
        self._has_read = False

    @property
    def awaited(self) -> Hole | None:
        return next((hole for hole in self.holes if hole.doubt is Doubt.AWAITED), None)

    @property
    def since(self) -> datetime | None:
        """From when every entry has been seen, but for those in an awaited hole."""
        lost = [hole.end for hole in self.holes if hole.doubt is Doubt.GIVEN_UP]
        return max(filter(None, [self._reach, *lost]), default=None)

    def follows(self, page: Page, built: datetime) -> bool:
        """Whether its new entries are news, rather than what an absence has left to fetch."""
        return self._has_read and self._reaches_back(page, built)

    def take_short(self, page: Page, built: datetime, now: datetime) -> bool:
        """True when it leaves a hole, as the first always does: entries that were being retried
        before a restart may have left the short feed."""
        end = built - SHORT_WINDOW
        if self._ids and page.ids:
            joins = not self._ids.isdisjoint(page.ids)
        else:
            joins = self._built is not None and self._built >= end
        if has_hole := not (self._has_read and joins):
            if self._reaches_back(page, built):
                self.holes.append(Hole(None, end, page.ids, now, Doubt.PRESUMED_EMPTY))
            else:
                start = self._unchanged_to(built)
                self.holes.append(Hole(start, end, page.ids, now, Doubt.AWAITED, not start))
        self.covered_to = self._built = built
        self._ids, self._has_read = page.ids, True
        return has_hole

    def confirm(self, now: datetime) -> None:
        """The short feed is as it was last read. It is rewritten only for a change."""
        self.covered_to = max(filter(None, [self.covered_to, now - _SHORT_LAG]))

    def apply_long(self, now: datetime) -> list[tuple[datetime, datetime]]:
        """Narrows or closes the holes, once the long feed has answered at `now`. Gives the periods
        that it no longer lists."""
        if not (long := self.long):
            return []
        lost = []
        for hole in self.holes[:]:
            if hole.doubt is Doubt.AWAITED and hole.start and hole.start < long.reach:
                lost.append((hole.start, min(long.reach, hole.end)))
                self._reach = long.reach
            hole.start = max(hole.start or long.built, long.built)
            # With no entry to take in, a long feed is not rewritten either.
            had_nothing = not hole.next_ids and self.is_overdue(hole, now, long_answers=True)
            if hole.start >= hole.end or not hole.next_ids.isdisjoint(long.ids) or had_nothing:
                self.holes.remove(hole)
                self._reach = min(self._reach or long.reach, long.reach)
        return lost

    def is_overdue(self, hole: Hole, now: datetime, *, long_answers: bool) -> bool:
        """The long feed should have covered the hole by now."""
        start = hole.end + SHORT_WINDOW if long_answers else hole.found_at
        return max(now, self._built or now) - start > _LONG_LAG

    def give_up(self, hole: Hole) -> bool:
        """True when that is a loss. The long feed is still tried for it."""
        if hole.doubt is Doubt.PRESUMED_EMPTY:
            self.holes.remove(hole)
        elif hole.doubt is Doubt.AWAITED:
            hole.doubt = Doubt.GIVEN_UP
            return True
        return False

    def _reaches_back(self, page: Page, built: datetime) -> bool:
        known_to = self._unchanged_to(built)
        in_time = known_to is not None and built - SHORT_WINDOW <= known_to
        return in_time or not self._ids.isdisjoint(page.ids)

    def _unchanged_to(self, built: datetime) -> datetime | None:
        """A page from a time at which the feed was said to be unchanged belies those answers."""
        if self._built and self.covered_to and self._built < built < self.covered_to:
            return self._built
        return self.covered_to
