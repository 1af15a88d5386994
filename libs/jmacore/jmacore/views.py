"""Every view by name, and the changes that are announced for their entries."""

from datetime import datetime
from functools import cache
from pkgutil import resolve_name
from typing import Any, Generic, TypeVar

import msgspec

from jmacore.alerts.alert import Alert
from jmacore.model import Model
from jmacore.state import Difference, State

S = TypeVar("S")

# Named and not imported, so that a process loads only the domains that it handles.
_STATE_TYPES = {
    "warnings": "weather.warning_state:AreaWarnings",
    "reports": "weather.report_state:OfficeReports",
    "timelines": "weather.timeline_state:AreaTimeline",
    "rivers": "weather.river_state:RiverState",
    "landslides": "weather.landslide_state:LandslideState",
    "bulletins": "weather.bulletin_state:BulletinState",
    "tsunami": "tsunami.state:CoastState",
    "quakes": "quake.state:QuakeState",
    "eew": "eew.state:EewState",
    "volcanoes": "volcano.state:VolcanoState",
    "typhoons": "typhoon.state:TyphoonState",
    "marine": "marine.state:MarineState",
    "forecasts": "forecast.state:ForecastState",
}
VIEW_NAMES = tuple(_STATE_TYPES)


class Change(Model, Generic[S]):
    """One entry of a view has changed."""

    view: str
    """The view's name, as in its route."""
    key: str
    """The entry's key, and the last token of the subject."""
    revision: int
    """Rises by one with each change of this key."""
    state: S | None
    """The entry's whole new state; null when it has left the view."""
    changes: list[Difference]
    """What happened to the entry since the revision before."""
    alerts: list[Alert] = msgspec.field(default_factory=list)
    """The entry's alerts now. One may pass its `expires_at` with no further message."""


def change_of(
    view: str,
    key: str,
    revision: int,
    state: State | None,
    changes: list[Difference],
    now: datetime | None = None,
) -> Change[State]:
    """The message that announces an entry's new state, less the alerts that ended by `now`."""
    alerts = [] if state is None else state.alerts_at(now) if now else state.as_alerts()
    return Change(view, key, revision, state, changes, alerts)


class _ViewName(msgspec.Struct):
    view: str


_read_view_name = msgspec.json.Decoder(_ViewName).decode


def state_class(view: str) -> type[State]:
    cls: type[State] = resolve_name("jmacore." + _STATE_TYPES[view])
    return cls


def read_change(data: bytes) -> Change[Any]:
    """The change in a message's body. The state of a view that this library lacks is a dict."""
    view = _read_view_name(data).view
    return _json_decoder(view if view in _STATE_TYPES else None).decode(data)


@cache
def _json_decoder(view: str | None) -> msgspec.json.Decoder[Change[Any]]:
    change: Any = Change
    return msgspec.json.Decoder(change[state_class(view) if view else Any])
