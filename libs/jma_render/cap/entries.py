"""One revision of a view's entry as one CAP message."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from jma_render.cap import seismic, volcanoes, weather
from jma_render.cap.info import ALL_CLEAR, OVER, Info, ended, gathered
from jma_render.cap.message import CANCELED, Alert, AlertType, Reference
from jmacore.state import Action, State
from jmacore.views import Change

_READERS: dict[str, Callable[[Any], Iterable[Info]]] = {
    "eew": seismic.of_early_state,
    "tsunami": seismic.of_coast_state,
    "volcanoes": volcanoes.of_state,
    "rivers": weather.of_river_state,
    "landslides": weather.of_landslide_state,
    "warnings": weather.of_area_state,
}
VIEWS = tuple(_READERS)


class Revision(NamedTuple):
    reference: Reference
    change: Change[Any]
    effective: datetime | None = None
    """When JMA sent the telegram that caused it, if one did."""


def in_force(state: State | None) -> list[Info]:
    """Gravest first."""
    return gathered(_READERS[state.view](state)) if state else []


def entry_alert(revision: Revision, earlier: Sequence[Revision]) -> Alert | None:
    """None when nothing is in force and nothing has just ended. `earlier` is oldest first."""
    replaced: list[Revision] = []
    for each in reversed(earlier):
        if not in_force(each.change.state):
            break
        replaced.insert(0, each)
    infos = in_force(revision.change.state)
    actions = {difference.action for difference in revision.change.changes}
    type_: AlertType = "Update" if replaced else "Alert"
    if not infos:
        if not replaced:
            return None
        if Action.CANCELED in actions:
            type_ = "Cancel"
        else:
            lifted = actions & {Action.LIFTED, Action.LOWERED} and Action.EXPIRED not in actions
            before = in_force(replaced[-1].change.state)
            infos = gathered(ended(info, ALL_CLEAR if lifted else OVER) for info in before)
    return Alert(
        identifier=revision.reference.identifier,
        sent=revision.reference.sent,
        type=type_,
        notes=[CANCELED] if type_ == "Cancel" else [],
        references=[each.reference for each in replaced],
        infos=infos,
        effective=revision.effective,
    )
