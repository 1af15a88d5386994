"""The JSON bodies on the bus, by the names that `jmabus schema` takes."""

from typing import Any

from jmacore.events import EVENT_TYPES, event_class
from jmacore.heartbeat import Heartbeat
from jmacore.schema import DIALECT, Schema, json_schema, schema_components
from jmacore.trust import Account
from jmacore.union import AnyEvent
from jmacore.views import VIEW_NAMES, Change, state_class


def change_type(view: str) -> Any:
    change: Any = Change
    return change[state_class(view)]


def payload_types() -> dict[str, Any]:
    return {
        **{event_type: event_class(event_type) for event_type in EVENT_TYPES},
        **{f"change.{view}": change_type(view) for view in VIEW_NAMES},
        "heartbeat": Heartbeat,
        "standing": Account,
    }


def events_schema() -> Schema:
    about = {"title": "AnyEvent", "description": "One JMA telegram, decoded. `type` tells which."}
    return {"$schema": DIALECT, **about, **json_schema(AnyEvent)}


def changes_schema() -> Schema:
    refs, definitions = schema_components(map(change_type, VIEW_NAMES), "#/$defs/{name}")
    return {
        "$schema": DIALECT,
        "title": "AnyChange",
        "description": "A change to one entry of a view. `view` tells which.",
        "anyOf": [
            {"properties": {"view": {"const": view}}, **ref}
            for view, ref in zip(VIEW_NAMES, refs, strict=True)
        ],
        "$defs": definitions,
    }
