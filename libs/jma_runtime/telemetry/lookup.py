"""Finding telegrams, and their journeys, in the streams. The raw stream is the only index."""

import re
from collections.abc import AsyncIterator
from dataclasses import dataclass
from datetime import datetime

import msgspec

from jma_runtime.bus import Bus
from jma_runtime.telemetry import journey
from jma_runtime.telemetry.journey import Step
from jmacore import catalog, subjects
from jmacore import headers as header
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored, get_stored
from jmacore.model import Model

_TELEGRAM_ID = re.compile(r"[0-9a-f]{32}")
_SHORTEST_PREFIX = 4
_FIRST_WINDOW, _WIDEST_WINDOW = 64, 8192


class Received(Model, kw_only=True):
    """A telegram that the receiver accepted."""

    id: str
    code: str
    heading: str | None
    """Head/Title: the title that people are shown."""
    event_id: str | None
    sent_at: datetime | None
    received_at: datetime | None
    source: str | None
    """The source that delivered it first."""
    name: str | None
    """Its URL or file name."""
    drill: bool
    """Its Control/Status is not 通常, so it reaches no view."""
    trace_id: str | None
    subject: str
    sequence: int
    """Its place in the raw stream."""

    @classmethod
    def of(cls, raw: Stored) -> "Received":
        headers = raw.headers
        return cls(
            id=headers.get(header.TELEGRAM_ID, ""),
            code=raw.subject.rpartition(".")[2],
            heading=header.text_of(headers, header.HEADING),
            event_id=header.text_of(headers, header.EVENT_ID),
            sent_at=_time(headers.get(header.SENT_AT)),
            received_at=_time(headers.get(header.RECEIVED_AT)),
            source=headers.get(header.SOURCE),
            name=header.text_of(headers, header.NAME),
            drill=subjects.is_drill(raw.subject),
            trace_id=header.trace_id(headers),
            subject=raw.subject,
            sequence=raw.sequence,
        )


class Traced(Received, kw_only=True):
    journey: list[Step]
    event: msgspec.Raw
    """The typed event; null until a decoder has published it."""


@dataclass(frozen=True, kw_only=True)
class Search:
    text: str | None = None
    """An id or its prefix, part of a file name, an event id or a code."""
    id: str | None = None
    """An id or its prefix."""
    code: str | None = None
    event_id: str | None = None
    since: datetime | None = None
    until: datetime | None = None
    drill: bool | None = None

    def matches(self, found: Received) -> bool:
        sent_at = found.sent_at
        return (
            (self.text is None or _mentions(found, self.text))
            and (self.id is None or found.id.startswith(self.id))
            and (self.code is None or found.code.upper() == self.code.upper())
            and (self.event_id is None or _has_event_id(found, self.event_id))
            and (self.since is None or (sent_at is not None and sent_at >= self.since))
            and (self.until is None or (sent_at is not None and sent_at <= self.until))
            and self.drill in (None, found.drill)
        )


async def search(bus: Bus, query: Search, limit: int, before: int | None = None) -> list[Received]:
    """Newest arrival first, among those before the sequence `before`."""
    if before is None and _TELEGRAM_ID.fullmatch(whole_id := query.id or query.text or ""):
        raw = await _raw_by_mark(bus, whole_id)
        if raw and query.matches(Received.of(raw)):
            return [Received.of(raw)]
    found = []
    async for received in _newest_first(bus, query, before):
        if query.matches(received):
            found.append(received)
            if len(found) == limit:
                break
    return found


async def read_raw(bus: Bus, received: Received) -> bytes | None:
    raw = await get_stored(bus.js, subjects.RAW_STREAM, received.sequence)
    return raw.body if raw else None


async def trace(bus: Bus, received: Received) -> Traced:
    steps = await journey.read_steps(bus, received.id)
    sequences = [step.sequence for step in steps if step.outcome == "decoded" and step.sequence]
    event = await get_stored(bus.js, subjects.EVENT_STREAM, sequences[0]) if sequences else None
    if event and any(step.outcome == "outranked" for step in steps):
        steps = _naming(steps, await _winner(bus, event))
    if received.received_at:
        arrival = Step(
            stage="receiver",
            at=received.received_at,
            outcome="received",
            detail=f"from {received.source}",
            subjects=[received.subject],
            sequence=received.sequence,
        )
        steps.insert(0, arrival)
    return Traced(
        **msgspec.structs.asdict(received),
        journey=sorted(steps, key=lambda step: step.at),
        event=msgspec.Raw(event.body if event else b"null"),
    )


async def _winner(bus: Bus, event: Stored) -> Received | None:
    """The newest telegram of the event's series: of its own code, if there is a later one."""
    own, subject = Received.of(event), event.subject
    if subject.startswith("jma.event.tsunami."):
        # One tsunami's key changes with its list of quakes.
        subject = subject.rpartition(".")[0] + ".*"
    rivals = []
    async with Reader(bus.nats, subjects.EVENT_STREAM, [subject], headers_only=True) as reader:
        async for stored in reader.backlog():
            other, code = Received.of(stored), stored.headers.get(header.CODE, "")
            if (
                other.id != own.id
                and other.sent_at
                and own.sent_at
                and own.sent_at <= other.sent_at
            ):
                rank = (code == event.headers.get(header.CODE), other.sent_at, other.id)
                rivals.append((rank, msgspec.structs.replace(other, code=code)))
    return max(rivals, key=lambda rival: rival[0])[1] if rivals else None


def _naming(steps: list[Step], winner: Received | None) -> list[Step]:
    if winner is None or winner.sent_at is None:
        return steps
    detail = f"{winner.code} {winner.id}, sent at {winner.sent_at.isoformat()}, outranks it"
    return [
        msgspec.structs.replace(step, detail=detail, outranked_by=winner.id)
        if step.outcome == "outranked"
        else step
        for step in steps
    ]


async def _raw_by_mark(bus: Bus, telegram_id: str) -> Stored | None:
    mark = await bus.seen.get(f"telegram.{telegram_id}")
    if not (mark and mark.data):
        return None
    return await get_stored(bus.js, subjects.RAW_STREAM, int(mark.data))


async def _newest_first(bus: Bus, query: Search, before: int | None) -> AsyncIterator[Received]:
    """A stream reads forward only, so this steps back through it in widening windows."""
    state = (await bus.js.stream_info(subjects.RAW_STREAM)).state
    end, width = min(state.last_seq + 1, before or state.last_seq + 1), _FIRST_WINDOW
    code = query.code if query.code and catalog.is_code(query.code) else None
    filters = [subjects.raw(code, drill=drill) for drill in (False, True)] if code else []
    while end > max(state.first_seq, 1):
        start, window = max(state.first_seq, end - width), []
        reader = Reader(bus.nats, subjects.RAW_STREAM, filters, start=start, headers_only=True)
        async with reader:
            async for raw in reader.backlog():
                if raw.sequence >= end:
                    break
                window.append(raw)
        for raw in reversed(window):
            yield Received.of(raw)
        end, width = start, min(width * 4, _WIDEST_WINDOW)


def _mentions(found: Received, text: str) -> bool:
    return (
        (len(text) >= _SHORTEST_PREFIX and found.id.startswith(text.lower()))
        or found.code.upper() == text.upper()
        or _has_event_id(found, text)
        or found.trace_id == text
        or (_file_name(text) or text) in _file_name(found.name or "")
    )


def _file_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1]


def _has_event_id(found: Received, event_id: str) -> bool:
    return found.event_id == event_id or event_id in (found.event_id or "").split()


def _time(text: str | None) -> datetime | None:
    try:
        return datetime.fromisoformat(text or "")
    except ValueError:
        return None
