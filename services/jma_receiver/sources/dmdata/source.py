"""The source that holds dmdata's sockets."""

import asyncio
import contextlib
from collections.abc import Iterable
from datetime import datetime

from jma_receiver.handover import Handover
from jma_receiver.incidents import BACKLOG, Incidents, summarize
from jma_receiver.source import Health, Source
from jma_receiver.sources.dmdata.api import Api
from jma_receiver.sources.dmdata.backfill import Backfill
from jma_receiver.sources.dmdata.inbox import Inbox
from jma_receiver.sources.dmdata.link import Link
from jma_receiver.sources.dmdata.settings import DOMAINS_BY_CLASSIFICATION, DmdataSettings
from jma_runtime.bus import Bus
from jmacore.heartbeat import Coverage

_CURSOR_SECONDS = 10


class DmdataSource(Source):
    name = "dmdata"

    def __init__(self, bus: Bus, settings: DmdataSettings) -> None:
        self._settings = settings
        self._handover = Handover(bus, self.name)
        self._incidents = Incidents(self.name)
        self._api = Api(settings)
        self._backfill = Backfill(settings, self._api, self._handover, self._incidents)
        self._inbox = Inbox(self._handover, self._incidents, on_miss=self._backfill.ask)
        self._links = [
            Link(
                settings,
                number,
                self._api,
                self._incidents,
                on_start=self._on_start,
                on_data=self._inbox.put,
                on_garbage=self._on_garbage,
            )
            for number in range(len(settings.regions) or 1)
        ]
        self._as_of: dict[str, datetime] = {}
        BACKLOG.labels(self.name).set_function(
            lambda: len(self._inbox) + len(self._backfill.downloads)
        )

    async def run(self) -> None:
        jobs = [*self._inbox.jobs(), *self._backfill.jobs(), self._keep_cursor()]
        async with contextlib.aclosing(self._api.fetcher):
            await self._handover.run([*jobs, *(link.keep_open() for link in self._links)])
        await self._advance_cursor()

    def health(self) -> Health:
        alive = [link for link in self._links if link.is_alive]
        heard_at = self._heard_at(alive)
        carried = _domains(each for link in alive for each in link.classifications)
        late, waiting = self._inbox.waiting_domains(), self._inbox.waiting_domains(0)
        backfill, domains = self._backfill, {}
        for domain in sorted(_domains(self._settings.classifications)):
            missing = domain != "eew" and (backfill.has_hole or backfill.downloads.awaits(domain))
            fresh = domain in carried and domain not in late and not missing
            if fresh and heard_at and domain not in waiting:
                self._as_of[domain] = heard_at
            domains[domain] = Coverage(self._as_of.get(domain), fresh and domain in self._as_of)
        fault = summarize(
            self._handover.fault,
            *(link.fault for link in self._links),
            backfill.fault,
            backfill.downloads.fault,
            self._incidents.recent_loss,
        )
        return Health(domains, fault)

    def _on_start(self, started: Link) -> None:
        """Even beside another socket, which may be dead and not yet known to be."""
        self._backfill.ask()
        alone = not any(link.is_alive for link in self._links if link is not started)
        if alone and (since := self._heard_at(self._links)) and "eew" in self._as_of:
            self._incidents.gap(
                f"early warnings since {since.isoformat(timespec='seconds')} cannot be backfilled",
                lasting=False,
            )

    def _on_garbage(self) -> None:
        """It is not kept: it might be an error that repeats the ticket."""
        text = "a message on the socket is not the JSON expected"
        self._incidents.error("unreadable", text)
        self._incidents.loss(text)
        self._backfill.ask()

    async def _keep_cursor(self) -> None:
        while True:
            await asyncio.sleep(min(_CURSOR_SECONDS, self._settings.silence_seconds / 8))
            await self._advance_cursor()

    async def _advance_cursor(self) -> None:
        if not self._inbox and (heard_at := self._heard_at(self._links)):
            await self._backfill.advance(heard_at)

    @staticmethod
    def _heard_at(links: Iterable[Link]) -> datetime | None:
        return max((link.heard_at for link in links if link.heard_at), default=None)


def _domains(classifications: Iterable[str]) -> set[str]:
    return {name for each in classifications for name in DOMAINS_BY_CLASSIFICATION.get(each, ())}
