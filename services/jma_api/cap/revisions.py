"""A change to a view, as CAP reads it, and each entry's last."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Self

from jma_runtime.pipeline.lineage import Lineage
from jmacore import headers as header
from jmacore.alerts import Alert
from jmacore.bus.stored import Stored
from jmacore.state import State
from jmacore.views import Change

DEFAULT_VIEWS = ("eew", "tsunami", "volcanoes", "rivers", "landslides", "warnings")
VIEWS = (*DEFAULT_VIEWS, "bulletins")

_TIDIED_EVERY = 1000


@dataclass(frozen=True, slots=True, kw_only=True)
class Revision:
    """All from the one stored change, so that its messages are the same wherever and whenever."""

    view: str
    key: str
    sequence: int
    sent: datetime
    effective: datetime | None
    """When JMA sent the telegram that caused it, if one did."""
    state: State | None
    alerts: list[Alert]
    lineage: Lineage

    @classmethod
    def of(cls, stored: Stored, change: Change[Any]) -> Self | None:
        """None for one that gives no message: it has no alert, and ends none."""
        if change.view not in VIEWS:
            return None
        lineage, alerts = Lineage.of(stored.headers), change.alerts
        if change.state and not alerts and not lineage.sequences:
            alerts = change.state.as_alerts()  # The first release's changes have no `alerts`.
        if not alerts and not lineage.sequences:
            return None
        return cls(
            view=change.view,
            key=change.key,
            sequence=stored.sequence,
            sent=_time(stored, "ce-time") or datetime.fromisoformat("1970-01-01T00:00Z"),
            effective=_time(stored, header.SENT_AT),
            state=change.state,
            alerts=alerts,
            lineage=lineage,
        )


class LatestRevisions:
    """Loaded with the views, since a key's last change is never trimmed."""

    def __init__(self) -> None:
        self._by_entry: dict[tuple[str, str], Revision] = {}
        self._by_sequence: dict[int, Revision] = {}

    def __iter__(self) -> Iterator[Revision]:
        return iter(list(self._by_sequence.values()))

    def at(self, sequence: int) -> Revision | None:
        return self._by_sequence.get(sequence)

    def take(self, stored: Stored, change: Change[Any]) -> None:
        if stored.sequence % _TIDIED_EVERY == 0:
            self._forget_old_endings()
        entry = change.view, change.key
        if old := self._by_entry.pop(entry, None):
            del self._by_sequence[old.sequence]
        if (revision := Revision.of(stored, change)) and _is_worth_keeping(revision):
            self._by_entry[entry] = self._by_sequence[revision.sequence] = revision

    def _forget_old_endings(self) -> None:
        for entry, revision in list(self._by_entry.items()):
            if not _is_worth_keeping(revision):
                del self._by_entry[entry], self._by_sequence[revision.sequence]


def _is_worth_keeping(revision: Revision) -> bool:
    return bool(revision.alerts or revision.lineage.recent_spreads(time.time()))


def _time(stored: Stored, name: str) -> datetime | None:
    try:
        return datetime.fromisoformat(stored.headers[name])
    except (KeyError, ValueError):
        return None
