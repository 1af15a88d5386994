"""What a reader knows of the sources, the pipeline and the gaps."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from jmacore.model import Model
from jmacore.trust.gaps import Gap


class Account(Model, kw_only=True):
    """What is known of one domain. Its projector sends it on `jmabus.standing.<domain>`."""

    domain: str
    sent_at: datetime
    mode: Literal["live", "replay"]
    clock: datetime | None
    """The time at which the views are read, when that is not the wall clock's."""
    has_source: bool
    """Some source has said that it carries the domain."""
    as_of: datetime | None
    """A source had handed over all that it knew of at this time; null for never."""
    fresh_until: datetime | None
    """The sources count as stopped from this time, unless one is heard again."""
    covered_since: datetime | None
    """From this time to `as_of` the sources have missed nothing."""
    in_step_at: datetime | None
    """All that was accepted before this time is in the views, or among the gaps."""
    heard: list[str]
    """The domain's views that have taken a telegram."""
    gaps: list[Gap]


@dataclass(frozen=True, slots=True, kw_only=True)
class Evidence:
    accounts: Mapping[str, Account]
    """By domain. One that is absent has not been heard of."""
    unreadable: Collection[str] = ()
    """The views with a change that this release cannot read."""
    stale_after: timedelta | None = None
    """How far the pipeline may be behind. None leaves it to each view."""
