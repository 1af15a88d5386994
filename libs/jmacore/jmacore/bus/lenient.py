"""Reading a message whose shape is newer than this library, so that it still gets through."""

from typing import Any

import msgspec

from jmacore.bus.connection import log
from jmacore.event import Event
from jmacore.events import read_event, read_unknown_event
from jmacore.views import Change, read_change


def read_event_leniently(data: bytes) -> Event:
    try:
        return read_event(data)
    except msgspec.ValidationError as error:
        event = read_unknown_event(data)
        log.warning("a %s is given as an UnknownEvent (%s): upgrade jmacore", event.type, error)
        return event


def read_change_leniently(data: bytes) -> Change[Any]:
    try:
        return read_change(data)
    except msgspec.ValidationError as error:
        change = msgspec.json.decode(data, type=Change[Any])
        log.warning("a state of %s is given as a dict (%s): upgrade jmacore", change.view, error)
        return change
