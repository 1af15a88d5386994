"""Taking one event into the views."""

import logging
from collections.abc import Collection
from typing import Any

from opentelemetry import trace
from prometheus_client import Counter

from jma_projector.doubts.deferring import defer, is_far_ahead
from jma_projector.keeping.gathering import gather_all
from jma_projector.keeping.keeper import Keeper
from jma_projector.keeping.outbox import STAGE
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
    def __init__(self, bus: Bus, domains: Collection[str]) -> None:
        self.keepers: list[Keeper[Any, Any]] = [Keeper(bus, view) for view in views_of(domains)]
        self._bus = bus

    async def take(self, stored: Stored) -> None:
        code = stored.headers.get(CODE)
        await reserve.admit_to_views(self._bus.js, stored.subject, code, len(stored.data))
        event = read_event(stored.body)
        headers = messages.passed_on(stored.headers) | messages.telegram_headers(event.telegram)
        steps = await self._project(event, headers, stored.sequence)
        trace.get_current_span().set_attributes(_outcomes(steps))
        await journey.note(self._bus, event.telegram.id, *steps)
        metrics.observe_delay(STAGE, event.domain, event.telegram.sent_at, headers)

    async def _project(self, event: Event, headers: dict[str, str], sequence: int) -> list[Step]:
        telegram = event.telegram
        if not telegram.is_real:
            return [journey.step(STAGE, "drill", "a drill or a test reaches no view")]
        if is_far_ahead(telegram):
            FUTURE.inc()
            if gap := causes.dated_ahead(event, recording.received_at(headers)):
                await defer(self._bus, gap, telegram, event.domain, sequence)
            detail = f"it is dated {telegram.sent_at.isoformat()}, far ahead of the clock"
            log.warning("%s is left out of the views: %s", telegram.code, detail)
            return [journey.step(STAGE, "future", detail)]
        await self._bus.meta.advance_clock(telegram.sent_at)
        # Side by side: one view works while another waits for the disk, and no view's fault keeps
        # the telegram from the others.
        folded = await gather_all(
            self._fold(keeper, event, headers)
            for keeper in self.keepers
            if event.domain in keeper.view.state_type.domains
        )
        steps = [step for steps in folded for step in steps]
        # Last, so that a gap which cannot be stored holds up no warning.
        if event.problems and (gap := causes.damaged(event, recording.received_at(headers))):
            await recording.record(self._bus, gap)
            steps.append(journey.step(STAGE, "gap", gap.detail))
        return steps or [journey.step(STAGE, "no-view", "no view takes this telegram")]

    async def _fold(
        self, keeper: Keeper[Any, Any], event: Event, headers: dict[str, str]
    ) -> list[Step]:
        parts = list(keeper.view.split(event).items())
        if not parts:
            return []
        view, sent_at = keeper.view.name, event.telegram.sent_at
        outcomes = []
        for start in range(0, len(parts), _PARTITIONS_AT_ONCE):
            outcomes += await gather_all(
                keeper.fold(partition, ledger, sent_at, headers)
                for partition, ledger in parts[start : start + _PARTITIONS_AT_ONCE]
            )
        await self._bus.meta.mark_heard(view)
        if subjects := [subject for outcome in outcomes for subject in outcome.subjects]:
            return [journey.step(STAGE, "changed", view=view, subjects=subjects)]
        if any(outcome.folded for outcome in outcomes):
            detail = "it says what the view already shows, or has already expired"
            return [journey.step(STAGE, "unchanged", detail, view=view)]
        return [journey.step(STAGE, "outranked", "it is older than the state", view=view)]


def _outcomes(steps: list[Step]) -> dict[str, str | list[str]]:
    """Each view's has an attribute of its own, since a tracing backend cannot search in a list."""
    by_view = {f"jma.outcome.{step.view}": step.outcome for step in steps if step.view}
    return {"jma.outcome": [step.outcome for step in steps], **by_view}
