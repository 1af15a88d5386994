"""Typed events from the Japan Meteorological Agency's XML telegrams."""

from importlib import import_module
from typing import TYPE_CHECKING

from jmacore.decoding import decode
from jmacore.errors import BusError, JmaError, NotATelegramError, PositionError
from jmacore.event import Event

if TYPE_CHECKING:
    from jmacore.alerts import Alert, AlertChange, Severity
    from jmacore.bus.client import Client, connect
    from jmacore.bus.losses import Missed, MissedError
    from jmacore.bus.subscription import Snapshot
    from jmacore.events import UnknownEvent, read_event
    from jmacore.union import AnyEvent
    from jmacore.views import Change, read_change

__all__ = [
    "Alert",
    "AlertChange",
    "AnyEvent",
    "BusError",
    "Change",
    "Client",
    "Event",
    "JmaError",
    "Missed",
    "MissedError",
    "NotATelegramError",
    "PositionError",
    "Severity",
    "Snapshot",
    "UnknownEvent",
    "connect",
    "decode",
    "read_change",
    "read_event",
]

# Loaded on first use, so that decoding a file does not pay for the NATS client.
_LAZY = {
    "Alert": "alerts",
    "AlertChange": "alerts",
    "Severity": "alerts",
    "Missed": "bus.losses",
    "MissedError": "bus.losses",
    "Client": "bus.client",
    "connect": "bus.client",
    "Snapshot": "bus.subscription",
    "UnknownEvent": "events",
    "read_event": "events",
    "AnyEvent": "union",
    "Change": "views",
    "read_change": "views",
}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module 'jmacore' has no attribute {name!r}")
    return getattr(import_module(f"jmacore.{_LAZY[name]}"), name)
