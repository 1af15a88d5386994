"""From the changes of a list of alerts to spans."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from msgspec.structs import replace

from jma_cli.history.beginnings import began_earlier
from jma_cli.history.period import Period
from jma_cli.history.records import CitedTelegram, Span
from jmacore.alerts import Alert, AlertChange, AlertSelection, AlertTracker
from jmacore.event import Event
from jmacore.jst import JST
from jmacore.state import Action
from jmacore.telegram import InfoType, Telegram

_ROUNDING = timedelta(minutes=2)


@dataclass(frozen=True, slots=True)
class _Cause:
    event: Event
    file: str
    is_first_word: bool


@dataclass(slots=True)
class _Open:
    alert: Alert
    """As it last was; when a moment is asked about, as it was then."""
    start: datetime
    clock: datetime
    """When it was sent."""
    cited: CitedTelegram | None
    began_earlier: bool


class Spanner:
    """The telegrams of one second count as one step, since nothing orders them."""

    def __init__(
        self, selection: AlertSelection, period: Period, emit: Callable[[Span], None]
    ) -> None:
        self._tracker = AlertTracker(selection)
        self.index = self._tracker.index
        self._period, self._emit = period, emit
        self._open: dict[str, _Open] = {}
        self._causes: dict[str, _Cause] = {}
        self._clock: datetime | None = None
        self.first_sent_late: datetime | None = None
        """When a telegram was sent that began a span, and is dated by the moment asked about."""

    def advance(self, now: datetime) -> datetime:
        """Ends the step in hand, and lets each expiry up to `now` pass at its own time."""
        if self._clock and now <= self._clock:
            return self._clock
        self._end_step()
        while (due := self.index.next_expiry()) and due <= now:
            for change in self._tracker.advance(due):
                self._record(change, due, None)
        self._clock = now
        return now

    def note(self, touched: Mapping[str, bool], event: Event, file: str) -> None:
        """`touched` is as `Folds.take` gives it."""
        for id, is_first_word in touched.items():
            self._causes[id] = _Cause(event, file, is_first_word)

    def finish(self, now: datetime) -> None:
        self._end_step()
        self.advance(now)
        for held in self._open.values():
            self._close(held, None, _span(held))

    def _end_step(self) -> None:
        causes, self._causes = self._causes, {}
        if causes and self._clock:
            for change in self._tracker.notice(causes, self._clock):
                self._record(change, self._clock, causes[change.alert.id])

    def _record(self, change: AlertChange, clock: datetime, cause: _Cause | None) -> None:
        alert, moment = change.alert, self._period.moment
        held = self._open.get(alert.id)
        if held and not change.ended and _grade(held.alert) == _grade(alert):
            if moment is None or clock <= moment:
                held.alert = alert
            return
        time = (_report_time(cause.event.telegram) if cause else clock).astimezone(JST)
        cited = _cite(cause) if cause else None
        if held:
            time = max(time, held.start)
            del self._open[alert.id]
            span = replace(_span(held), end=time, ended=change.action, end_telegram=cited)
            self._close(held, clock, span)
        if not change.ended:
            earlier = bool(
                cause
                and not (held and change.action is Action.UPDATED)
                and began_earlier(alert, cause.event, is_first_word=cause.is_first_word)
            )
            self._open[alert.id] = _Open(alert, time, clock, cited, earlier)
            if moment and time <= moment < clock:
                self.first_sent_late = self.first_sent_late or clock

    def _close(self, held: _Open, clock: datetime | None, span: Span) -> None:
        times = (held.clock, clock) if self._period.is_moment else (span.start, span.end)
        if self._period.meets(*times):
            self._emit(span)


def _grade(alert: Alert) -> object:
    return alert.severity, alert.level, {place.code: place.severity for place in alert.places}


def _report_time(telegram: Telegram) -> datetime:
    """A correction or cancellation may keep the original's, and changed nothing until it came."""
    revises = telegram.info_type in (InfoType.CORRECTION, InfoType.CANCEL)
    is_late = telegram.sent_at - telegram.reported_at > _ROUNDING
    return telegram.sent_at if revises and is_late else telegram.reported_at


def _cite(cause: _Cause) -> CitedTelegram:
    telegram = cause.event.telegram
    return CitedTelegram(telegram.id, telegram.code, telegram.sent_at.astimezone(JST), cause.file)


def _span(held: _Open) -> Span:
    alert = held.alert
    return Span(
        id=alert.id,
        hazard=alert.hazard,
        severity=alert.severity,
        level=alert.level,
        name=alert.name,
        reach=alert.reach,
        intensity=alert.intensity,
        areas=alert.areas,
        places=alert.places,
        start=held.start,
        began_earlier=held.began_earlier,
        start_telegram=held.cited,
    )
