"""What the sources' heartbeats say of each domain."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from jmacore.heartbeat import Heartbeat
from jmacore.model import Model

_MISSED_BEATS = 3
_FORGET_REPLICA_AFTER = timedelta(minutes=10)


@dataclass(frozen=True, slots=True)
class Heard:
    heartbeat: Heartbeat
    at: datetime

    @property
    def lapses_at(self) -> datetime:
        return self.at + timedelta(seconds=_MISSED_BEATS * self.heartbeat.interval_seconds)


class SourceStatus(Model):
    name: str
    healthy: bool
    """One of its replicas is heard from, and reports no fault."""
    as_of: datetime | None
    """When it was last in step for all the domains that it carries."""
    detail: str | None
    """What is wrong, when something is."""
    domains: list[str]
    """The domains that it carries."""


class Sources:
    def __init__(self) -> None:
        self._replicas: dict[tuple[str, str], Heard] = {}
        self._as_of: dict[str, datetime | None] = {}

    def hear(self, heartbeat: Heartbeat, now: datetime) -> None:
        self._replicas = {
            key: heard
            for key, heard in self._replicas.items()
            if key[0] != heartbeat.source or now - heard.at < _FORGET_REPLICA_AFTER
        }
        self._replicas[heartbeat.source, heartbeat.instance] = Heard(heartbeat, now)
        for domain, coverage in heartbeat.domains.items():
            times = (self._as_of.get(domain), coverage.as_of and min(coverage.as_of, now))
            self._as_of[domain] = max(filter(None, times), default=None)

    def carries(self, domain: str) -> bool:
        return domain in self._as_of

    def as_of(self, domain: str) -> datetime | None:
        return self._as_of.get(domain)

    def fresh_until(self, domain: str) -> datetime | None:
        """One fresh source is enough."""
        times = (
            heard.lapses_at
            for heard in self._replicas.values()
            if (coverage := heard.heartbeat.domains.get(domain)) and coverage.fresh
        )
        return max(times, default=None)

    def covered_since(self, domain: str) -> datetime | None:
        """Back from the source that is most up to date, through others that join up with it."""
        found = (heard.heartbeat.domains.get(domain) for heard in self._replicas.values())
        spans = [(each.as_of, each.since) for each in found if each and each.as_of and each.since]
        reach = None
        for as_of, since in sorted(spans, reverse=True):
            if reach is None or since < reach <= as_of:
                reach = since
        return reach

    def statuses(self, now: datetime) -> list[SourceStatus]:
        """Each source by its best replica."""
        best: dict[str, SourceStatus] = {}
        for heard in sorted(self._replicas.values(), key=lambda heard: heard.at):
            beat, current = heard.heartbeat, now < heard.lapses_at
            times = [coverage.as_of for coverage in beat.domains.values()]
            status = SourceStatus(
                beat.source,
                current and beat.healthy,
                min(filter(None, times), default=None),
                beat.detail if current or beat.detail else "silent",
                sorted(beat.domains),
            )
            if status.healthy or beat.source not in best or not best[beat.source].healthy:
                best[beat.source] = status
        return [best[name] for name in sorted(best)]
