"""What the files cannot speak for."""

from collections.abc import Collection, Iterable
from datetime import datetime, timedelta
from itertools import takewhile

from msgspec.structs import replace

from jma_cli.history.period import Period
from jma_cli.history.records import Blank
from jma_cli.history.scratch import Scratch
from jmacore.alerts import AlertSelection
from jmacore.event import Event
from jmacore.geography import PREFECTURES
from jmacore.jst import JST
from jmacore.trust import Gap, GapCause, Question, causes, series
from jmacore.trust.gaps import narrowed
from jmacore.trust.sniffing import sniff
from jmacore.weather.warning_kinds import WeatherPhenomenon

_DAY = timedelta(days=1)
_MOST_FOLLOWED = 200


class Blanks:
    """Follows the live system's gaps through the files, and keeps those that touch the question."""

    def __init__(self, selection: AlertSelection, period: Period, scratch: Scratch) -> None:
        self._views = {view.view: view for view in selection.views}
        self._question = Question(
            towns=selection.places,
            prefectures=selection.prefectures,
            hazards=selection.hazards & set(WeatherPhenomenon),
        )
        self._period, self._scratch = period, scratch
        self._gaps: list[Gap] = []
        self.failed = False
        """A file that may bear on the question was no telegram."""

    def unreadable(self, name: str, data: bytes, cause: str, sent_at: datetime | None) -> None:
        detail = f"{name} is not a telegram: {cause}"
        time = sent_at or datetime.now(JST)
        gap = causes.unreadable(sniff(data, name=name), id=name, detail=detail, opened_at=time)
        if gap is None or not self._concerns(gap):
            return
        if sent_at:
            self._follow(gap)
        else:
            self._add(Blank(gap.cause.value, detail, None, None))

    def dated_ahead(self, event: Event, name: str) -> None:
        detail = f"{name} is left out: it is dated {event.telegram.sent_at.isoformat()}"
        self._add(Blank(GapCause.DATED_AHEAD.value, detail, None, None), doubts_spans=False)

    def hear(self, event: Event, name: str) -> None:
        sent_at = event.telegram.sent_at
        if gap := causes.damaged(event, sent_at) if event.problems else None:
            if self._concerns(gap):
                self._follow(replace(gap, detail=f"{name} is damaged: {gap.detail}"))
        elif self._gaps and event.telegram.is_real and not causes.damage_in(event):
            self._narrow(event)

    def finish(self, heard: Collection[str], prefectures_unheard: Iterable[str]) -> bool:
        """False when no file had a time."""
        for gap in self._gaps:
            self._end(gap, None)
        times = (datetime.fromtimestamp(each, JST) for each in self._scratch.send_times())
        first = next(times, None)
        if first is None:
            return False
        last, limit = first, datetime.now(JST) + _DAY
        for time in takewhile(limit.__gt__, times):
            if time - last >= _DAY:
                self._add(Blank("no-files", "no telegram for a day or more", last, time))
            last = time
        self._add(Blank("before-files", "the files begin here", None, first), doubts_spans=False)
        if (self._period.until or limit) > last:
            self._add(Blank("after-files", "the files end here", last, None), doubts_spans=False)
        self._note_unheard(
            heard, prefectures_unheard, min(last, self._period.moment or last) - first
        )
        return True

    def _note_unheard(
        self, heard: Collection[str], prefectures: Iterable[str], covered: timedelta
    ) -> None:
        """Files that run for longer than a view's alerts can stand in silence speak for it."""
        unheard = [
            name
            for name, view in self._views.items()
            if name not in heard and not (view.longest_silence and covered >= view.longest_silence)
        ]
        if "warnings" in heard:
            unheard += [f"warnings in {PREFECTURES[code].name}" for code in prefectures]
        if unheard:
            detail = f"no telegram speaks for: {', '.join(unheard)}"
            self._add(Blank("unheard", detail, None, None), doubts_spans=False)

    def _narrow(self, event: Event) -> None:
        sent_at = event.telegram.sent_at
        # Files have no order of arrival: a whole copy counts as later than a broken one.
        words = series.words_of(event, sent_at + timedelta(microseconds=1))
        still = []
        for gap in self._gaps:
            left: Gap | None = gap
            for word in words:
                left = left and narrowed(left, word)
            left = left and left.open_at(sent_at)
            if left and self._concerns(left):
                still.append(left)
            else:
                self._end(gap, sent_at)
        self._gaps = still

    def _follow(self, gap: Gap) -> None:
        self._gaps.append(gap)
        # Each telegram is held against every open gap. The oldest is left open for good instead.
        if len(self._gaps) > _MOST_FOLLOWED:
            self._end(self._gaps.pop(0), None)

    def _end(self, gap: Gap, closed_at: datetime | None) -> None:
        lapses = [touch.until for touch in gap.touches if touch.view in self._views]
        lapse = max(filter(None, lapses)) if all(lapses) else None
        end = min(filter(None, (closed_at, lapse)), default=None)
        start = gap.at.astimezone(JST)
        self._add(Blank(gap.cause.value, gap.detail, start, end and end.astimezone(JST)))

    def _concerns(self, gap: Gap) -> bool:
        return any(t.view in self._views and self._question.concerns(t) for t in gap.touches)

    def _add(self, blank: Blank, *, doubts_spans: bool = True) -> None:
        is_asked = self._period.meets(blank.start, blank.end)
        # Outside the period too: it may lie in a span that reaches into it.
        self._scratch.add_blank(blank, is_asked=is_asked, doubts_spans=doubts_spans)
        self.failed |= is_asked and blank.cause == GapCause.UNREADABLE_FILE
