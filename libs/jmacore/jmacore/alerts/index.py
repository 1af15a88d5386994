"""The alerts of the views' entries, kept by place as the entries change and age."""

import heapq
from collections import OrderedDict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from operator import attrgetter
from typing import Any

import msgspec

from jmacore.alerts.alert import Alert
from jmacore.alerts.narrowing import list_order, merged, narrowed
from jmacore.alerts.selection import AlertSelection
from jmacore.state import Action, Difference, State
from jmacore.views import Change

EntryKey = tuple[str, str]
"""A view's name, and a key in it."""

Touched = dict[str, frozenset[str]]
"""The ids of alerts that may have changed, each with where it was or is listed."""

ANYWHERE = "*"
_ENDINGS = (Action.CANCELED, Action.LIFTED, Action.EXPIRED)
_ENDINGS_KEPT = 10_000
_ANSWERS_KEPT = 4
_LONG_LIST = 200


@dataclass(slots=True)
class _Entry:
    state: State | None
    """None for one that this library cannot read, whose alerts are those of its message."""
    alerts: Sequence[Alert]
    due: datetime | None
    """When its alerts next change by themselves."""


@dataclass(slots=True)
class _Danger:
    """All that the entries say under one id."""

    twins: dict[EntryKey, Alert] = field(default_factory=dict)
    ground: frozenset[str] = frozenset()
    """Where it is listed: codes of places and of prefectures, or anywhere."""
    only_place: str | None = None
    """Most alerts are one place's, and are then the same in every answer that asks about it."""
    answers: dict[object, "_Answer | None"] = field(default_factory=dict)


@dataclass(slots=True)
class _Answer:
    order: str
    alert: Alert
    json: bytes = b""

    def encode(self) -> bytes:
        self.json = msgspec.json.encode(self.alert)
        return self.json


class AlertIndex:
    """Pure: it is told the time, and reads no clock.

    Each call that changes it gives the alerts that it touched, for `AlertTracker.notice`.
    """

    def __init__(self) -> None:
        self._entries: dict[EntryKey, _Entry] = {}
        self._dangers: dict[str, _Danger] = {}
        self._ids_at: dict[str, set[str]] = {}
        self._due: list[tuple[datetime, EntryKey]] = []
        self._endings: OrderedDict[EntryKey, Action] = OrderedDict()
        self._lapses: dict[EntryKey, datetime] = {}
        self._long_lists: dict[AlertSelection, bytes] = {}

    def put(
        self,
        view: str,
        key: str,
        state: State | None,
        now: datetime,
        differences: Iterable[Difference] = (),
    ) -> Touched:
        """An entry's new state. `differences` tell a cancellation from a lifting."""
        self._note_ending((view, key), differences)
        self._lapses.pop((view, key), None)
        return self._store((view, key), state, (), now)

    def apply(self, change: Change[Any], now: datetime) -> Touched:
        if change.state is None or isinstance(change.state, State):
            return self.put(change.view, change.key, change.state, now, change.changes)
        self._note_ending((change.view, change.key), change.changes)
        return self._store((change.view, change.key), None, change.alerts, now)

    def advance(self, now: datetime) -> Touched:
        """Lets time pass. No message announces some endings, such as a felt quake's."""
        touched: Touched = {}
        while self._due and self._due[0][0] <= now:
            due, entry_key = heapq.heappop(self._due)
            if (entry := self._entries.get(entry_key)) and entry.due == due:
                for id, ground in self._store(entry_key, entry.state, entry.alerts, now).items():
                    touched[id] = touched.get(id, ground) | ground
                self._note_ending(entry_key, [Difference(Action.EXPIRED)])
        return touched

    def select(self, selection: AlertSelection) -> list[Alert]:
        """Gravest first, as of the last time that the index was told."""
        return [answer.alert for answer in self._answers(selection)]

    def select_json(self, selection: AlertSelection) -> bytes:
        """The same list as JSON. An alert is encoded once, however often it is asked for."""
        if known := self._long_lists.get(selection):
            return known
        parts = [answer.json or answer.encode() for answer in self._answers(selection)]
        encoded = b"[%s]" % b",".join(parts)
        if len(parts) >= _LONG_LIST:
            if len(self._long_lists) >= _ANSWERS_KEPT:
                del self._long_lists[next(iter(self._long_lists))]
            self._long_lists[selection] = encoded
        return encoded

    def find(self, id: str, selection: AlertSelection) -> Alert | None:
        """The alert of this id in the selection's list."""
        danger = self._dangers.get(id)
        answer = _answer(danger, selection) if danger else None
        return answer.alert if answer else None

    def next_expiry(self, ids: Iterable[str] | None = None) -> datetime | None:
        """No alert, or none of these, changes by itself before this time."""
        if ids is None:
            return self._due[0][0] if self._due else None
        keys = (key for id in ids if id in self._dangers for key in self._dangers[id].twins)
        return min(filter(None, (self._entries[key].due for key in keys)), default=None)

    def ending(self, alert: Alert, now: datetime) -> Action:
        """How an alert that is no longer in force came to its end."""
        if alert.expires_at and alert.expires_at <= now:
            return Action.EXPIRED
        told = self._endings.get((alert.view, alert.key))
        # What JMA never lifts has merely been superseded, which is no all-clear.
        return told or (Action.EXPIRED if alert.expires_at else Action.LIFTED)

    def lapses(self) -> dict[EntryKey, datetime]:
        """For each entry with alerts that have ended by themselves, when the last of them did."""
        return dict(self._lapses)

    def copy(self) -> "AlertIndex":
        other = AlertIndex()
        other._entries, other._due = dict(self._entries), list(self._due)
        other._endings, other._lapses = self._endings.copy(), self.lapses()
        other._ids_at = {code: set(ids) for code, ids in self._ids_at.items()}
        other._dangers = {
            id: _Danger(dict(each.twins), each.ground, each.only_place)
            for id, each in self._dangers.items()
        }
        return other

    def _answers(self, selection: AlertSelection) -> list[_Answer]:
        dangers = self._dangers
        ids: Iterable[str] = dangers
        if selection.is_local:
            ground = (ANYWHERE, *selection.places, *selection.prefectures)
            ids = set().union(*filter(None, map(self._ids_at.get, ground)))
        answers = filter(None, [_answer(dangers[each], selection) for each in ids])
        return sorted(answers, key=attrgetter("order"))

    def _note_ending(self, entry_key: EntryKey, differences: Iterable[Difference]) -> None:
        actions = {each.action for each in differences}
        self._endings.pop(entry_key, None)
        if ending := next((each for each in _ENDINGS if each in actions), None):
            self._endings[entry_key] = ending
            if len(self._endings) > _ENDINGS_KEPT:
                self._endings.popitem(last=False)

    def _store(
        self, entry_key: EntryKey, state: State | None, given: Sequence[Alert], now: datetime
    ) -> Touched:
        aged = state.at(now) if state else None
        given = state.as_alerts() if state else given
        left = given if aged is state else aged.as_alerts() if aged else ()
        alerts = [alert for alert in left if alert.stands_at(now)]
        if lapsed := [each.expires_at for each in given if not each.stands_at(now)]:
            self._lapses[entry_key] = max(filter(None, lapsed))
        state = aged
        old = self._entries.pop(entry_key, None)
        # Time only takes alerts away, so an entry that has none need not be kept.
        if alerts:
            ends = [state.next_expiry() if state else None, *(a.expires_at for a in alerts)]
            due = min(filter(None, ends), default=None)
            self._entries[entry_key] = _Entry(state, alerts, due)
            if due and not (old and old.due == due):
                heapq.heappush(self._due, (due, entry_key))
        before = {alert.id: alert for alert in old.alerts} if old else {}
        after = {alert.id: alert for alert in alerts}
        changed = (id for id in before.keys() | after.keys() if before.get(id) != after.get(id))
        return {id: self._file(id, entry_key, after.get(id)) for id in changed}

    def _file(self, id: str, entry_key: EntryKey, alert: Alert | None) -> frozenset[str]:
        self._long_lists.clear()
        old = self._dangers.pop(id, None) or _Danger()
        twins = {key: each for key, each in old.twins.items() if key != entry_key}
        if alert:
            twins[entry_key] = alert
        ground = frozenset(code for each in twins.values() for code in _ground_of(each))
        for code in old.ground - ground:
            self._ids_at[code].discard(id)
        for code in ground - old.ground:
            self._ids_at.setdefault(code, set()).add(id)
        if twins:
            places = ground - {code for each in twins.values() for code in each.prefectures}
            self._dangers[id] = _Danger(twins, ground, min(places) if len(places) == 1 else None)
        return old.ground | ground


def _ground_of(alert: Alert) -> Iterable[str]:
    yield from alert.prefectures
    for zone in alert.zones:
        yield from (ANYWHERE,) if zone.anywhere else zone.municipalities


def _answer(danger: _Danger, selection: AlertSelection) -> _Answer | None:
    """Remembered by the asked places that it touches, so that different questions share it."""
    ground, places = danger.ground, selection.places
    if danger.only_place in places:
        question: object = selection.terms
    else:
        question = (places if ANYWHERE in ground else ground & places, selection.terms)
    if question not in danger.answers:
        if len(danger.answers) >= _ANSWERS_KEPT:
            del danger.answers[next(iter(danger.answers))]
        twins = [found for each in danger.twins.values() if (found := narrowed(each, selection))]
        alert = merged(twins) if twins else None
        danger.answers[question] = _Answer(list_order(alert), alert) if alert else None
    return danger.answers[question]
