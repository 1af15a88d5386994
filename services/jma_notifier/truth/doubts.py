"""Which of the judge's doubts are news: those that have lasted, and that a healthy day lacks."""

import asyncio
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass

from jma_notifier.letters import Doubt
from jma_notifier.timing import Timing
from jma_notifier.truth.picture import Picture
from jmacore.alerts import AlertSelection
from jmacore.trust import Question, Standing

_LOOK_SECONDS = 0.5
_ANY_PLACE = Question(partial=True)


@dataclass(slots=True)
class _Watch:
    seen: Doubt | None = None
    since: float = 0
    has_been_fresh: bool = False


class Doubts:
    def __init__(
        self, picture: Picture, selections: Collection[AlertSelection], timing: Timing
    ) -> None:
        self.settled: dict[AlertSelection, Doubt] = {}
        """Lacks those of which it is too early to say."""
        self.on_change: Callable[[AlertSelection], None] = lambda _: None
        self._picture = picture
        self._timing = timing
        self._watches = {selection: _Watch() for selection in selections}
        self._unsettled: dict[AlertSelection, _Watch] = {}

    def standing(self, selection: AlertSelection) -> Standing:
        return self._picture.standing(selection.question, selection.views)

    async def keep_judging(self) -> None:
        await self._picture.catch_up()
        grace_ends, outline = time.monotonic() + self._timing.start_grace, None
        while True:
            # A thousand selections are judged only when something has changed for the country.
            if outline != (outline := self._outline()):
                for selection, watch in self._watches.items():
                    self._judge(selection, watch)
                    await asyncio.sleep(0)
            self._settle(grace_ends)
            await asyncio.sleep(min(_LOOK_SECONDS, self._timing.doubt_after))

    def _outline(self) -> object:
        views = self._picture.views.values()
        standings = [self._picture.standing(_ANY_PLACE, [view]) for view in views]
        whole = self._picture.standing(_ANY_PLACE, views)
        return whole.stale, [(each.stale, each.as_of is None, each.gaps) for each in standings]

    def _judge(self, selection: AlertSelection, watch: _Watch) -> None:
        """What has merely not been heard yet, such as `view:eew` on the feeds, is no news."""
        standing, asked = self.standing(selection), {view.view for view in selection.views}
        touches = (touch for gap in standing.gaps for touch in gap.touches)
        views = {touch.view for touch in touches if selection.question.concerns(touch)} & asked
        doubt = Doubt(True) if standing.stale else Doubt(False, tuple(sorted(views)))
        watch.has_been_fresh |= not doubt.stale
        if doubt != watch.seen:
            watch.seen, watch.since = doubt, time.monotonic()
            self._unsettled[selection] = watch

    def _settle(self, grace_ends: float) -> None:
        now = time.monotonic()
        for selection, watch in list(self._unsettled.items()):
            lasted = now - watch.since >= self._timing.doubt_after
            if watch.seen and lasted and (watch.has_been_fresh or now >= grace_ends):
                del self._unsettled[selection]
                self.settled[selection] = watch.seen
                self.on_change(selection)
