"""A place in one store's stream of changes."""

import re
from dataclasses import dataclass

from nats.js import JetStreamContext

from jmacore.bus.answers import current_info
from jmacore.bus.connection import Connection
from jmacore.bus.reader import Reader
from jmacore.errors import PositionError
from jmacore.subjects import CHANGE_STREAM

STORE_ID = "jmabus.store"
"""The key, in the change stream's metadata, of the id that its store was given when created."""

_POSITION = re.compile(r"([0-9a-z]{1,32})\.([0-9]{1,18})")
_ADVICE = "read the view again, and follow from its position"


@dataclass(frozen=True, slots=True)
class ChangePosition:
    store: str
    sequence: int

    def __str__(self) -> str:
        return f"{self.store}.{self.sequence}"

    @classmethod
    def parse(cls, text: str) -> "ChangePosition":
        if not (match := _POSITION.fullmatch(text)):
            raise PositionError(f"this is not a position: {_ADVICE}")
        return cls(match[1], int(match[2]))


async def latest_position(js: JetStreamContext) -> ChangePosition:
    info = await current_info(js, CHANGE_STREAM)
    return ChangePosition((info.config.metadata or {}).get(STORE_ID, ""), info.state.last_seq)


async def check_resumable(
    nats: Connection, position: ChangePosition, name: str | None = None
) -> None:
    """Raises PositionError unless this store still holds every change after `position`."""
    latest = await latest_position(nats.jetstream())
    if position.store != latest.store or position.sequence > latest.sequence:
        raise PositionError(f"this position is from another store: {_ADVICE}")
    if position.sequence < latest.sequence:
        async with Reader(nats, CHANGE_STREAM, start=position.sequence + 1, name=name) as reader:
            if reader.pending < reader.end - position.sequence:
                raise too_old()


def too_old() -> PositionError:
    return PositionError(f"this position is too old, and some changes after it are gone: {_ADVICE}")
