"""Removing messages before their time, in a way that lets subscribers find out."""

import asyncio
import contextlib
import json
from collections.abc import AsyncGenerator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Self

from nats.js.errors import APIError

from jma_runtime.bus import Bus
from jmacore import subjects
from jmacore.bus.answers import current_info
from jmacore.bus.lookout import SURVEY_LIFE_SECONDS
from jmacore.bus.losses import SHED, TRIMMED, Mark, marks_in
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored

_LONG_AGO = datetime.fromtimestamp(0, UTC)
_BODY_SIZE = "Nats-Msg-Size"
_ALREADY_GONE = (10037, 10043, 10057)
_REQUEST_SECONDS = 5


@dataclass(frozen=True, slots=True)
class Held:
    """A message in a stream, less its content."""

    subject: str
    sequence: int
    size: int
    at: datetime

    @classmethod
    def of(cls, stored: Stored) -> Self:
        headers = stored.headers
        size = int(headers.get(_BODY_SIZE, len(stored.data))) + len(stored.subject)
        size += sum(len(name) + len(value) + 4 for name, value in headers.items())
        try:
            at = datetime.fromisoformat(headers["ce-time"]).astimezone(UTC)
        except (KeyError, ValueError):
            at = _LONG_AGO
        return cls(stored.subject, stored.sequence, size, at)


async def oldest_first(bus: Bus, stream: str, filters: Sequence[str] = ()) -> AsyncGenerator[Held]:
    async with Reader(bus.nats, stream, filters, headers_only=True) as reader:
        async for stored in reader.backlog():
            yield Held.of(stored)


async def outdated_changes(bus: Bus, filters: Sequence[str] = ()) -> AsyncGenerator[Held]:
    """Each change that a later one of its key has replaced, and so never a key's last."""
    latest: dict[str, Held] = {}
    async with contextlib.aclosing(oldest_first(bus, subjects.CHANGE_STREAM, filters)) as changes:
        async for held in changes:
            if earlier := latest.get(held.subject):
                yield earlier
            latest[held.subject] = held


async def remove(bus: Bus, stream: str, chosen: Sequence[Held], prefix: str = SHED) -> None:
    """One by one: a purge cannot pick, and moves the consumers' places."""
    marks = {
        pattern: Mark(held.sequence, held.at)
        for held in sorted(chosen, key=lambda held: held.sequence)
        if (pattern := _type_of(held.subject))
    }
    if await _leave_marks(bus, stream, prefix, marks):
        await asyncio.sleep(5 * SURVEY_LIFE_SECONDS)
    for held in chosen:
        # Not nats-py's call, which has the server overwrite the bytes first.
        request = json.dumps({"seq": held.sequence, "no_erase": True}).encode()
        answer = await bus.nats.request(
            f"$JS.API.STREAM.MSG.DELETE.{stream}", request, _REQUEST_SECONDS
        )
        error = json.loads(answer.data).get("error")
        if error and error.get("err_code") not in _ALREADY_GONE:
            raise APIError(error.get("code"), error.get("description"), error.get("err_code"))
    # A stream's metadata has no compare-and-set, so another replica may have written over these.
    await _leave_marks(bus, stream, prefix, marks)


async def trim_changes(bus: Bus, view: str, before: datetime) -> None:
    """Removes the view's changes that are older than `before`, but never a key's last."""
    stream, filters = subjects.CHANGE_STREAM, [f"jma.change.{view}.>"]
    old: dict[str, list[Held]] = {}
    async with contextlib.aclosing(oldest_first(bus, stream, filters)) as changes:
        async for held in changes:
            if held.at >= before:
                break
            old.setdefault(held.subject, []).append(held)
    counts = (await current_info(bus.js, stream, filters[0])).state.subjects or {} if old else {}
    chosen = []
    for subject, held_ones in old.items():
        has_later = counts.get(subject, 0) > len(held_ones)
        chosen += held_ones if has_later else held_ones[:-1]
    await remove(bus, stream, chosen, TRIMMED)


async def _leave_marks(bus: Bus, stream: str, prefix: str, marks: Mapping[str, Mark]) -> bool:
    if not marks:
        return False
    config = (await current_info(bus.js, stream)).config
    known = marks_in(config.metadata or {}, prefix)
    newer = {
        prefix + pattern: str(mark)
        for pattern, mark in marks.items()
        if pattern not in known or known[pattern] < mark
    }
    if newer:
        await bus.js.update_stream(config.evolve(metadata=(config.metadata or {}) | newer))
    return bool(newer)


def _type_of(subject: str) -> str | None:
    """The pattern for an event's type or a change's view. The library reads nothing else."""
    if subject.startswith("jma.change."):
        return f"jma.change.{subject.split('.')[2]}.>"
    if subject.startswith(("jma.event.", "jma.drill.event.")):
        return subject.rpartition(".")[0] + ".*"
    return None
