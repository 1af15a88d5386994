"""The projector's folds and announcements, kept in memory and fed to an index of alerts."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from jma_cli.history.scanning import prefectures_asked
from jma_projector.keeping.comparing import announcement
from jma_projector.registry import views_of
from jma_projector.view import AnyView, entries_at
from jmacore.alerts import AlertIndex, AlertSelection
from jmacore.catalog import DOMAINS
from jmacore.event import Event
from jmacore.state import State

BY_PREFECTURE = "warnings"
"""The view whose partitions are prefectures."""


@dataclass(slots=True)
class _Partition:
    ledger: Any
    newest: datetime
    shown: dict[str, State] = field(default_factory=dict)


class Folds:
    def __init__(self, selection: AlertSelection, index: AlertIndex) -> None:
        self._views = [view for view in views_of(DOMAINS) if view.state_type in selection.views]
        self._prefectures = prefectures_asked(selection)
        self._index = index
        self._partitions: dict[AnyView, dict[str, _Partition]] = {v: {} for v in self._views}
        self.heard: set[str] = set()
        """The views that a telegram has spoken for."""

    def take(self, event: Event, now: datetime) -> dict[str, bool]:
        """The alerts that it touched, each with whether nothing had spoken for its partition."""
        touched: dict[str, bool] = {}
        for view in self._views:
            if event.type not in view.state_type.event_types:
                continue
            for name, ledger in view.split(event).items():
                if view.name == BY_PREFECTURE and name not in (self._prefectures or [name]):
                    continue
                self.heard.add(view.name)
                known = self._partitions[view].get(name)
                merged = view.merge(known.ledger, ledger) if known else ledger
                if known and merged == known.ledger:
                    continue
                partition = _Partition(merged, now, known.shown if known else {})
                self._partitions[view][name] = partition
                touched |= dict.fromkeys(self._announce(view, name, partition, now), not known)
        return touched

    def prefectures_unheard(self) -> list[str]:
        """Those asked about for which no warning telegram has spoken."""
        held = [names for view, names in self._partitions.items() if view.name == BY_PREFECTURE]
        return sorted(self._prefectures.difference(*held)) if held else []

    def forget_old(self, now: datetime) -> None:
        """Drops the partitions that the projector would."""
        for view, partitions in self._partitions.items():
            if view.horizon is None:
                continue
            for name, partition in list(partitions.items()):
                old = partition.newest + view.horizon <= now
                if old and not any(state.at(now) for state in partition.shown.values()):
                    for key in partitions.pop(name).shown:
                        self._index.put(view.name, key, None, now)

    def _announce(self, view: AnyView, name: str, partition: _Partition, now: datetime) -> set[str]:
        entries, shown = entries_at(view, name, partition.ledger, now), partition.shown
        touched: set[str] = set()
        for key in sorted({*entries, *shown}):
            told = announcement(view, key, shown.get(key), entries.get(key), partition.ledger, now)
            if told is None:
                continue
            state, differences = told
            if state is None:
                shown.pop(key, None)
            else:
                shown[key] = state
            touched.update(self._index.put(view.name, key, state, now, differences))
        return touched
