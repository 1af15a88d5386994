"""What threatens a place now, and how badly: one kind of alert, from every view."""

from importlib import import_module
from typing import TYPE_CHECKING

from jmacore.alerts.alert import (
    Alert,
    AlertArrival,
    AlertHeight,
    AlertName,
    AlertPlace,
    AlertZone,
    Reach,
)
from jmacore.alerts.severity import Severity

if TYPE_CHECKING:
    from jmacore.alerts.changes import AlertChange, AlertTracker, changes_between
    from jmacore.alerts.index import AlertIndex
    from jmacore.alerts.selection import AlertSelection, known_hazards, subjects_for

__all__ = [
    "Alert",
    "AlertArrival",
    "AlertChange",
    "AlertHeight",
    "AlertIndex",
    "AlertName",
    "AlertPlace",
    "AlertSelection",
    "AlertTracker",
    "AlertZone",
    "Reach",
    "Severity",
    "changes_between",
    "known_hazards",
    "subjects_for",
]

# Loaded on first use: these read the views' states, which import this package for `Alert`.
_LAZY = {
    "AlertChange": "changes",
    "AlertTracker": "changes",
    "changes_between": "changes",
    "AlertIndex": "index",
    "AlertSelection": "selection",
    "known_hazards": "selection",
    "subjects_for": "selection",
}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module 'jmacore.alerts' has no attribute {name!r}")
    return getattr(import_module(f"jmacore.alerts.{_LAZY[name]}"), name)
