"""Telegrams that a server has listed: fetched most urgent and newest first, until stored."""

import asyncio
import contextlib
import heapq
import itertools
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from opentelemetry.context import Context
from opentelemetry.trace import SpanKind, StatusCode

from jma_receiver.fetching import Fetcher, FetchError
from jma_receiver.handover import Handover
from jma_receiver.incidents import Incidents
from jma_receiver.intake import STAGE, Arrival, PutOffError
from jma_receiver.pacing import Pace
from jma_receiver.urgency import Urgency
from jma_runtime.backoff import backoff
from jma_runtime.serving.service import Job
from jma_runtime.store.worth import Worth, worth_of_code
from jma_runtime.telemetry import tracing
from jmacore import catalog
from jmacore.errors import NotATelegramError

_LOOKUPS_AT_ONCE = 32
_FEWEST_ATTEMPTS = 3
_OUTAGE_PATIENCE = 48
"""A fault of the server, not of the telegram, is borne this many times longer."""


@dataclass(kw_only=True, slots=True, eq=False)
class Wanted:
    id: str
    url: str
    listing: str
    """The feed or list that named it."""
    time: datetime
    code: str | None
    domain: str
    urgency: Urgency
    title: str = ""
    superseded: bool = False
    """A newer telegram restates all that it says, so no view waits for it."""
    backfill: bool = False
    as_drill: bool = False
    refusal: str | None = None
    """Why the URL must not be followed."""
    late_at: float = 0
    """From this monotonic time on, its domain is behind."""
    failures: int = 0
    failing_since: float = 0

    @property
    def is_pressing(self) -> bool:
        return not self.superseded and self.urgency < Urgency.SCHEDULED

    @property
    def is_routine(self) -> bool:
        code = self.likely_code
        return self.as_drill or (code is not None and worth_of_code(code) < Worth.WARNING)

    @property
    def likely_code(self) -> str | None:
        """An older feed's links have no code, but its titles tell."""
        code = catalog.resolve_code([self.code], self.title, version=None, serial=None)
        return code if catalog.is_code(code) else None

    @property
    def order(self) -> tuple[bool, int, float]:
        return self.superseded, self.urgency, -self.time.timestamp()


@dataclass(frozen=True, kw_only=True)
class Policy:
    pace: Pace
    first_retry: float
    longest_retry: float
    give_up_seconds: float
    allows: Callable[[Wanted], bool]
    """Whether the server's quota has room for it now."""
    reserve: Callable[[Wanted], Awaitable[bool]] | None = None
    """Takes that room, just before the request. False when another replica was first."""
    server_is_well: Callable[[Wanted], bool] = lambda _: True
    """Nothing is given up during an outage."""


class Downloads:
    def __init__(
        self, handover: Handover, fetcher: Fetcher, incidents: Incidents, policy: Policy
    ) -> None:
        self._handover = handover
        self._fetcher = fetcher
        self._incidents = incidents
        self._policy = policy
        self._pending: dict[str, Wanted] = {}
        self._awaited: defaultdict[str, set[Wanted]] = defaultdict(set)
        self._failing: dict[Wanted, str] = {}
        self._ready: list[tuple[tuple[bool, int, float], int, Wanted]] = []
        self._tiebreak = itertools.count()
        self._changed = asyncio.Event()
        self._throttled = 0
        self._put_off: list[Wanted] = []

    def __len__(self) -> int:
        return len(self._pending)

    @property
    def fault(self) -> str | None:
        if not self._failing:
            return None
        return f"{len(self._failing)} download(s) failing: {next(iter(self._failing.values()))}"

    def holds(self, listing: str) -> bool:
        return any(item.listing == listing for item in self._pending.values())

    def awaits(self, domain: str) -> bool:
        return bool(self._awaited[domain])

    def is_behind(self, domain: str) -> bool:
        now = time.monotonic()
        return any(item.late_at <= now for item in self._awaited[domain])

    async def add(self, items: Iterable[Wanted]) -> None:
        """Queues those that no receiver has stored."""
        new = sorted((item for item in items if item.id not in self._pending), key=_order)
        for start in range(0, len(new), _LOOKUPS_AT_ONCE):
            batch = new[start : start + _LOOKUPS_AT_ONCE]
            taken = await asyncio.gather(*(self._handover.is_taken(item.id) for item in batch))
            for item, is_taken in zip(batch, taken, strict=True):
                if not is_taken and self._pending.setdefault(item.id, item) is item:
                    if not item.superseded:
                        self._awaited[item.domain].add(item)
                    self._queue(item)

    def jobs(self, *surveyed: asyncio.Event) -> list[Job]:
        """Only one worker takes what is scheduled or superseded, so that a warning always finds a
        free one. It starts once `surveyed` are set, when all that should go first is known."""

        async def take_anything() -> None:
            for event in surveyed:
                await event.wait()
            await self._work(pressing_only=False)

        return [self._work(pressing_only=True), self._work(pressing_only=True), take_anything()]

    def _queue(self, item: Wanted) -> None:
        heapq.heappush(self._ready, (item.order, next(self._tiebreak), item))
        self._changed.set()

    async def _work(self, *, pressing_only: bool) -> None:
        def has_work() -> bool:
            # While the store refuses routine telegrams, fetching more of them would be a waste.
            while self._put_off and self._ready and self._ready[0][2].is_routine:
                self._put_off.append(heapq.heappop(self._ready)[2])
            if not self._ready or self._handover.bus.stopping.is_set():
                return False
            first = self._ready[0][2]
            return (first.is_pressing or not pressing_only) and self._policy.allows(first)

        while True:
            if not has_work():
                self._changed.clear()
                # A quota comes back with time alone.
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(self._policy.first_retry if self._ready else None):
                        await self._changed.wait()
                continue
            await self._policy.pace.turn()
            if has_work():
                item = heapq.heappop(self._ready)[2]
                try:
                    if not await self._take(item):
                        await asyncio.sleep(self._policy.first_retry)
                except PutOffError:
                    self._set_aside(item)

    def _set_aside(self, item: Wanted) -> None:
        def take_up_again() -> None:
            while self._put_off:
                self._queue(self._put_off.pop())

        if not self._put_off:
            asyncio.get_running_loop().call_later(self._policy.longest_retry, take_up_again)
        self._put_off.append(item)

    async def _take(self, item: Wanted) -> bool:
        """False when it failed."""
        # Another replica may have stored it while it waited here.
        if not await self._handover.is_taken(item.id):
            policy = self._policy
            if policy.reserve and not item.refusal and not await policy.reserve(item):
                asyncio.get_running_loop().call_later(policy.first_retry, self._queue, item)
                return True
            with tracing.tracer(STAGE).start_as_current_span(
                f"fetch {self._handover.source}",
                Context(),
                SpanKind.CLIENT,
                {"jma.listing": item.listing, "jma.attempt": item.failures + 1},
            ) as span:
                if not item.refusal:
                    span.set_attributes({"http.request.method": "GET", "url.full": item.url})
                body = b""
                try:
                    body = await self._download(item)
                    await self._store(item, body)
                except FetchError as error:
                    span.set_status(StatusCode.ERROR, str(error))
                    span.set_attribute("error.type", error.kind)
                    if not await self._fail(item, error, body):
                        return False
        del self._pending[item.id]
        self._awaited[item.domain].discard(item)
        self._failing.pop(item, None)
        return True

    async def _download(self, item: Wanted) -> bytes:
        if item.refusal:
            raise FetchError("refused", item.refusal)
        reply = await self._fetcher.request("GET", item.url)
        self._throttled = 0
        if reply.status != 200:
            raise FetchError("status", f"HTTP {reply.status}", reply.status)
        return reply.body

    async def _store(self, item: Wanted, body: bytes) -> None:
        with self._handover.in_hand():
            try:
                await self._handover.store(self._arrival(item, body))
            except NotATelegramError as error:
                raise FetchError("unreadable", str(error)) from None
            await self._handover.mark_taken(item.id)

    async def _fail(self, item: Wanted, error: FetchError, body: bytes) -> bool:
        """True when the item is given up; otherwise it is queued again."""
        policy, now = self._policy, time.monotonic()
        text = f"{item.url[-200:]}: {error}"
        self._incidents.error(error.kind, text)
        self._failing[item] = text
        item.failures += 1
        item.failing_since, item.late_at = item.failing_since or now, 0
        if error.kind == "throttled":
            self._throttled += 1
            slower = backoff(self._throttled, policy.first_retry, 5 * policy.longest_retry)
            policy.pace.hold(max(error.retry_after, slower))
        if self._is_hopeless(item, error, now):
            with self._handover.in_hand():
                cause = f"{error}, after {item.failures} attempt(s)"
                arrival = replace(self._arrival(item, body), code=item.likely_code)
                await self._handover.give_up(arrival, cause)
                await self._handover.mark_taken(item.id)
            self._incidents.loss(f"gave up on {text}")
            return True
        longest = policy.longest_retry * (1 if item.is_pressing else 5)
        wait = max(error.retry_after, backoff(item.failures, policy.first_retry, longest))
        asyncio.get_running_loop().call_later(wait, self._queue, item)
        return False

    def _is_hopeless(self, item: Wanted, error: FetchError, now: float) -> bool:
        if item.refusal:
            return True
        own_fault = error.kind in ("unreadable", "refused") or error.status in (404, 410)
        patience = self._policy.give_up_seconds * (1 if own_fault else _OUTAGE_PATIENCE)
        return (
            error.status != 429
            and item.failures >= _FEWEST_ATTEMPTS
            and now - item.failing_since >= patience
            and self._policy.server_is_well(item)
        )

    def _arrival(self, item: Wanted, body: bytes) -> Arrival:
        source = self._handover.source
        return Arrival(body, source, item.url, item.code, item.as_drill, item.backfill)


def _order(item: Wanted) -> tuple[bool, int, float]:
    return item.order
