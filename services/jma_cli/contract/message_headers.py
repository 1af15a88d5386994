"""The headers of each sort of message, as JSON Schema."""

from jma_runtime.pipeline import lineage
from jmacore import headers as header
from jmacore.schema import Schema

_DESCRIPTIONS = {
    "ce-specversion": "CloudEvents in binary mode: `1.0`.",
    "ce-id": "The same as Nats-Msg-Id, less any `.untyped`.",
    "ce-source": "`/jmabus/<stage>/<source>`.",
    "ce-type": "The subject, less `drill` and its keys: `jma.event.tsunami.warning`.",
    "ce-time": "When this message was made, in RFC 3339.",
    "ce-datacontenttype": "The body's media type, once any Content-Encoding is undone.",
    "content-type": "The same as ce-datacontenttype.",
    header.TRACEPARENT: "W3C trace context. One telegram has one trace.",
    header.MESSAGE_ID: "The telegram id on raw messages and events; `<view>.<key>.<revision>` on "
    "changes. `.untyped` follows the id of a telegram of no known type. A plain subscriber may "
    "hear one id twice.",
    header.SOURCE: "The source that delivered the telegram first.",
    header.CONTENT_ENCODING: "`gzip`, when the body would not otherwise fit in a message.",
    header.TELEGRAM_ID: "32 hex digits. On a change, the telegram that caused it, if one did.",
    header.CODE: "JMA's data type code, such as `VTSE41`.",
    header.EVENT_ID: "JMA's EventID, percent-encoded.",
    header.SENT_AT: "Control/DateTime, in RFC 3339.",
    header.RECEIVED_AT: "When the receiver took the telegram, in RFC 3339.",
    header.BACKFILL: "Present when the telegram was fetched to fill a gap, and may be old.",
    header.NAME: "The telegram's URL or file name, percent-encoded.",
    header.HEADING: "Head/Title, percent-encoded.",
    header.CAUSE: "Why the stage gave up, percent-encoded.",
    header.ORIGINAL_SUBJECT: "The subject that the message was taken from.",
    lineage.HEADER: "The key's earlier changes that had alerts, for CAP. Its form may change.",
}
_ALWAYS = [
    "ce-specversion",
    "ce-id",
    "ce-source",
    "ce-type",
    "ce-time",
    "content-type",
    header.TRACEPARENT,
    header.MESSAGE_ID,
    header.SOURCE,
]
# On every new message, but a store may still hold messages from before it was added.
_ADDED = ["ce-datacontenttype"]
_IDENTITY = [header.TELEGRAM_ID, header.CODE, header.SENT_AT]
_PASSAGE = [header.EVENT_ID, header.RECEIVED_AT, header.BACKFILL, header.CONTENT_ENCODING]


def _headers(required: list[str], optional: list[str]) -> Schema:
    return {
        "type": "object",
        "properties": {
            name: {"type": "string", "description": _DESCRIPTIONS[name]}
            for name in (*_ALWAYS, *_ADDED, *required, *optional)
        },
        "required": [*_ALWAYS, *required],
    }


HEADERS = {
    "RawHeaders": _headers(_IDENTITY, [*_PASSAGE, header.NAME, header.HEADING]),
    "EventHeaders": _headers(_IDENTITY, _PASSAGE),
    "ChangeHeaders": _headers([], [*_IDENTITY, *_PASSAGE, lineage.HEADER]),
    "DeadHeaders": _headers(
        [header.CAUSE], [*_IDENTITY, *_PASSAGE, header.NAME, header.ORIGINAL_SUBJECT]
    ),
    "HeartbeatHeaders": _headers([], []),
}
