"""What a stream no longer holds, read from its information alone, which any subscriber may ask for.

Age takes a stream's oldest messages, and its first sequence shows that. Shedding takes them from
the middle, so it first leaves a mark in the stream's metadata: the newest that went, of each type.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, Self

import msgspec
from nats.aio.client import Client as Nats
from nats.js.errors import NotFoundError

from jmacore.bus.answers import current_answer
from jmacore.errors import PositionError

SHED = "jmabus.shed."
"""Before a subject pattern, the key of its mark."""
TRIMMED = "jmabus.trimmed."
"""The same for changes that passed the retention, which also go from the middle."""

Cause = Literal["retention", "shed", "purged"]

_MARKED: dict[str, Cause] = {SHED: "shed", TRIMMED: "retention"}
_SURVEY_SECONDS = 1


@dataclass(frozen=True, slots=True)
class Missed:
    """Messages left the stream before this subscriber read them, and some may have been its own."""

    stream: str
    cause: Cause
    """They passed the store's retention, went early to make room, or were removed by hand."""
    since: datetime
    """The subscriber lacks nothing that was stored before this."""
    until: datetime
    """Nor anything that was stored after this."""

    def __str__(self) -> str:
        why = {
            "retention": "passed the retention",
            "shed": "were removed to make room",
            "purged": "were purged",
        }[self.cause]
        return (
            f"messages stored in {self.stream} between {self.since:%Y-%m-%d %H:%M:%S} and "
            f"{self.until:%Y-%m-%d %H:%M:%S} UTC {why} before this subscriber read them: "
            "read the views for what is in force, and the archive for the telegrams"
        )


class MissedError(PositionError):
    """Raised once for each loss, if asked for. The subscription may be looped over again."""

    def __init__(self, missed: Missed) -> None:
        super().__init__(str(missed))
        self.missed = missed


@dataclass(frozen=True, slots=True, order=True)
class Mark:
    """A place in a stream, by sequence and by the server's clock."""

    sequence: int
    at: datetime

    def __str__(self) -> str:
        return f"{self.sequence} {self.at.isoformat()}"

    @classmethod
    def parse(cls, text: str) -> Self | None:
        sequence, _, time = text.partition(" ")
        try:
            return cls(int(sequence), datetime.fromisoformat(time))
        except ValueError:
            return None


def marks_in(metadata: Mapping[str, str], prefix: str) -> dict[str, Mark]:
    return {
        key.removeprefix(prefix): mark
        for key, text in metadata.items()
        if key.startswith(prefix) and (mark := Mark.parse(text))
    }


class _Config(msgspec.Struct):
    name: str
    max_age: int = 0
    metadata: dict[str, str] = {}


class _State(msgspec.Struct):
    messages: int
    first_seq: int
    first_ts: datetime
    last_seq: int


class Survey(msgspec.Struct):
    """A stream at one moment. nats-py's own class leaves out the times."""

    config: _Config
    state: _State
    created: datetime
    ts: datetime

    @classmethod
    async def take(cls, nats: Nats, stream: str) -> Self:
        answer = await current_answer(nats, stream, _SURVEY_SECONDS)
        try:
            return msgspec.json.decode(answer, type=cls)
        except msgspec.DecodeError as error:
            raise NotFoundError(description=answer.decode(errors="replace")) from error

    @property
    def end(self) -> Mark:
        return Mark(self.state.last_seq, self.ts)

    def lost_after(self, place: Mark, filters: Iterable[str]) -> list[tuple[int, Missed]]:
        """Each loss that may touch a reader at `place`, with the last sequence that it took."""
        name, since = self.config.name, max(place.at, self.created)
        marks = [
            (cause, pattern, mark)
            for prefix, cause in _MARKED.items()
            for pattern, mark in marks_in(self.config.metadata, prefix).items()
        ]
        losses = [
            (mark.sequence, Missed(name, cause, min(since, mark.at), mark.at))
            for cause, pattern, mark in marks
            if any(_overlap(pattern, each) for each in filters)
        ]
        front = self.state.first_seq - 1
        until = self.state.first_ts if self.state.messages else self.ts
        kept_from = self.ts - timedelta(microseconds=self.config.max_age // 1000)
        if self.config.max_age and since < kept_from:
            losses.append((front, Missed(name, "retention", since, kept_from)))
        elif all(mark.sequence < front for _, _, mark in marks):
            losses.append((front, Missed(name, "purged", min(since, until), until)))
        return [(last, missed) for last, missed in losses if last > place.sequence]

    def lost_since(self, since: datetime, filters: Iterable[str]) -> list[tuple[int, Missed]]:
        """The same for a reader that starts at a time, whose sequence is not known."""
        return [
            (last, missed)
            for last, missed in self.lost_after(Mark(0, since), filters)
            # Of a purge, only that it was after the stream's creation is known.
            if since <= (self.created if missed.cause == "purged" else missed.until)
        ]


def _overlap(one: str, other: str) -> bool:
    """Whether some subject matches both patterns."""
    ours, theirs = one.split("."), other.split(".")
    for mine, yours in zip(ours, theirs, strict=False):
        if ">" in (mine, yours):
            return True
        if mine != yours and "*" not in (mine, yours):
            return False
    return len(ours) == len(theirs)
