"""The notes that stages leave on a telegram, so that it can be traced with no tracing backend."""

import contextlib
from datetime import UTC, datetime

import msgspec

from jma_runtime.bus import Bus
from jma_runtime.store.streams import JOURNEY_STREAM
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.reader import Reader
from jmacore.model import Model
from jmacore.subjects import token


class Step(Model, kw_only=True):
    """What one stage did with a telegram."""

    stage: str
    at: datetime
    outcome: str
    """`received`, `duplicate`, `archived`, `decoded`, `changed`, `unchanged`, `outranked`, `drill`,
    `future`, `gap`, `no-view` or `dead-letter`."""
    detail: str | None = None
    view: str | None = None
    subjects: list[str] = []  # noqa: RUF012
    """What the stage published. For a projector, one for each entry that changed."""
    sequence: int | None = None
    """Where in its stream the stage's message is."""
    outranked_by: str | None = None
    """The id of the telegram that won, while the event stream still has it."""


def step(
    stage: str,
    outcome: str,
    detail: str | None = None,
    *,
    view: str | None = None,
    subjects: list[str] | None = None,
    sequence: int | None = None,
) -> Step:
    return Step(
        stage=stage,
        at=datetime.now(UTC),
        outcome=outcome,
        detail=detail,
        view=view,
        subjects=subjects or [],
        sequence=sequence,
    )


async def note(bus: Bus, telegram_id: str, *steps: Step) -> None:
    """Not acknowledged: a note must never hold up a warning."""
    with contextlib.suppress(*PASSING_FAULTS):
        await bus.nats.publish(_subject(telegram_id), msgspec.json.encode(steps))


async def read_steps(bus: Bus, telegram_id: str) -> list[Step]:
    async with Reader(bus.nats, JOURNEY_STREAM, [_subject(telegram_id)]) as reader:
        notes = [stored.data async for stored in reader.backlog()]
    return [each for data in notes for each in msgspec.json.decode(data, type=list[Step])]


def _subject(telegram_id: str) -> str:
    return f"jmabus.journey.{token(telegram_id)}"
