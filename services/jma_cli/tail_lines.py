"""A message of the bus as one line: in columns for people, or as JSON."""

import base64
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import msgspec
from nats.aio.msg import Msg

from jma_render.severity import style_of
from jma_render.summary_line import summarize
from jma_render.terminal import DRILL_STYLE, one_line, pad, paint
from jmacore import headers as header
from jmacore import subjects
from jmacore.alerts.severity import Severity, gravest, of_class
from jmacore.bus.lenient import read_change_leniently, read_event_leniently
from jmacore.errors import JmaError
from jmacore.heartbeat import Heartbeat
from jmacore.jst import JST
from jmacore.state import Difference
from jmacore.views import Change

_TOPIC_COLUMNS = 24
_DIFFERENCES_SHOWN = 3


@dataclass(frozen=True, slots=True)
class Heard:
    subject: str
    headers: dict[str, str]
    body: bytes
    at: datetime

    @classmethod
    def of(cls, message: Msg) -> "Heard":
        headers, body = dict(message.headers or {}), message.data
        try:
            body = header.unpack_body(body, headers)
            headers.pop(header.CONTENT_ENCODING, None)
        except JmaError:
            pass  # A dead letter may be one for this very reason: it is shown as it is.
        return cls(message.subject, headers, body, datetime.now(JST))

    @property
    def is_drill(self) -> bool:
        return subjects.is_drill(self.subject)

    @property
    def stage(self) -> str:
        return self.subject.removeprefix("jma.").removeprefix("drill.").partition(".")[0]


def as_json(heard: Heard) -> bytes:
    """`data` is the body's JSON, or else its text. Other bytes go in `data_base64`."""
    line: dict[str, object] = {
        "subject": heard.subject,
        "drill": heard.is_drill,
        "headers": heard.headers,
    }
    try:
        line["data"] = heard.body.decode()
        line["data"] = msgspec.Raw(msgspec.json.format(heard.body, indent=-1))
    except UnicodeDecodeError:
        line["data_base64"] = base64.b64encode(heard.body).decode()
    except (msgspec.DecodeError, RecursionError):
        pass
    return msgspec.json.encode(line)


def for_people(heard: Heard, color: bool) -> str:
    try:
        topic, style, text = _describe(heard)
    except (msgspec.DecodeError, UnicodeDecodeError):
        topic, style, text = heard.subject, None, f"{len(heard.body):,} bytes, not readable"
    drill = paint("DRILL", DRILL_STYLE, color) + " " if heard.is_drill else ""
    columns = (
        paint(f"{heard.at:%H:%M:%S}", "dim", color),
        pad(one_line(heard.stage), len("heartbeat")),
        pad(one_line(heard.headers.get(header.CODE, "")), len("VTSE41")),
        pad(one_line(topic), _TOPIC_COLUMNS),
        drill + paint(one_line(text), None if heard.is_drill else style, color),
    )
    return "  ".join(columns).rstrip()


def _describe(heard: Heard) -> tuple[str, str | None, str]:
    """What the message is about, its color, and what it says."""
    last, size = heard.subject.rpartition(".")[2], f"{len(heard.body):,} bytes"
    name = header.text_of(heard.headers, header.NAME)
    match heard.stage:
        case "event":
            event = read_event_leniently(heard.body)
            severity, text = summarize(event)
            return event.type, style_of(severity), text
        case "change":
            change = read_change_leniently(heard.body)
            style = style_of(_severity(change))
            return f"{change.view} {change.key}", style, _changed(change)
        case "raw":
            return header.text_of(heard.headers, header.SOURCE) or "", None, _words(size, name)
        case "dead":
            return last, "bold red", _words(name, header.text_of(heard.headers, header.CAUSE))
        case "heartbeat":
            beat = msgspec.json.decode(heard.body, type=Heartbeat)
            if beat.healthy:
                return beat.source, "green", _words("healthy", *beat.domains)
            return beat.source, "bold red", _words("unhealthy", beat.detail)
    return heard.subject, None, size


def _words(*parts: str | None) -> str:
    return " ".join(filter(None, parts))


def _severity(change: Change[Any]) -> Severity | None:
    """Its gravest alert's; in a message from before alerts, the class that a part has taken."""
    if change.alerts:
        return gravest(alert.severity for alert in change.alerts)
    return gravest(of_class(each.after or "") for each in change.changes)


def _changed(change: Change[Any]) -> str:
    state = change.state
    place = getattr(state, "area", None) or getattr(state, "hypocenter", None) or state
    told = [_difference(each) for each in change.changes[:_DIFFERENCES_SHOWN]]
    if more := change.changes[_DIFFERENCES_SHOWN:]:
        told.append(f"and {len(more)} more")
    return _words(getattr(place, "name", None), ", ".join(told))


def _difference(difference: Difference) -> str:
    before, after = difference.before, difference.after
    classes = f"{before} -> {after}" if before and after and before != after else after
    return _words(difference.action, difference.name or difference.what, classes and f"({classes})")
