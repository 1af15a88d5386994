"""The AsyncAPI 3 document for the bus's subjects."""

import re
from collections.abc import Callable, Iterator
from importlib.metadata import version
from typing import NamedTuple

from jma_cli.contract.message_headers import HEADERS
from jma_cli.contract.payloads import payload_types
from jmacore import subjects
from jmacore.events import EVENT_TYPES
from jmacore.schema import Schema, schema_components
from jmacore.views import VIEW_NAMES

_DESCRIPTION = (
    "The Japan Meteorological Agency's XML telegrams as typed events and changes of state "
    "(出典：気象庁). Operations are told from jmabus's side: it sends, and you subscribe. Fields, "
    "enum values, event types and views may be added; none is removed or retyped."
)
_PARAMETERS = {
    "code": "JMA's data type code, such as `VTSE41`, or `UNKNOWN`.",
    "key": "What the event is about: the code of a forecast area, coast, volcano, river or sea "
    "area, the first event id, or the TC number; else `all`. One ASCII token.",
    "entry": "The entry's key, as one ASCII token.",
    "prefecture": "The prefecture's two digits.",
    "area": "The municipality's seven digits.",
    "stage": "The stage that gave up, such as `receiver`, `decoder` or `projector`.",
    "domain": "A domain that feeds a view, such as `tsunami` or `weather`.",
    "source": "The source's name.",
}
_DRILL = "A drill or a test: never act on it. "


class _Channel(NamedTuple):
    address: str
    message: str
    stream: str | None
    summary: str

    @property
    def id(self) -> str:
        return re.sub(r"\.\{\w+\}", "", self.address).removeprefix("jma.")


def asyncapi(locate: Callable[[str], str] | None = None) -> Schema:
    """`locate` gives the file with a payload's schema. Without it the document stands alone."""
    types = payload_types()
    definitions: dict[str, Schema] = {}
    if locate:
        payloads = {name: {"$ref": locate(name)} for name in types}
    else:
        refs, definitions = schema_components(types.values(), "#/components/schemas/{name}")
        payloads = dict(zip(types, refs, strict=True))
    channels = list(_channels())
    return {
        "asyncapi": "3.0.0",
        "info": {"title": "jmabus", "version": version("jmabus"), "description": _DESCRIPTION},
        "servers": {
            "bus": {
                "host": "{host}:{port}",
                "protocol": "nats",
                "variables": {"host": {"default": "localhost"}, "port": {"default": "4222"}},
            }
        },
        "defaultContentType": "application/json",
        "channels": {channel.id: _describe(channel) for channel in channels},
        "operations": {
            f"send.{channel.id}": {"action": "send", "channel": _ref(f"channels/{channel.id}")}
            for channel in channels
        },
        "components": {
            "parameters": {name: {"description": text} for name, text in _PARAMETERS.items()},
            "messages": _messages(payloads),
            "schemas": HEADERS | definitions,
        },
    }


def _channels() -> Iterator[_Channel]:
    for drill in (False, True):
        root, note = subjects.root(drill=drill), _DRILL if drill else ""
        summary = f"{note}The XML in UTF-8, as JMA wrote it."
        yield _Channel(f"{root}.raw.{{code}}", "raw", subjects.RAW_STREAM, summary)
        for name in EVENT_TYPES:
            summary = f"{note}One event for each telegram."
            yield _Channel(f"{root}.event.{name}.{{key}}", name, subjects.EVENT_STREAM, summary)
    for view in VIEW_NAMES:
        address = f"jma.change.{view}." + (
            "{prefecture}.{area}" if view == "warnings" else "{entry}"
        )
        summary = "An entry's whole new state. A key's revisions arrive in order."
        yield _Channel(address, f"change.{view}", subjects.CHANGE_STREAM, summary)
    summary = "What a stage could not handle: the original bytes, with the cause in a header."
    yield _Channel(subjects.dead("{stage}"), "dead", subjects.DEAD_STREAM, summary)
    summary = "A source's health, every few seconds. Core NATS: no stream keeps it."
    yield _Channel("jma.heartbeat.{source}", "heartbeat", None, summary)
    summary = "How far a domain's views can be trusted, every 2 seconds or sooner. Core NATS."
    yield _Channel("jmabus.standing.{domain}", "standing", None, summary)


def _describe(channel: _Channel) -> Schema:
    names = re.findall(r"\{(\w+)\}", channel.address)
    return {
        "address": channel.address,
        "summary": channel.summary,
        "parameters": {name: _ref(f"components/parameters/{name}") for name in names},
        "messages": {channel.message: _ref(f"components/messages/{channel.message}")},
    } | ({"x-jetstream-stream": channel.stream} if channel.stream else {})


def _messages(payloads: dict[str, Schema]) -> dict[str, Schema]:
    messages = {
        "raw": _message("raw", {"type": "string"}) | {"contentType": "application/xml"},
        "dead": _message("dead", {"type": "string", "format": "binary"})
        | {"contentType": "application/octet-stream"},
    }
    return messages | {name: _message(name, payload) for name, payload in payloads.items()}


def _message(name: str, payload: Schema) -> Schema:
    sort = "event" if name in EVENT_TYPES else name.partition(".")[0]
    sort = "heartbeat" if sort == "standing" else sort
    headers = _ref(f"components/schemas/{sort.title()}Headers")
    return {"name": name, "headers": headers, "payload": payload}


def _ref(path: str) -> Schema:
    return {"$ref": f"#/{path}"}
