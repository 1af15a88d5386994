"""The source that follows JMA's four feeds."""

import contextlib
from datetime import datetime, timedelta

from jma_receiver.downloads import Downloads, Policy, Wanted
from jma_receiver.fetching import Fetcher
from jma_receiver.handover import Handover
from jma_receiver.incidents import BACKLOG, Incidents, summarize
from jma_receiver.pacing import Pace
from jma_receiver.source import Health, Source
from jma_receiver.sources.feeds.budget import Budget
from jma_receiver.sources.feeds.feed import Feed, FeedKind
from jma_receiver.sources.feeds.settings import FeedSettings
from jma_runtime.bus import Bus
from jma_runtime.serving.service import Job
from jmacore.heartbeat import Coverage

# The last of the day's bytes are kept for what matters most.
_SUPERSEDED_SHARE, _SCHEDULED_SHARE, _WEATHER_SHARE = 0.5, 0.8, 0.95
_DAY = timedelta(days=1)
_EQVOL = FeedKind("eqvol", ("quake", "tsunami", "volcano"), _DAY, 1)
_OTHERS = (
    FeedKind("extra", ("weather", "typhoon", "marine", "forecast"), _DAY / 2, _WEATHER_SHARE),
    FeedKind("regular", ("weather", "forecast"), _DAY / 2, _WEATHER_SHARE),
    FeedKind("other", ("marine", "observation", "forecast", "other"), _DAY, _WEATHER_SHARE),
)


class FeedSource(Source):
    name = "feeds"

    def __init__(self, bus: Bus, settings: FeedSettings) -> None:
        self._settings = settings
        self._handover = Handover(bus, self.name)
        self._incidents = Incidents(self.name)
        self._budget = Budget(bus, settings.daily_gb * 10**9)
        self._fetcher = Fetcher(self.name, settings.timeout, on_bytes=self._budget.spend)
        self._feeds: dict[str, Feed] = {}
        # Two lanes, so that a tsunami warning never waits for a weather download.
        self._lanes = dict([self._lane(_EQVOL), self._lane(*_OTHERS)])
        self._complete: dict[str, Coverage] = {}
        BACKLOG.labels(self.name).set_function(lambda: sum(map(len, self._lanes)))

    async def run(self) -> None:
        await self._budget.settle()
        jobs: list[Job] = [self._budget.keep_settling()]
        for downloads, feeds in self._lanes.items():
            jobs += downloads.jobs(*(feed.surveyed for feed in feeds))
            jobs += [
                job for feed in feeds for job in (feed.keep_polling(), feed.keep_backfilling())
            ]
        async with contextlib.aclosing(self._fetcher):
            await self._handover.run(jobs)
        await self._budget.settle()
        for feed in self._feeds.values():
            await feed.save_cursor()

    def health(self) -> Health:
        faults = {feed: feed.fault for feed in self._feeds.values()}
        unsure = {feed for feed, fault in faults.items() if fault or feed.starting}
        domains = {
            domain: self._coverage(domain, unsure)
            for domain in sorted({domain for feed in faults for domain in feed.domains})
        }
        spent = self._budget.spent
        fault = summarize(
            self._handover.fault,
            self._handover.put_off,
            f"{spent:.0%} of today's byte budget is spent" if spent >= _SCHEDULED_SHARE else None,
            *faults.values(),
            *(lane.fault for lane in self._lanes),
            self._incidents.recent_loss,
        )
        return Health(domains, fault, summarize(*(feed.starting for feed in faults)))

    def _coverage(self, domain: str, unsure: set[Feed]) -> Coverage:
        feeds = [feed for feed in self._feeds.values() if domain in feed.domains]
        well, since = unsure.isdisjoint(feeds), _latest([feed.since for feed in feeds])
        if well and not any(lane.awaits(domain) for lane in self._lanes):
            as_of = min(feed.polled_at for feed in feeds if feed.polled_at)
            self._complete[domain] = Coverage(as_of, True, since)
        if not (complete := self._complete.get(domain)):
            return Coverage(None, False)
        behind = any(lane.is_behind(domain) for lane in self._lanes)
        # `since` moves back only once all is stored, but forward at once.
        return Coverage(complete.as_of, well and not behind, _latest([complete.since, since]))

    def _lane(self, *kinds: FeedKind) -> tuple[Downloads, list[Feed]]:
        settings = self._settings
        policy = Policy(
            pace=Pace(settings.rate),
            first_retry=min(settings.interval, 1),
            longest_retry=settings.interval,
            give_up_seconds=settings.give_up_seconds,
            allows=lambda item: self._budget.spent < _share_for(item),
            server_is_well=lambda item: not self._feeds[item.listing].poll_fault,
        )
        downloads = Downloads(self._handover, self._fetcher, self._incidents, policy)
        for kind in kinds:
            self._feeds[kind.name] = Feed(
                kind,
                settings,
                handover=self._handover,
                fetcher=self._fetcher,
                downloads=downloads,
                incidents=self._incidents,
                spent=lambda: self._budget.spent,
            )
        return downloads, [self._feeds[kind.name] for kind in kinds]


def _latest(times: list[datetime | None]) -> datetime | None:
    """None if any is."""
    return max(filter(None, times)) if all(times) else None


def _share_for(item: Wanted) -> float:
    if item.superseded:
        return _SUPERSEDED_SHARE
    if not item.is_pressing:
        return _SCHEDULED_SHARE
    return 1 if item.listing == _EQVOL.name else _WEATHER_SHARE
