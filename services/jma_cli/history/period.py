"""The time that is asked about."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True, slots=True)
class Period:
    """An end that is None is open."""

    since: datetime | None = None
    until: datetime | None = None
    is_moment: bool = False
    """It goes by when telegrams were sent, so that it equals what the live system then said."""

    @classmethod
    def at(cls, moment: datetime) -> "Period":
        return cls(moment, moment, is_moment=True)

    @property
    def moment(self) -> datetime | None:
        return self.since if self.is_moment else None

    def meets(self, start: datetime | None, end: datetime | None) -> bool:
        """Whether it shares any time with what runs from `start` up to `end`."""
        if start and self.until and start > self.until:
            return False
        if not (end and self.since):
            return True
        # Report times are to the minute, so a short span may end when it starts.
        return end > self.since or (end == start == self.since and not self.is_moment)
