"""Whether the pages read of one feed leave a period unaccounted for. Times are the feed's own."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from jma_receiver.sources.feeds.atom import Page

SHORT_WINDOW = timedelta(minutes=10)
"""The least that a short feed covers."""
_LONG_WINDOW = timedelta(days=2)
"""The least that a long feed is trusted to cover."""
_LONG_LAG = timedelta(minutes=75)
"""A long feed is rebuilt hourly. One that is further behind is not waited for."""


@dataclass(slots=True)
class Hole:
    start: datetime | None
    """None on a store's first start."""
    end: datetime
    next_ids: frozenset[str]
    """The entries just after it. A long feed that has one of them reaches across."""
    awaited: bool = True
    """False once it has been reported as a gap."""

    def __str__(self) -> str:
        since = f"from {self.start.isoformat()} " if self.start else ""
        return f"{since}until {self.end.isoformat()}"


class Continuity:
    def __init__(self, covered_to: datetime | None) -> None:
        self.covered_to = covered_to
        """The build time of the latest short page."""
        self.hole: Hole | None = None
        self._ids: frozenset[str] | None = None

    def follows(self, page: Page, built: datetime) -> bool:
        """Never after a start: entries that were being retried may have left the short feed."""
        if self._ids is None or self.covered_to is None:
            return False
        if self._ids and page.ids:
            return not self._ids.isdisjoint(page.ids)
        return built - self.covered_to <= SHORT_WINDOW

    def take_short(self, page: Page, built: datetime) -> None:
        if not self.follows(page, built):
            start = self.hole.start if self.hole else self.covered_to
            self.hole = Hole(start, built - SHORT_WINDOW, page.ids)
        self.covered_to, self._ids = built, page.ids

    def take_long(self, hole: Hole, page: Page, built: datetime) -> Hole | None:
        """Narrows or closes the hole. Gives the part of it that the long feed no longer lists."""
        reach = min([built - _LONG_WINDOW, *(entry.updated for entry in page.entries)])
        lost = Hole(hole.start, reach, frozenset()) if hole.start and hole.start < reach else None
        hole.start = max(hole.start or built, built)
        if hole is self.hole and (hole.start >= hole.end or not hole.next_ids.isdisjoint(page.ids)):
            self.hole = None
        return lost

    def is_overdue(self, hole: Hole, long_built: datetime | None) -> bool:
        """The long feed should have covered the hole by now."""
        latest = self.covered_to or hole.end
        return latest - min(hole.end, long_built or hole.end) > _LONG_LAG
