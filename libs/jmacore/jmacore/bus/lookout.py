"""Noticing that messages left a stream before a subscriber had read them.

A consumer's own floor cannot show it: the server leaves the floor of an idle consumer where its
last message was, for months, and moves it past what a purge takes. So the subscriber keeps a place
of its own, through which it has had everything, and a durable stores that in its consumer.
"""

import asyncio
import contextlib
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime

from nats.js.api import ConsumerInfo

from jmacore.bus.connection import PASSING_FAULTS, Connection
from jmacore.bus.durable import Durable
from jmacore.bus.losses import Mark, Missed, Survey
from jmacore.bus.messages import Selection
from jmacore.bus.position import ChangePosition
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.bus.tasks import cancel_all

LOOK_SECONDS = 30
"""How often an idle subscriber moves its place up, and a durable stores it."""
SURVEY_LIFE_SECONDS = 0.02
"""While a backlog drains, one survey serves this long. Shedding waits longer, after its mark."""

_PLACE = "jmabus.place"
_DELIVERIES = "jmabus.deliveries"
_LONGEST_PULL_SECONDS = 3
_LONGEST_PAUSE_SECONDS = 0.01
_EVERYTHING = ("jma.event.*.*.*", "jma.change.>")


class Lookout:
    """Costs a subscriber that is waiting no request between a message and its delivery."""

    def __init__(
        self,
        nats: Connection,
        selection: Selection,
        source: Reader | Durable,
        tell: Callable[[Missed], None],
    ) -> None:
        self._nats = nats
        self._selection = selection
        self._source = source
        self._tell = tell
        self._place: Mark | None = None
        self._stored_place: Mark | None = None
        self._storing: asyncio.Task[None] | None = None
        self._in_hand = 0
        self._told_through = 0
        self._survey: Survey | None = None
        self._surveyed = self._stored = 0.0
        self._pending = source.pending
        self._present_until = 0.0
        """Until then, by the wall clock, which also runs while a laptop sleeps, the subscriber
        counts as waiting at the stream's end, where nothing can pass it."""
        self._reconnects = nats.stats["reconnects"]

    async def begin(self) -> None:
        with contextlib.suppress(*PASSING_FAULTS):
            survey = await self._look()
            self._report(self._find_place(survey))
            if not self._source.pending and isinstance(self._source, Durable):
                await self._catch_up(survey)
            await self._store()
        self._end_turn()

    async def before_pull(self) -> None:
        """To ask for the next message is to have dealt with the last."""
        self._advance(self._in_hand)
        if self._is_present() or await self._is_back_with_nothing_lost():
            self._present_until = time.time() + _LONGEST_PULL_SECONDS
        due = time.monotonic() - self._stored > LOOK_SECONDS
        if due and (self._storing is None or self._storing.done()):
            self._storing = asyncio.create_task(self._store())

    async def after_pull(self, stored: Stored | None) -> None:
        # A fault here must not hold back a message.
        with contextlib.suppress(*PASSING_FAULTS):
            if stored:
                await self._pass_over(stored)
            elif not self._is_present() or time.monotonic() - self._surveyed > LOOK_SECONDS:
                self._pending = 1
                await self._catch_up(await self._look())
        if stored:
            self._pending = self._source.pending
        self._end_turn()

    async def end(self) -> None:
        await cancel_all(filter(None, [self._storing]))
        if isinstance(self._source, Durable) and self._nats.is_connected:
            with contextlib.suppress(*PASSING_FAULTS):
                # A loss that is found only now is left for the next start to tell.
                survey = await self._look()
                if self._is_present() or not self._losses(survey):
                    await self._catch_up(survey)
                await self._store()

    def _find_place(self, survey: Survey) -> list[tuple[int, Missed]]:
        """Gives what was lost before the subscription opened."""
        source, start, filters = self._source, self._selection.start, self._selection.filters
        if isinstance(source, Durable) and source.found:
            self._stored_place = _place_in(source.found)
            self._place = self._stored_place or Mark(_floor(source.found), survey.created)
            if self._stored_place or any(each in _EVERYTHING for each in filters):
                return self._losses(survey)
            # An older release made the consumer, and its floor may only show that it was idle.
            self._told_through = survey.state.first_seq - 1
            self._place = replace(self._place, at=survey.ts)
            return []
        if isinstance(start, datetime):
            first = source.end if isinstance(source, Durable) else 0
            self._place = Mark(first, start.astimezone(UTC))
            return survey.lost_since(self._place.at, filters)
        if isinstance(start, ChangePosition):
            self._place = Mark(start.sequence, survey.created)
            return []
        self._place = Mark(source.end, survey.ts)
        return []

    async def _is_back_with_nothing_lost(self) -> bool:
        """It was at the stream's end, and the loop's body has kept it away for a while."""
        if self._present_until and self._nats.is_connected:
            with contextlib.suppress(*PASSING_FAULTS):
                return not self._losses(await self._look())
        return False

    async def _pass_over(self, stored: Stored) -> None:
        """Judges the sequences between the place and this message."""
        self._in_hand = stored.sequence
        if not self._place or stored.sequence <= self._place.sequence:
            return
        if stored.sequence > self._place.sequence + 1 and not self._is_present():
            is_draining = 0 <= self._pending - 1 <= self._source.pending
            is_recent = time.monotonic() - self._surveyed < SURVEY_LIFE_SECONDS
            survey = (self._survey if is_draining and is_recent else None) or await self._look()
            if self._losses(survey, before=stored.sequence):
                await self._join_other_workers()
                self._report(self._losses(survey, before=stored.sequence))
        self._advance(stored.sequence - 1)
        with contextlib.suppress(KeyError, ValueError):
            made = datetime.fromisoformat(stored.headers["ce-time"]).astimezone(UTC)
            self._place = replace(self._place, at=max(self._place.at, made))

    async def _catch_up(self, survey: Survey) -> None:
        """Moves the place to the survey's end, if nothing before that is still to come."""
        was_present = self._is_present()
        await self._join_other_workers()
        self._pending = self._source.pending
        if not self._pending:
            if not was_present:
                self._report(self._losses(survey))
            self._place = survey.end

    async def _join_other_workers(self) -> None:
        if isinstance(self._source, Durable):
            shared = _place_in(await self._source.refresh())
            self._place = max(filter(None, [self._place, shared]), default=None)

    def _losses(self, survey: Survey, before: int | None = None) -> list[tuple[int, Missed]]:
        place, filters = self._place, self._selection.filters
        if place is None:
            return []
        if not place.sequence and place.at == self._selection.start:
            losses = survey.lost_since(place.at, filters)
        else:
            losses = survey.lost_after(place, filters)
        return [(last, missed) for last, missed in losses if before is None or last < before]

    def _report(self, losses: list[tuple[int, Missed]]) -> None:
        if news := [each for each in losses if each[0] > self._told_through]:
            self._told_through, latest = max(news, key=lambda each: each[0])
            self._tell(replace(latest, since=min(missed.since for _, missed in news)))
            self._stored = 0.0

    def _advance(self, sequence: int) -> None:
        if self._place and sequence > self._place.sequence:
            self._place = replace(self._place, sequence=sequence)

    async def _look(self) -> Survey:
        self._survey = await Survey.take(self._nats, self._selection.stream)
        self._surveyed = time.monotonic()
        return self._survey

    async def _store(self) -> None:
        self._stored = time.monotonic()
        source = self._source
        # A user who may not update its consumer is refused once, and not every time.
        if isinstance(source, Durable) and self._place and not self._nats.refusal:
            # Past what has been told, so that the next start does not tell it again.
            place = max(self._place, replace(self._place, sequence=self._told_through))
            if place == self._stored_place:
                return
            with contextlib.suppress(*PASSING_FAULTS):
                info = await source.refresh()
                place = max(place, _place_in(info) or place)
                await source.annotate(
                    info, {_PLACE: str(place), _DELIVERIES: str(_deliveries(info))}
                )
                self._stored_place = place

    def _is_present(self) -> bool:
        is_unbroken = self._nats.is_connected and self._reconnects == self._nats.stats["reconnects"]
        return is_unbroken and time.time() < self._present_until

    def _end_turn(self) -> None:
        self._reconnects = self._nats.stats["reconnects"]
        is_at_end = not self._pending and self._nats.is_connected
        self._present_until = time.time() + _LONGEST_PAUSE_SECONDS if is_at_end else 0


def _floor(info: ConsumerInfo) -> int:
    return info.ack_floor.stream_seq if info.ack_floor else 0


def _deliveries(info: ConsumerInfo) -> int:
    return info.delivered.consumer_seq if info.delivered else 0


def _place_in(info: ConsumerInfo) -> Mark | None:
    """The stored place, or the floor if a worker has taken messages since it was stored."""
    metadata = info.config.metadata or {}
    place = Mark.parse(metadata.get(_PLACE, ""))
    if place and metadata.get(_DELIVERIES) != str(_deliveries(info)):
        return replace(place, sequence=max(place.sequence, _floor(info)))
    return place
