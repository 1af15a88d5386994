"""Holding back old news until what came after it has been folded too.

A backfill or a backlog may bring a warning first, and its lifting a moment later.
"""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from jmacore import headers as header
from jmacore.trust import Account
from jmacore.urgency import URGENT_DOMAINS

_SLOW_PIPELINE = timedelta(seconds=30)
_SLOW_SOURCE = timedelta(minutes=10)
_IN_STEP = timedelta(seconds=5)
# A source that never catches up must not keep a warning from people. The newer a telegram is,
# the likelier it still stands.
_RECENT = timedelta(hours=1)
_LONGEST_URGENT, _LONGEST_RECENT, _LONGEST = (timedelta(seconds=each) for each in (15, 120, 600))
_NEVER = datetime.min.replace(tzinfo=UTC)


@dataclass(frozen=True, slots=True)
class Hold:
    domains: tuple[str, ...]
    since: datetime
    """It ends when all that the bus had by this time is folded."""
    awaits_source: bool
    """And all that the sources were then still fetching."""
    until: datetime


def hold_for(
    headers: Mapping[str, str],
    domains: tuple[str, ...],
    now: datetime,
    view_time: datetime,
    *,
    at_start: bool,
) -> Hold | None:
    """None for news. What is found `at_start` may be from before an outage of the whole bus."""
    received = time_in(headers, header.RECEIVED_AT)
    age = view_time - (time_in(headers, header.SENT_AT) or view_time)
    urgent = all(domain in URGENT_DOMAINS for domain in domains)
    until = now + (_LONGEST if age > _RECENT else _LONGEST_URGENT if urgent else _LONGEST_RECENT)
    just_received = received is not None and now - received < _SLOW_PIPELINE
    is_backfill = header.BACKFILL in headers
    if at_start and not just_received:
        return Hold(domains, now - 2 * _IN_STEP, True, until)
    if is_backfill:
        return Hold(domains, min(received or now, now), True, until)
    was_slow = age > _SLOW_SOURCE or (received is not None and not just_received)
    if was_slow or headers.get(header.SOURCE) == "rebuild":
        return Hold(domains, now, False, until)
    return None


def time_in(headers: Mapping[str, str], name: str) -> datetime | None:
    try:
        return datetime.fromisoformat(headers[name]).astimezone(UTC)
    except (KeyError, ValueError, OverflowError):
        return None


class _Progress:
    """How far one domain has been folded."""

    def __init__(self) -> None:
        self.pipeline = _NEVER
        self.source = _NEVER
        self._vouched: datetime | None = None
        self._marks: deque[datetime] = deque(maxlen=100)
        self._is_new = True

    def observe(self, account: Account, read_at: datetime | None, now: datetime) -> None:
        self.pipeline = min(account.in_step_at or _NEVER, read_at or _NEVER)
        # A source's `as_of` stands still while it has something left to fetch.
        vouched = account.as_of if (account.fresh_until or now) > now else None
        if vouched and vouched != self._vouched:
            self._marks.extend([now - _IN_STEP, now] if self._is_new else [now])
        self._vouched, self._is_new = vouched, False
        while self._marks and self._marks[0] <= self.pipeline:
            self.source = self._marks.popleft()
        if account.mode == "replay" or not account.has_source:
            self.source = self.pipeline


class Holds:
    def __init__(self) -> None:
        self._holds: dict[Hashable, Hold] = {}
        self._progress: dict[str, _Progress] = defaultdict(_Progress)

    def __contains__(self, key: Hashable) -> bool:
        return key in self._holds

    def put(self, keys: Iterable[Hashable], hold: Hold | None) -> None:
        """News overtakes whatever was held."""
        for key in keys:
            if hold:
                self._holds[key] = hold
            else:
                self._holds.pop(key, None)

    def observe(self, account: Account, read_at: datetime | None, now: datetime) -> None:
        self._progress[account.domain].observe(account, read_at, now)

    def release(self, now: datetime) -> bool:
        """True if any has ended."""
        ended = [key for key, hold in self._holds.items() if self._has_ended(hold, now)]
        self.put(ended, None)
        return bool(ended)

    def _has_ended(self, hold: Hold, now: datetime) -> bool:
        found = (self._progress[domain] for domain in hold.domains)
        return now >= hold.until or all(
            (each.source if hold.awaits_source else each.pipeline) >= hold.since for each in found
        )
