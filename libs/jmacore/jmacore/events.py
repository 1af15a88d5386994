"""Every event type by name, and events read back from JSON."""

import re
from functools import cache

import msgspec

from jmacore import catalog
from jmacore.decoding import decoder_for
from jmacore.event import Event
from jmacore.model import descendants

EVENT_TYPES = tuple(sorted({f.event_type for f in catalog.FAMILIES} | {catalog.UNKNOWN_TYPE}))


class UnknownEvent(Event, tag="unknown", kw_only=True):
    """An event newer than this library: its envelope, and the whole of it as JSON."""

    type_name: str
    json: bytes

    @property
    def type(self) -> str:
        return self.type_name


class _Tag(msgspec.Struct):
    type: str


_read_tag = msgspec.json.Decoder(_Tag).decode
_LEADING_TAG = re.compile(rb'\{"type":"([a-z0-9.-]+)"')


@cache
def event_class(event_type: str) -> type[Event]:
    """The struct for a type such as `tsunami.warning`."""
    decoder_for(event_type)
    return next(cls for cls in descendants(Event) if cls.__struct_config__.tag == event_type)


def read_event(data: bytes) -> Event:
    """The event in a message's body. A type that this library lacks gives an UnknownEvent.

    Raises msgspec.DecodeError for what is no event.
    """
    # jmabus writes the type first, which spares a pass over the whole event.
    leading = _LEADING_TAG.match(data)
    event_type = leading[1].decode() if leading else _read_tag(data).type
    if event_type in EVENT_TYPES:
        return _json_decoder(event_type).decode(data)
    return read_unknown_event(data)


def read_unknown_event(data: bytes) -> UnknownEvent:
    fields = msgspec.json.decode(data, type=dict[str, msgspec.Raw])
    known = {
        field.name: msgspec.json.decode(fields.get(field.name, b"null"), type=field.type)
        for field in msgspec.structs.fields(Event)
    }
    return UnknownEvent(**known, type_name=_read_tag(data).type, json=data)


@cache
def _json_decoder(event_type: str) -> msgspec.json.Decoder[Event]:
    return msgspec.json.Decoder(event_class(event_type))
