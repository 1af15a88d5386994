"""Fetching what was sent while no socket was open, within dmdata's limits."""

import asyncio
import hashlib
from datetime import UTC, datetime, timedelta

from jma_receiver.downloads import Downloads, Policy, Wanted
from jma_receiver.fetching import FetchError
from jma_receiver.handover import Handover, Span
from jma_receiver.incidents import Incidents
from jma_receiver.pacing import Pace
from jma_receiver.sources.dmdata.api import Api
from jma_receiver.sources.dmdata.classifications import domains_of
from jma_receiver.sources.dmdata.quota import Quota
from jma_receiver.sources.dmdata.settings import DmdataSettings
from jma_receiver.sources.dmdata.wire import Listed, is_xml
from jma_receiver.urgency import domain_of, urgency_of
from jma_runtime.backoff import backoff
from jma_runtime.serving.service import Job
from jmacore import catalog

MOST_PAGES = 50
_OVERLAP = timedelta(minutes=5)
"""Allows for a clock that differs from dmdata's."""
_REFUSED = (401, 402, 403)
_MOST_REFUSALS = 4
"""They span more than the five minutes that a change to a key's rights takes."""


class Backfill:
    def __init__(
        self, settings: DmdataSettings, api: Api, handover: Handover, incidents: Incidents
    ) -> None:
        self.fault: str | None = None
        self.has_hole = True
        """Something may have been missed that has not yet been listed."""
        self._settings = settings
        self._api = api
        self._handover = handover
        self._incidents = incidents
        self._listed = sorted(
            each for each in settings.classifications if each.startswith("telegram.")
        )
        # Replicas with other classifications are complete to other times.
        self._digest = hashlib.sha256(",".join(self._listed).encode()).hexdigest()[:12]
        now = datetime.now(UTC)
        self._complete = Span(now, now)
        self._asked = asyncio.Event()
        self._surveyed = asyncio.Event()
        self._pace = Pace(settings.rate)
        quota = Quota(handover, settings)
        policy = Policy(
            pace=self._pace,
            first_retry=settings.retry_seconds,
            longest_retry=60 * settings.retry_seconds,
            give_up_seconds=settings.give_up_seconds,
            allows=quota.has_room,
            reserve=quota.reserve,
        )
        self.downloads = Downloads(handover, api.fetcher, incidents, policy)

    @property
    def since(self) -> datetime:
        """From when nothing is missed, once there is no hole and all that is queued is stored."""
        return self._complete.since

    def jobs(self) -> list[Job]:
        return [self._keep_listing(), *self.downloads.jobs(self._surveyed)]

    def ask(self) -> None:
        self.has_hole = True
        self._asked.set()

    async def advance(self, heard_at: datetime) -> None:
        """To be called when all that the sockets delivered by `heard_at` is stored."""
        if not self.has_hole and not self.downloads:
            self._complete = Span(self._complete.since, max(heard_at, self._complete.since))
            await self._save()

    async def _load(self) -> None:
        span = await self._handover.load(f"span.{self._digest}", Span)
        if not span:
            # An older store has only the end.
            to = await self._handover.load(f"cursor.{self._digest}", datetime)
            to = to or datetime.now(UTC) - timedelta(hours=self._settings.backfill_hours)
            span = Span(to, to)
        self._complete = span
        await self._save()

    async def _save(self) -> None:
        await self._handover.save(f"span.{self._digest}", self._complete)

    async def _keep_listing(self) -> None:
        await self._load()
        settings, failures, refusals = self._settings, 0, 0
        while True:
            await self._asked.wait()
            self._asked.clear()
            try:
                await self._list_back_to(self._complete.to - _OVERLAP)
            except FetchError as error:
                self.fault = f"listing what was missed: {error}"
                self._incidents.error(error.kind, self.fault)
                if error.status in _REFUSED:
                    refusals += 1
                    wait = settings.wait_after_refusal(refusals)
                else:
                    failures += 1
                    wait = backoff(failures, settings.retry_seconds, 60 * settings.retry_seconds)
                if error.status in _REFUSED and refusals >= _MOST_REFUSALS:
                    text = "the key may not list telegrams, so none is backfilled"
                    self._lose_until(datetime.now(UTC), text)
                else:
                    await asyncio.sleep(max(wait, error.retry_after))
                    self._asked.set()
            else:
                failures, refusals, self.fault = 0, 0, None
            self.has_hole = self._asked.is_set()
            self._surveyed.set()

    async def _list_back_to(self, since: datetime) -> None:
        if not self._listed:
            return
        token, reach = None, datetime.now(UTC)
        for _ in range(MOST_PAGES):
            await self._pace.turn()
            page = await self._api.telegrams(self._listed, token)
            recent = [each for each in page.items if _received(each) >= since]
            await self.downloads.add(self._wanted(each) for each in recent if is_xml(each.format))
            token, reach = page.next_token, min([reach, *map(_received, recent)])
            if not token or len(recent) < len(page.items):
                return
        if reach > self._complete.to:
            self._lose_until(
                reach,
                f"only the newest {MOST_PAGES} pages of what was sent since "
                f"{since.isoformat(timespec='seconds')} are backfilled",
            )

    def _lose_until(self, end: datetime, text: str) -> None:
        self._incidents.gap(text)
        self._handover.note_missed(domains_of(self._listed), self._complete.to, end, text)
        self._complete = Span(end, end)

    def _wanted(self, listed: Listed) -> Wanted:
        code = listed.head.type if catalog.is_code(listed.head.type or "") else None
        return Wanted(
            id=str(listed.id),
            url=listed.url.partition("?")[0],
            refusal=None if self._api.is_own(listed.url) else "its URL leaves the API's own hosts",
            listing="telegram",
            time=_received(listed),
            code=code,
            domain=domain_of(code),
            urgency=urgency_of(code),
            backfill=True,
            as_drill=bool(listed.head.test),
        )


def _received(listed: Listed) -> datetime:
    return listed.received_time.replace(tzinfo=listed.received_time.tzinfo or UTC)
