"""Which messages the index lists: what is in force, and what has ceased to be in the past day."""

import time
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from jma_api.cap.revisions import Revision
from jmacore.alerts import Alert, AlertIndex, AlertSelection
from jmacore.alerts.narrowing import merged, narrowed
from jmacore.state import Action

_EVERYTHING = AlertSelection()


class Listing(NamedTuple):
    revision: Revision
    delisted: bool
    """Its own message is not for this index, but a reader may hold those that it replaces."""


def listings(
    revisions: Sequence[Revision], selection: AlertSelection, index: AlertIndex, now: datetime
) -> Iterator[Listing]:
    """`revisions` are the last of each entry in the views asked for, and `index` has all views."""
    speaking, wall = _speaking(revisions, selection, now), time.time()
    for revision in revisions:
        if (revision.view, revision.key) in speaking:
            yield Listing(revision, delisted=False)
        elif any(each.may_pass(selection) for each in revision.lineage.recent_spreads(wall)):
            yield Listing(revision, bool(revision.alerts) or _twin_stands(revision, index))


def _speaking(
    revisions: Iterable[Revision], selection: AlertSelection, now: datetime
) -> set[tuple[str, str]]:
    """The entries with an alert for the selection that no twin tells as well."""
    twins: dict[str, list[Alert]] = {}
    for alert in (alert for revision in revisions for alert in revision.alerts):
        if alert.stands_at(now) and (found := narrowed(alert, selection)):
            twins.setdefault(alert.id, []).append(found)
    return {(each.view, each.key) for group in twins.values() for each in _unrepeated(group)}


def _unrepeated(twins: list[Alert]) -> Iterator[Alert]:
    if len(twins) == 1:
        yield twins[0]
        return
    one = merged(twins)
    speaker = next(each for each in twins if (each.view, each.key) == (one.view, one.key))
    yield speaker
    for twin in twins:
        other_part = twin.view == speaker.view and not set(twin.areas) <= set(speaker.areas)
        if other_part or not _towns(twin) <= _towns(speaker):
            yield twin


def _towns(alert: Alert) -> set[str]:
    return {code for zone in alert.zones for code in zone.municipalities}


def _twin_stands(ending: Revision, index: AlertIndex) -> bool:
    """Then its lifting would read as an all-clear for a danger that is still in force."""
    lifted = (each.id for each in ending.lineage.ended if each.action is Action.LIFTED)
    return any(index.find(id_, _EVERYTHING) for id_ in lifted)
