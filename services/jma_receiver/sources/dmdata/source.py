"""The source that holds dmdata's sockets."""

import asyncio
import contextlib
from collections.abc import Iterable
from datetime import UTC, datetime

from jma_receiver.handover import Handover
from jma_receiver.incidents import BACKLOG, Incidents, summarize
from jma_receiver.source import Health, Source
from jma_receiver.sources.dmdata.api import Api
from jma_receiver.sources.dmdata.backfill import Backfill
from jma_receiver.sources.dmdata.classifications import Lulls, domains_of
from jma_receiver.sources.dmdata.early_warnings import EarlyWarnings
from jma_receiver.sources.dmdata.inbox import Inbox
from jma_receiver.sources.dmdata.link import Link
from jma_receiver.sources.dmdata.settings import DmdataSettings
from jma_receiver.sources.dmdata.wire import Frame
from jma_runtime.bus import Bus
from jmacore.heartbeat import Coverage

_LAST_SAVE_SECONDS = 3


class DmdataSource(Source):
    name = "dmdata"

    def __init__(self, bus: Bus, settings: DmdataSettings) -> None:
        self._settings = settings
        self._handover = Handover(bus, self.name)
        self._incidents = Incidents(self.name)
        self._api = Api(settings)
        self._backfill = Backfill(settings, self._api, self._handover, self._incidents)
        self._inbox = Inbox(
            self._handover,
            self._incidents,
            on_miss=self._backfill.ask,
            on_early_warning_lost=self._lose_early_warning,
        )
        self._links = [
            Link(
                settings,
                number,
                self._api,
                self._incidents,
                on_start=self._on_start,
                on_data=self._on_data,
                on_garbage=self._on_garbage,
            )
            for number in range(len(settings.regions) or 1)
        ]
        self.early_warnings = EarlyWarnings(settings, self._links, self._handover, self._incidents)
        self._domains = domains_of(settings.classifications)
        self._lulls = Lulls()
        self._as_of: dict[str, datetime] = {}
        BACKLOG.labels(self.name).set_function(
            lambda: len(self._inbox) + len(self._backfill.downloads)
        )

    async def run(self) -> None:
        jobs = [*self._inbox.jobs(), *self._backfill.jobs(), self._keep_cursor()]
        jobs.append(self.early_warnings.keep_account())
        async with contextlib.aclosing(self._api.fetcher):
            await self._handover.run([*jobs, *(link.keep_open() for link in self._links)])
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_LAST_SAVE_SECONDS):
                await self._advance_cursor()

    def health(self) -> Health:
        alive = [link for link in self._links if link.is_alive]
        heard_at = self._heard_at(alive)
        granted = {each for link in alive for each in link.classifications}
        silent = [each for each in self._lulls.silent() if each in granted]
        carried = domains_of(granted.difference(silent))
        late, waiting = self._inbox.waiting_domains(), self._inbox.waiting_domains(0)
        backfill, domains = self._backfill, {}
        for domain in sorted(self._domains):
            missing = domain != "eew" and (backfill.has_hole or backfill.downloads.awaits(domain))
            fresh = domain in carried and domain not in late and not missing
            if fresh and heard_at and domain not in waiting:
                self._as_of[domain] = heard_at
            as_of = self._as_of.get(domain)
            since = self.early_warnings.since if domain == "eew" else backfill.since
            domains[domain] = Coverage(as_of, fresh and as_of is not None, as_of and since)
        fault = summarize(
            self._handover.fault,
            self._handover.put_off,
            *(link.fault for link in self._links),
            *(f"{each} has gone silent: check its contract" for each in silent),
            backfill.fault,
            backfill.downloads.fault,
            self._incidents.recent_loss,
        )
        return Health(domains, fault)

    def _on_start(self, started: Link) -> None:
        """Even beside another socket, which may be dead and not yet known to be."""
        self._backfill.ask()
        self._lulls.hear(*started.classifications)
        if "eew" in self._domains:
            self.early_warnings.note_start(started)

    def _on_data(self, frame: Frame) -> None:
        if frame.classification in self._settings.classifications:
            self._lulls.hear(frame.classification)
        self._inbox.put(frame)

    def _lose_early_warning(self, text: str, *, counted: bool = True) -> None:
        if "eew" in self._domains:
            now = datetime.now(UTC)
            self._incidents.loss(text)
            self.early_warnings.lose(now, now, text, counted=counted)

    def _on_garbage(self) -> None:
        """It is not kept: it might be an error that repeats the ticket."""
        text = "a message on the socket is not the JSON expected"
        self._incidents.error("unreadable", text)
        self._incidents.loss(text)
        self._backfill.ask()
        self._lose_early_warning(text, counted=False)

    async def _keep_cursor(self) -> None:
        while True:
            await asyncio.sleep(self._settings.cursor_seconds)
            await self._advance_cursor()

    async def _advance_cursor(self) -> None:
        if not self._inbox and (heard_at := self._heard_at(self._links)):
            await self._backfill.advance(heard_at)
            if "eew" in self._domains:
                await self.early_warnings.share()

    @staticmethod
    def _heard_at(links: Iterable[Link]) -> datetime | None:
        return max((link.heard_at for link in links if link.heard_at), default=None)
