"""The projector's folds and announcements with no bus, feeding alert trackers."""

from datetime import timedelta

import msgspec

import jmacore
from jma_projector.keeping.comparing import announcement
from jma_projector.registry import views_of
from jma_projector.view import entries_at
from jmacore import catalog
from jmacore.alerts import AlertIndex, AlertSelection, AlertTracker
from jmacore.views import change_of, read_change

VIEWS = views_of(catalog.DOMAINS)


class World:
    """The clock is the newest telegram's."""

    def __init__(self, *events):
        self.now = None
        self.index = AlertIndex()
        self.entries = {}
        self.messages = []
        self._ledgers = {}
        self._followers = []
        self.take(*events)

    def take(self, *events):
        for given in events:
            event = jmacore.decode(given) if isinstance(given, bytes) else given
            self.now = max(filter(None, (self.now, event.telegram.sent_at)))
            self._tell(self.index.advance(self.now))
            for view in VIEWS:
                for partition, ledger in view.split(event).items():
                    self._fold(view, partition, ledger)

    def wait(self, **span):
        """Time passes, and no message says so."""
        self.now += timedelta(**span)
        self._tell(self.index.advance(self.now))

    def alerts(self, *places, **filters):
        return self.index.select(AlertSelection.of(places, **filters))

    def brief(self, *places, **filters):
        return [
            (each.hazard, each.severity, each.reach) for each in self.alerts(*places, **filters)
        ]

    def follow(self, *places, **filters):
        """A list that each later change is added to."""
        told = []
        self._followers.append(
            (AlertTracker(AlertSelection.of(places, **filters), self.index), told)
        )
        return told

    def _fold(self, view, partition, ledger):
        known, shown = self._ledgers.get((view.name, partition), (None, set()))
        ledger = ledger if known is None else view.merge(known, ledger)
        entries = entries_at(view, partition, ledger, self.now)
        self._ledgers[view.name, partition] = (ledger, set(entries))
        for key in sorted(shown | set(entries)):
            before = self.entries.get((view.name, key))
            if told := announcement(view, key, before, entries.get(key), ledger, self.now):
                self.entries[view.name, key] = told[0]
                body = msgspec.json.encode(change_of(view.name, key, 1, *told, self.now))
                self.messages.append(body)
                self._tell(self.index.apply(read_change(body), self.now))

    def _tell(self, ids):
        for tracker, told in self._followers:
            told += tracker.notice(ids, self.now)


def story(changes, hazard=None):
    """The actions and severities, less the plain updates."""
    return [
        (change.action, change.alert.severity)
        for change in changes
        if change.action != "updated" and hazard in (None, change.alert.hazard)
    ]
