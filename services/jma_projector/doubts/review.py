"""The gaps that a rebuild's telegrams open and close, as this release reads them."""

from collections.abc import Collection
from datetime import UTC, datetime
from functools import reduce

from jma_projector.doubts.closing import narrow_gaps
from jma_runtime.bus import Bus
from jma_runtime.trust import recording
from jmacore.catalog import UNKNOWN_TYPE
from jmacore.event import Event
from jmacore.trust import causes, series
from jmacore.trust.gaps import Gap, GapCause, Word, narrowed


class Review:
    def __init__(self, bus: Bus, views: Collection[str]) -> None:
        self._bus = bus
        self._views = frozenset(views)
        self._began = datetime.now(UTC)
        self._whole: set[str] = set()
        self._gaps: list[Gap] = []
        self._words: dict[object, Word] = {}

    def add(self, event: Event) -> None:
        telegram = event.telegram
        if not self._views.issuperset(series.views_fed(event.type, telegram.code)):
            return
        # By the wall clock, the doubt from a telegram of years ago has lapsed.
        is_replay = self._bus.meta.clock == "telegram"
        if gap := causes.damaged(event, self._began if is_replay else telegram.sent_at):
            self._gaps.append(gap)
            return
        if event.type != UNKNOWN_TYPE:
            self._whole.add(telegram.id)
        for word in series.words_of(event, telegram.sent_at):
            known = self._words.setdefault((word.series, word.keys), word)
            if (word.at, word.serial) > (known.at, known.serial):
                self._words[word.series, word.keys] = word

    async def finish(self) -> None:
        bus, words = self._bus, self._words.values()
        await bus.meta.refresh()
        for cause in (GapCause.DAMAGED, GapCause.DATED_AHEAD):
            await recording.close_all(bus, cause, self._whole)
        await narrow_gaps(bus, recording.stored_gaps(bus), words)
        for gap in self._gaps:
            await recording.record(bus, reduce(narrowed, words, gap).open_at(datetime.now(UTC)))
