"""What happened between two lists of alerts, and a list that keeps itself up to date."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from typing import Any

from jmacore.alerts.alert import Alert
from jmacore.alerts.index import AlertIndex
from jmacore.alerts.narrowing import list_order
from jmacore.alerts.selection import AlertSelection
from jmacore.alerts.severity import Severity
from jmacore.model import Model
from jmacore.state import Action
from jmacore.views import Change


class AlertChange(Model):
    """One alert has entered a list, changed in it, or left it."""

    action: Action
    """`lifted` is JMA's all-clear. `canceled` withdraws a telegram sent in error, and `expired` is
    the passing of time or a newer estimate: neither says that the danger is over."""
    alert: Alert
    """As it is now. After `lifted`, `canceled` and `expired`, as it last was."""
    ended: bool = False
    """It has left the list: by one of those three, or because it no longer passes the filters, as
    when it is `lowered` below `min_severity`. Nothing more is told of it until it is `issued`."""


def changes_between(
    before: Iterable[Alert],
    after: Iterable[Alert],
    *,
    index: AlertIndex,
    selection: AlertSelection,
    now: datetime,
) -> list[AlertChange]:
    """What turns one list into the other, gravest first. `after` is what `index` now gives for
    `selection`, and `before` may be of any age, such as a list that was stored."""
    old, new = {each.id: each for each in before}, {each.id: each for each in after}
    changes = [
        AlertChange(_action(old.get(id), alert), alert)
        for id, alert in new.items()
        if old.get(id) != alert
    ]
    changes += [_end(alert, index, selection, now) for id, alert in old.items() if id not in new]
    # Endings come last, so that no reader sees an all-clear just before what replaces it.
    return sorted(changes, key=lambda change: (change.ended, list_order(change.alert)))


class AlertTracker:
    """One selection's list. Each step costs what changed, however long the list is."""

    def __init__(self, selection: AlertSelection, index: AlertIndex | None = None) -> None:
        """It starts with what `index` holds. If others change that index, call `notice`."""
        self.selection = selection
        self.index = index or AlertIndex()
        self._listed = {alert.id: alert for alert in self.index.select(selection)}

    @property
    def alerts(self) -> list[Alert]:
        """Gravest first."""
        return sorted(self._listed.values(), key=list_order)

    def next_expiry(self) -> datetime | None:
        """When to call `advance`: the list does not change by itself before then."""
        return self.index.next_expiry(self._listed)

    def apply(self, change: Change[Any], now: datetime) -> list[AlertChange]:
        return self.advance(now) + self.notice(self.index.apply(change, now), now)

    def advance(self, now: datetime) -> list[AlertChange]:
        return self.notice(self.index.advance(now), now)

    def notice(self, ids: Iterable[str], now: datetime) -> list[AlertChange]:
        """Takes in the ids that a change to the index gave."""
        before, after = [], []
        for id in ids:
            if old := self._listed.pop(id, None):
                before.append(old)
            if new := self.index.find(id, self.selection):
                self._listed[id] = new
                after.append(new)
        if not before and not after:
            return []
        return changes_between(before, after, index=self.index, selection=self.selection, now=now)


def _action(old: Alert | None, new: Alert) -> Action:
    if old is None:
        return Action.ISSUED
    if Severity.UNKNOWN in (old.severity, new.severity):
        return Action.UPDATED
    step = new.severity.rank - old.severity.rank
    if not step and old.level and new.level:
        step = new.level - old.level
    return Action.UPDATED if not step else Action.RAISED if step > 0 else Action.LOWERED


def _end(old: Alert, index: AlertIndex, selection: AlertSelection, now: datetime) -> AlertChange:
    unfiltered = replace(selection, min_severity=Severity.INFORMATION, named_only=False)
    if left := index.find(old.id, unfiltered):
        passes = left.severity.reaches(selection.min_severity)
        return AlertChange(Action.UPDATED if passes else Action.LOWERED, left, ended=True)
    return AlertChange(index.ending(old, now), old, ended=True)
