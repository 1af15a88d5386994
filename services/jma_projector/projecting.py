"""Taking one event into the views."""

import asyncio
import logging
from collections.abc import Collection, Mapping
from datetime import UTC, datetime
from typing import Any

from opentelemetry import trace
from prometheus_client import Counter

from jma_projector.doubts.deferring import defer, is_far_ahead
from jma_projector.keeping.gathering import gather_all
from jma_projector.keeping.keeper import Keeper
from jma_projector.keeping.outbox import STAGE
from jma_projector.keeping.turns import Turns
from jma_projector.registry import views_of
from jma_runtime.bus import Bus
from jma_runtime.pipeline import messages
from jma_runtime.store import reserve
from jma_runtime.telemetry import journey, metrics
from jma_runtime.telemetry.journey import Step
from jma_runtime.trust import recording
from jmacore.bus.stored import Stored
from jmacore.event import Event
from jmacore.events import read_event
from jmacore.headers import CODE
from jmacore.trust import causes

_PARTITIONS_AT_ONCE = 8

FUTURE = Counter("jmabus_future_telegrams", "Telegrams left out of the views as dated ahead.")
log = logging.getLogger(__name__)


class Projection:
    """Calls of `take` may overlap. Those that share a partition fold in the order of the calls."""

    def __init__(self, bus: Bus, domains: Collection[str]) -> None:
        self.keepers: list[Keeper[Any, Any]] = [Keeper(bus, view) for view in views_of(domains)]
        self._bus = bus
        self._turns = Turns()
        self._advancing = asyncio.Lock()
        self._replayed_to = datetime.fromtimestamp(0, UTC)

    async def take(self, stored: Stored) -> None:
        event = read_event(stored.body)
        headers = messages.passed_on(stored.headers) | messages.telegram_headers(event.telegram)
        steps = await self._project(event, headers, stored)
        trace.get_current_span().set_attributes(_outcomes(steps))
        await journey.note(self._bus, event.telegram.id, *steps)
        metrics.observe_delay(STAGE, event.domain, event.telegram.sent_at, headers)

    async def _project(self, event: Event, headers: dict[str, str], stored: Stored) -> list[Step]:
        telegram = event.telegram
        if not telegram.is_real:
            return [journey.step(STAGE, "drill", "a drill or a test reaches no view")]
        if is_far_ahead(telegram):
            FUTURE.inc()
            if gap := causes.dated_ahead(event, recording.received_at(headers)):
                await defer(self._bus, gap, telegram, event.domain, stored.sequence)
            detail = f"it is dated {telegram.sent_at.isoformat()}, far ahead of the clock"
            log.warning("%s is left out of the views: %s", telegram.code, detail)
            return [journey.step(STAGE, "future", detail)]
        steps = await self._fold_in_turn(event, headers, stored)
        # Last, so that a gap which cannot be stored holds up no warning.
        if event.problems and (gap := causes.damaged(event, recording.received_at(headers))):
            await recording.record(self._bus, gap)
            steps.append(journey.step(STAGE, "gap", gap.detail))
        return steps or [journey.step(STAGE, "no-view", "no view takes this telegram")]

    async def _fold_in_turn(
        self, event: Event, headers: dict[str, str], stored: Stored
    ) -> list[Step]:
        bus, sent_at = self._bus, event.telegram.sent_at
        splits, faults = self._split(event)
        now = self._replay_time(sent_at)
        # Nothing is awaited before this, so the turns are in the order of the calls.
        async with self._turns.at([(keeper, name) for keeper in splits for name in splits[keeper]]):
            code = stored.headers.get(CODE)
            await reserve.admit_to_views(bus.js, stored.subject, code, len(stored.data))
            async with self._advancing:
                await bus.meta.advance_clock(sent_at)
            # Side by side: one view works while another waits for the disk.
            steps = await gather_all(
                self._fold(keeper, ledgers, sent_at, headers, now)
                for keeper, ledgers in splits.items()
            )
        if faults:
            raise faults[0]
        return steps

    def _split(
        self, event: Event
    ) -> tuple[dict[Keeper[Any, Any], Mapping[str, Any]], list[Exception]]:
        """No view's fault keeps the telegram from the others."""
        splits, faults = {}, []
        for keeper in self.keepers:
            if event.domain in keeper.view.state_type.domains:
                try:
                    if ledgers := keeper.view.split(event):
                        splits[keeper] = ledgers
                except Exception as error:
                    faults.append(error)
        return splits, faults

    def _replay_time(self, sent_at: datetime) -> datetime | None:
        """The telegrams' clock as of this event, which later ones may move before it is folded."""
        if self._bus.meta.clock != "telegram":
            return None
        self._replayed_to = max(self._replayed_to, self._bus.meta.now())
        if sent_at <= datetime.now(UTC):
            self._replayed_to = max(self._replayed_to, sent_at)
        return self._replayed_to

    async def _fold(
        self,
        keeper: Keeper[Any, Any],
        ledgers: Mapping[str, Any],
        sent_at: datetime,
        headers: dict[str, str],
        now: datetime | None,
    ) -> Step:
        view, parts = keeper.view.name, list(ledgers.items())
        outcomes = []
        for start in range(0, len(parts), _PARTITIONS_AT_ONCE):
            outcomes += await gather_all(
                keeper.fold(partition, ledger, sent_at, headers, now)
                for partition, ledger in parts[start : start + _PARTITIONS_AT_ONCE]
            )
        await self._bus.meta.mark_heard(view)
        if subjects := [subject for outcome in outcomes for subject in outcome.subjects]:
            return journey.step(STAGE, "changed", view=view, subjects=subjects)
        if any(outcome.folded for outcome in outcomes):
            detail = "it says what the view already shows, or has already expired"
            return journey.step(STAGE, "unchanged", detail, view=view)
        return journey.step(STAGE, "outranked", "it is older than the state", view=view)


def _outcomes(steps: list[Step]) -> dict[str, str | list[str]]:
    """Each view's has an attribute of its own, since a tracing backend cannot search in a list."""
    by_view = {f"jma.outcome.{step.view}": step.outcome for step in steps if step.view}
    return {"jma.outcome": [step.outcome for step in steps], **by_view}
