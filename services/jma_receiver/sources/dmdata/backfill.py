"""Fetching what was sent while no socket was open, within dmdata's limits."""

import asyncio
import hashlib
import time
from collections import deque
from datetime import UTC, datetime, timedelta

from jma_receiver.downloads import Downloads, Policy, Wanted
from jma_receiver.fetching import FetchError
from jma_receiver.handover import Handover
from jma_receiver.incidents import Incidents
from jma_receiver.pacing import Pace
from jma_receiver.sources.dmdata.api import Api
from jma_receiver.sources.dmdata.settings import DmdataSettings
from jma_receiver.sources.dmdata.wire import Listed, is_xml
from jma_receiver.urgency import Urgency, domain_of, urgency_of
from jma_runtime.backoff import backoff
from jma_runtime.serving.service import Job
from jmacore import catalog

MOST_PAGES = 50
_OVERLAP = timedelta(minutes=5)
"""Allows for a clock that differs from dmdata's."""
_SHARE_FOR_ALL = 0.8
"""The rest of each window's downloads are kept for tsunamis, quakes and eruptions."""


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
        self._cursor = "cursor." + hashlib.sha256(",".join(self._listed).encode()).hexdigest()[:12]
        self._complete_to: datetime | None = None
        self._asked = asyncio.Event()
        self._surveyed = asyncio.Event()
        self._requests: deque[float] = deque()
        self._pace = Pace(settings.rate)
        policy = Policy(
            pace=self._pace,
            first_retry=settings.retry_seconds,
            longest_retry=60 * settings.retry_seconds,
            give_up_seconds=settings.give_up_seconds,
            allows=self._has_room,
            on_request=lambda: self._requests.append(time.monotonic()),
        )
        self.downloads = Downloads(handover, api.fetcher, incidents, policy)

    def jobs(self) -> list[Job]:
        return [self._keep_listing(), *self.downloads.jobs(self._surveyed)]

    def ask(self) -> None:
        self.has_hole = True
        self._asked.set()

    async def advance(self, heard_at: datetime) -> None:
        """To be called when all that the sockets delivered by `heard_at` is stored."""
        if not self.has_hole and not self.downloads:
            self._complete_to = heard_at
            await self._handover.save(self._cursor, heard_at)

    async def _keep_listing(self) -> None:
        settings = self._settings
        if not (since := await self._handover.load(self._cursor, datetime)):
            since = datetime.now(UTC) - timedelta(hours=settings.backfill_hours)
            await self._handover.save(self._cursor, since)
        self._complete_to, failures = since, 0
        while True:
            await self._asked.wait()
            self._asked.clear()
            try:
                await self._list_back_to(self._complete_to - _OVERLAP)
            except FetchError as error:
                self.fault = f"listing what was missed: {error}"
                self._incidents.error(error.kind, self.fault)
                if error.status in (401, 402, 403):
                    self._incidents.gap("the key may not list telegrams, so none is backfilled")
                else:
                    failures += 1
                    wait = backoff(failures, settings.retry_seconds, 60 * settings.retry_seconds)
                    await asyncio.sleep(max(wait, error.retry_after))
                    self._asked.set()
            else:
                failures, self.fault = 0, None
            self.has_hole = self._asked.is_set()
            self._surveyed.set()

    async def _list_back_to(self, since: datetime) -> None:
        if not self._listed:
            return
        token = None
        for _ in range(MOST_PAGES):
            await self._pace.turn()
            page = await self._api.telegrams(self._listed, token)
            recent = [each for each in page.items if _received(each) >= since]
            await self.downloads.add(self._wanted(each) for each in recent if is_xml(each.format))
            token = page.next_token
            if not token or len(recent) < len(page.items):
                return
        self._incidents.gap(
            f"only the newest {MOST_PAGES} pages of what was sent since "
            f"{since.isoformat(timespec='seconds')} are backfilled"
        )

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

    def _has_room(self, item: Wanted) -> bool:
        while (
            self._requests and self._requests[0] < time.monotonic() - self._settings.window_seconds
        ):
            self._requests.popleft()
        share = 1 if item.urgency <= Urgency.SEISMIC else _SHARE_FOR_ALL
        return len(self._requests) < share * self._settings.bodies_per_window


def _received(listed: Listed) -> datetime:
    return listed.received_time.replace(tzinfo=listed.received_time.tzinfo or UTC)
