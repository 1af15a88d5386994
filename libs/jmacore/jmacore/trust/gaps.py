"""What was left out of the views, and how later telegrams make up for it."""

from dataclasses import dataclass
from datetime import datetime

from msgspec.structs import replace

from jmacore.model import Model, OpenEnum


class GapCause(OpenEnum):
    UNREADABLE_FILE = "unreadable-file"
    DEAD_LETTER = "dead-letter"
    DAMAGED = "damaged"
    DATED_AHEAD = "dated-ahead"
    LOST_LEDGER = "lost-ledger"
    MISSED_PERIOD = "missed-period"
    NOT_CHECKED = "not-checked"
    UNKNOWN = "unknown"


class Touch(Model, kw_only=True):
    """The part of one view that a gap may touch."""

    view: str
    series: str | None = None
    """The data type code of what was left out, or `any:<view>`. Null when no telegram helps."""
    keys: list[str] | None = None
    """What it was about: forecast areas, a river section, a volcano, a quake. Null for any."""
    places: list[str] | None = None
    """The codes of forecast areas and municipalities. Null for anywhere."""
    hazards: list[str] | None = None
    """Weather phenomena. Null for all of the view's."""
    until: datetime | None = None
    """By then any warning in it would have ended or been repeated. Null for never."""


class Gap(Model, kw_only=True):
    """Something that the views may lack."""

    id: str
    """Its name in `missing`."""
    cause: GapCause
    detail: str
    closed_by: str
    """What ends the doubt."""
    opened_at: datetime
    at: datetime
    """JMA's time for what was left out, or `opened_at` when that is not known."""
    touches: list[Touch]
    since: datetime | None = None
    """The start of a missed period, which ends `at`."""
    telegram_id: str | None = None
    code: str | None = None
    serial: int = 0

    def open_at(self, now: datetime) -> "Gap | None":
        """Less the parts that have lapsed; None when nothing is left."""
        left = [touch for touch in self.touches if touch.until is None or touch.until > now]
        if len(left) == len(self.touches):
            return self if left else None
        return replace(self, touches=left) if left else None


@dataclass(frozen=True, slots=True, kw_only=True)
class Word:
    """What a whole telegram speaks for."""

    series: frozenset[str]
    keys: frozenset[str] | None
    """None for all of Japan."""
    at: datetime
    serial: int
    received_at: datetime
    replaces: bool
    """False for a bulletin that stands alone: only a whole copy makes up for a lost one."""

    def outdates(self, gap: Gap) -> bool:
        if self.at == gap.at:
            # One that came before may be another telegram of the same second.
            return self.serial >= gap.serial and self.received_at > gap.opened_at
        return self.replaces and self.at > gap.at


def narrowed(gap: Gap, word: Word) -> Gap:
    """The gap less what the word speaks for. With no touch left, it is closed."""
    if not word.outdates(gap):
        return gap
    left = (_less(touch, word) if touch.series in word.series else touch for touch in gap.touches)
    return replace(gap, touches=[touch for touch in left if touch])


def _less(touch: Touch, word: Word) -> Touch | None:
    if word.keys is None:
        return None
    if touch.keys is None:
        return touch
    keys = [key for key in touch.keys if key not in word.keys]
    places = keys if touch.places == touch.keys else touch.places
    return replace(touch, keys=keys, places=places) if keys else None
