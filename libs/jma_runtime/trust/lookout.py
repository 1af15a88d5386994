"""Listening to the sources and looking at the store, to keep each domain's account."""

import asyncio
import contextlib
from collections import defaultdict
from collections.abc import Callable, Collection
from datetime import UTC, datetime

import msgspec
from nats.aio.msg import Msg

from jma_runtime.bus import Bus
from jma_runtime.pipeline import control
from jma_runtime.pipeline.lanes import DECODER_LANES, PROJECTOR_LANES, Lane
from jma_runtime.pipeline.progress import Progress, read_progress
from jma_runtime.trust.letters import Letters, sequence_of
from jma_runtime.trust.pace import Pace
from jma_runtime.trust.recording import key_of, stored_gaps
from jma_runtime.trust.sources import Sources
from jmacore import subjects
from jmacore.bus.answers import current_info
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.heartbeat import Heartbeat
from jmacore.trust import Account, Gap, causes
from jmacore.views import VIEW_NAMES, state_class

LOOK_SECONDS = 1.5
MIRROR = "api"


class Lookout:
    """`position` gives how far this process has read the changes, if it serves them."""

    def __init__(
        self, bus: Bus, domains: Collection[str], position: Callable[[], int] | None = None
    ) -> None:
        self.sources = Sources()
        self.letters = Letters(bus)
        self.paces: dict[str, Pace] = defaultdict(Pace)
        """By consumer, each against its own stream."""
        self.backlogs: dict[str, int] = {}
        self.folded_through: dict[str, int] = {}
        """By domain, the sequence up to which its events are in the views."""
        self.on_change: list[Callable[[], None]] = []
        self._bus = bus
        self._views = {
            domain: views
            for domain in domains
            if (views := [view for view in VIEW_NAMES if domain in state_class(view).domains])
        }
        self._domains = domains
        self._position = position
        # As `paces`, but against the stage before: delays along the pipeline add up.
        self._chains: dict[tuple[str, str], Pace] = defaultdict(Pace)
        self._unchecked: Gap | None = None
        self._accounts: dict[str, Account] | None = None
        self._looking = asyncio.Lock()
        bus.meta.on_change.append(self._changed)

    @property
    def accounts(self) -> dict[str, Account]:
        if self._accounts is None:
            now = datetime.now(UTC)
            gaps = [left for gap in self.gaps().values() if (left := gap.open_at(now))]
            self._accounts = {domain: self._account(domain, gaps, now) for domain in self._views}
        return self._accounts

    def gaps(self) -> dict[str, Gap]:
        """By key, with those that have lapsed or closed but are still stored."""
        stored = stored_gaps(self._bus)
        gaps = {key: gap for key, gap in stored.items() if sequence_of(gap) is None}
        for gap in self.letters.gaps:
            gaps[key_of(gap)] = stored.get(key_of(gap), gap)
        return gaps

    async def open_gaps(self) -> list[Gap]:
        """For a command that looks once. Oldest first."""
        await self.letters.refresh()
        found = (gap.open_at(datetime.now(UTC)) for gap in self.gaps().values())
        return sorted(filter(None, found), key=lambda gap: gap.opened_at)

    async def keep_looking(self, interval: float = LOOK_SECONDS) -> None:
        await self._bus.nats.subscribe("jma.heartbeat.*", cb=self._hear)
        reconnects = -1
        while True:
            with contextlib.suppress(*PASSING_FAULTS):
                if reconnects != (count := self._bus.nats.stats["reconnects"]):
                    await self._bus.nats.publish(control.ROLL_CALL)
                    reconnects = count
            await self.look()
            await asyncio.sleep(interval)

    async def look(self) -> None:
        """What cannot be checked is left as it was, and so grows stale."""
        async with self._looking:
            with contextlib.suppress(*PASSING_FAULTS):
                await self._look_at_lanes()
                await self._look_at_results()
            self._changed()

    async def look_at(self, lane: Lane, at: datetime, end: int) -> Progress | None:
        # One consumer with no leader must not make the others look behind.
        with contextlib.suppress(*PASSING_FAULTS):
            progress = await read_progress(self._bus.js, lane)
            self.paces[lane.consumer].observe(at, end, progress)
            if progress:
                self.backlogs[lane.consumer] = progress.backlog
            return progress
        return None

    async def _look_at_lanes(self) -> None:
        start = datetime.now(UTC)
        upstream: dict[str, datetime | None] = dict.fromkeys(self._domains, start)
        for lanes, stream in (
            (DECODER_LANES, subjects.RAW_STREAM),
            (PROJECTOR_LANES, subjects.EVENT_STREAM),
        ):
            end = await self._end_of(stream)
            found = await asyncio.gather(*(self.look_at(lanes[d], start, end) for d in upstream))
            for domain, progress in zip(self._domains, found, strict=True):
                chain = self._chains[lanes[domain].stage, domain]
                chain.observe(upstream[domain], end, progress)
                upstream[domain] = chain.in_step_at
                if progress and lanes is PROJECTOR_LANES:
                    passed = end if progress.has_passed(end) else progress.done_through
                    self.folded_through[domain] = passed

    async def _look_at_results(self) -> None:
        """The dead letters, the gaps and the changes that the lanes have written by now."""
        at, meta = datetime.now(UTC), self._bus.meta
        if not await self._check_letters():
            return
        if await self._end_of(meta.stream) > meta.sequence:
            await meta.refresh()
        end = await self._end_of(subjects.CHANGE_STREAM) if self._position else 0
        done = self._position() if self._position else 0
        progress = Progress(max(0, end - done), done, True)
        if self._position:
            self.backlogs[MIRROR] = progress.backlog
            self.paces[MIRROR].observe(at, end, progress)
        for domain in self._domains:
            folded = self._chains["projector", domain].in_step_at
            self._chains["reader", domain].observe(folded, end, progress)

    async def _check_letters(self) -> bool:
        nats = self._bus.nats
        try:
            await self.letters.refresh()
        except PASSING_FAULTS:
            # A refusal only times out, as an outage does: the server's word tells them apart.
            if subjects.DEAD_STREAM.lower() in (nats.refusal or "").lower():
                detail = f"this NATS user may not read {subjects.DEAD_STREAM}"
                now = datetime.now(UTC)
                self._unchecked = self._unchecked or causes.not_checked(
                    "dead-letters", detail, VIEW_NAMES, now
                )
            return False
        self._unchecked = None
        return True

    async def _end_of(self, stream: str) -> int:
        return (await current_info(self._bus.js, stream)).state.last_seq

    async def _hear(self, message: Msg) -> None:
        with contextlib.suppress(msgspec.DecodeError):
            heartbeat = msgspec.json.decode(message.data, type=Heartbeat)
            self.sources.hear(heartbeat, datetime.now(UTC))
            self._changed()

    def _changed(self) -> None:
        self._accounts = None
        for notify in self.on_change:
            notify()

    def _account(self, domain: str, gaps: list[Gap], now: datetime) -> Account:
        meta, views = self._bus.meta, self._views[domain]
        since = self.sources.covered_since(domain)
        return Account(
            domain=domain,
            sent_at=now,
            mode=meta.mode,
            clock=meta.now() if meta.clock == "telegram" else None,
            has_source=self.sources.carries(domain),
            as_of=self.sources.as_of(domain),
            fresh_until=self.sources.fresh_until(domain),
            covered_since=since,
            in_step_at=self._chains["reader", domain].in_step_at,
            heard=[view for view in views if meta.has_heard(view)],
            gaps=[
                gap
                for gap in filter(None, [*gaps, self._unchecked])
                if any(touch.view in views for touch in gap.touches)
                and not (gap.since and _is_void(gap, domain, since))
            ],
        )


def _is_void(gap: Gap, domain: str, covered_since: datetime | None) -> bool:
    """A missed period is another domain's, or another source has covered it."""
    covered = bool(covered_since and gap.since and covered_since <= gap.since)
    return covered or not gap.id.endswith(f".{domain}")
