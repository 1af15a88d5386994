"""Whether a domain is in step with its sources, from what was last heard of sources and lanes."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from jma_runtime.pipeline.lanes import DECODER_LANES, LANES, PROJECTOR_LANES
from jma_runtime.pipeline.progress import Progress
from jmacore.heartbeat import Coverage, Heartbeat
from jmacore.model import Model

MIRROR = "api"
_MISSED_BEATS = 3
_FORGET_REPLICA_AFTER = timedelta(minutes=10)


@dataclass(slots=True)
class Pace:
    """When a reader last had all that its stream held."""

    in_step_at: datetime | None = None
    _mark: tuple[datetime, int] | None = None

    def observe(self, at: datetime, stream_end: int, progress: Progress | None) -> None:
        """`at` is from before `stream_end` was read. A busy lane is never idle, so it is in step
        as of the last time whose messages it has finished."""
        if progress is None:
            return
        if progress.has_passed(stream_end):
            self._mark = None
            if progress.attended:
                self.in_step_at = at
            return
        if self._mark and progress.has_passed(self._mark[1]):
            self.in_step_at, self._mark = self._mark[0], None
        self._mark = self._mark or (at, stream_end)


@dataclass(frozen=True, slots=True)
class Heard:
    heartbeat: Heartbeat
    at: datetime

    def is_current(self, now: datetime) -> bool:
        return (now - self.at).total_seconds() < _MISSED_BEATS * self.heartbeat.interval_seconds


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


class Freshness:
    def __init__(self, stale_after: timedelta) -> None:
        self.replicas: dict[tuple[str, str], Heard] = {}
        self.paces = {name: Pace() for name in (MIRROR, *(lane.consumer for lane in LANES))}
        self._stale_after = stale_after
        self._carried_at: dict[str, datetime] = {}

    def hear(self, heartbeat: Heartbeat, now: datetime) -> None:
        self.replicas = {
            key: heard
            for key, heard in self.replicas.items()
            if key[0] != heartbeat.source or now - heard.at < _FORGET_REPLICA_AFTER
        }
        self.replicas[heartbeat.source, heartbeat.instance] = Heard(heartbeat, now)
        for domain, coverage in heartbeat.domains.items():
            if coverage.as_of:
                as_of = min(coverage.as_of, now)
                self._carried_at[domain] = max(as_of, self._carried_at.get(domain, as_of))

    def of(self, domains: Iterable[str], now: datetime) -> Coverage:
        """The worst of the domains."""
        times: list[datetime | None] = []
        fresh = True
        for domain in domains:
            readers = (MIRROR, DECODER_LANES[domain].consumer, PROJECTOR_LANES[domain].consumer)
            in_step = [self.paces[name].in_step_at for name in readers]
            times += [self._carried_at.get(domain), *in_step]
            fresh = (
                fresh
                and all(at is not None and now - at < self._stale_after for at in in_step)
                and self._is_carried(domain, now)
            )
        return Coverage(min(filter(None, times), default=None) if all(times) else None, fresh)

    def sources(self, now: datetime) -> list[SourceStatus]:
        """Each source by its best replica."""
        best: dict[str, SourceStatus] = {}
        for heard in sorted(self.replicas.values(), key=lambda heard: heard.at):
            beat, current = heard.heartbeat, heard.is_current(now)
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

    def _is_carried(self, domain: str, now: datetime) -> bool:
        return any(
            (coverage := heard.heartbeat.domains.get(domain)) and coverage.fresh
            for heard in self.replicas.values()
            if heard.is_current(now)
        )
