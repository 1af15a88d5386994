"""Sending the difference between what an endpoint was told and what is in force."""

import asyncio
import time
from collections.abc import Awaitable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from msgspec.structs import replace

from jma_notifier.delivery.channel import Channel
from jma_notifier.delivery.endpoint import Reply
from jma_notifier.delivery.lane import Lane
from jma_notifier.letters import AlertMemo, Letter
from jma_notifier.webhook import digest
from jmacore.alerts.narrowing import list_order

T = TypeVar("T")

_BLANK = AlertMemo()
_TRIES_AT_THE_FRONT = 3
"""Then others go first, so that a letter which is always rejected holds up nothing."""
# For a format that gathers: until this long a lull, and no longer than that. By urgency.
_GATHERING = {True: (0.15, 0.5), False: (1.0, 5.0)}
_HELD = "it is old news, and waits for what came after it"


@dataclass(slots=True)
class _Due:
    letter: Letter
    since: float
    tries: int = 0

    def order(self) -> tuple[object, ...]:
        """Endings last, so that no reader sees an all-clear just before what replaces it."""
        change = self.letter.change
        return self.tries // _TRIES_AT_THE_FRONT, change.ended, list_order(change.alert)


class AlertLane(Lane):
    """Each alert has one letter under way at most, which keeps its letters in order."""

    def __init__(self, channel: Channel, memos: dict[str, AlertMemo], *, urgent: bool) -> None:
        super().__init__(channel, urgent=urgent)
        self._memos = memos
        self._touched: set[str] = set()
        self._held: set[str] = set()
        self._due: dict[str, _Due] = {}
        self._unsaved: set[str] = set()
        self._last_news = 0.0

    @property
    def waiting_since(self) -> float | None:
        return min((due.since for due in self._due.values()), default=None)

    @property
    def is_behind(self) -> bool:
        return bool(self._touched or self._held or self._due)

    def has(self, id: str) -> bool:
        return id in self._due or id in self._held

    def notice(self, ids: Iterable[str]) -> None:
        self._touched.update(ids)
        self._last_news = time.monotonic()
        self.stir()

    def look_at_held(self) -> None:
        if self._held:
            self.notice(self._held)

    async def _send(self) -> Sequence[Reply] | None:
        if self._touched and self._channel.form.gathers:
            await self._gather()
        self._plan()
        if not self._due:
            return None
        in_order = (due.letter for due in sorted(self._due.values(), key=_Due.order))
        replies = await _all(map(self._deliver, self._channel.form.next_messages(in_order)))
        return list(filter(None, replies))

    async def _gather(self) -> None:
        lull, longest = _GATHERING[self._urgent]
        end = time.monotonic() + longest
        while (wait := min(self._last_news + lull, end) - time.monotonic()) > 0:  # noqa: ASYNC110
            await asyncio.sleep(wait)

    def _plan(self) -> None:
        self._office.picture.advance()
        while self._touched:
            id = self._touched.pop()
            earlier = self._due.pop(id, None)
            if letter := self._letter_for(id):
                since = earlier.since if earlier else time.monotonic()
                tries = earlier.tries if earlier and earlier.letter.id == letter.id else 0
                self._due[id] = _Due(letter, since, tries)

    def _letter_for(self, id: str) -> Letter | None:
        picture, selection = self._office.picture, self._webhook.selection
        memo, gist = self._memos.get(id, _BLANK), self._channel.form.gist
        truth, was_held = picture.find(id, selection), id in self._held
        self._held.discard(id)
        if memo.knows(truth, gist):
            self._remember(id, replace(memo, refused=None))
            return None
        for alert in filter(None, (truth, memo.heard)):
            if picture.is_held(alert):
                self._held.add(id)
                if not was_held:
                    self._office.notes.add(self._webhook, [picture.cause_of(alert)], "held", _HELD)
                return None
        if letter := memo.letter_for(truth, gist):
            return letter
        return picture.letter(memo.starting_point(truth), truth, selection)

    async def _deliver(self, letters: list[Letter]) -> Reply | None:
        """The store knows of a letter before its endpoint can, so no crash loses its ending."""
        office, by_id = self._office, {letter.change.alert.id: letter for letter in letters}
        before = {id: self._memos.get(id, _BLANK) for id in by_id}
        # Until the POST nothing is read, whatever becomes of these writes.
        for id, letter in by_id.items():
            self._remember(id, before[id].after_refusal(letter))
        self._unsaved.update(by_id)
        await _all(
            office.memory.save_alert(
                self._webhook, id, before[id].sending(letter), urgent=self._urgent
            )
            for id, letter in by_id.items()
        )
        office.picture.advance()
        is_overtaken = not self._touched.isdisjoint(by_id) and self._is_overtaken(by_id)
        if is_overtaken or not (office.lease.is_held and self._channel.is_open):
            return None
        for id, letter in by_id.items():
            self._remember(id, before[id].sending(letter))
        reply = await self._post(letters)
        for id, letter in by_id.items():
            self._due[id].tries += 1
            if reply.is_success:
                del self._due[id]
                self._remember(id, AlertMemo(told=letter.leaves))
            elif reply.may_have_read:
                self._unsaved.discard(id)
            else:
                self._remember(id, before[id].after_refusal(letter))
        return reply

    def _is_overtaken(self, letters: dict[str, Letter]) -> bool:
        """By an ending, or a return. A mere update must not keep an alert from ever being sent."""
        picture, selection = self._office.picture, self._webhook.selection
        return any(
            (picture.find(id, selection) is None) != letter.change.ended
            for id, letter in letters.items()
        )

    async def _post(self, letters: list[Letter]) -> Reply:
        channel, ids = self._channel, sorted(letter.id for letter in letters)
        id = ids[0] if len(ids) == 1 else f"msg_{digest(*ids)}"
        causes = [letter.cause for letter in letters]
        reply = await channel.post(id, channel.form.of_alerts(letters), causes)
        if reply.is_success:
            self._office.notes.add(self._webhook, causes, "delivered")
        elif not self._due[letters[0].change.alert.id].tries:
            self._office.notes.add(self._webhook, causes, "undelivered", reply.detail)
        return reply

    def _remember(self, id: str, memo: AlertMemo) -> None:
        if memo != self._memos.get(id, _BLANK):
            self._unsaved.add(id)
            self._memos[id] = memo
            if memo == _BLANK:
                del self._memos[id]

    async def _save(self) -> None:
        await _all(map(self._save_one, list(self._unsaved)))

    async def _save_one(self, id: str) -> None:
        await self._office.memory.save_alert(self._webhook, id, self._memos.get(id, _BLANK))
        self._unsaved.discard(id)


async def _all(jobs: Iterable[Awaitable[T]]) -> list[T]:
    """Raises only when all have ended, so that none is still under way at the next turn."""
    started = list(jobs)
    if len(started) == 1:
        return [await started[0]]
    results = []
    for result in await asyncio.gather(*started, return_exceptions=True):
        if isinstance(result, BaseException):
            raise result
        results.append(result)
    return results
