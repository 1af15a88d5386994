"""The CAP message for a change to a view, from the change stream, which outlasts the telegrams."""

from collections import deque
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from jma_api.cap.telegrams import MOST_REFERENCES
from jma_render.cap import Reference
from jma_render.cap.entries import VIEWS, Revision, entry_alert
from jma_render.cap.message import Alert
from jma_runtime.bus import Bus
from jmacore import headers as header
from jmacore.bus.position import ChangePosition
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored, get_stored
from jmacore.subjects import CHANGE_STREAM
from jmacore.views import read_change


class Found(NamedTuple):
    alert: Alert
    view: str
    successor: str | None
    """The identifier of the next message for the same entry."""


def reference(bus: Bus, sequence: int, time: str) -> Reference:
    return Reference(str(ChangePosition(bus.store_id, sequence)), datetime.fromisoformat(time))


async def find_alert(bus: Bus, position: ChangePosition) -> Found | None:
    if position.store != bus.store_id or not position.sequence:
        return None
    stored = await get_stored(bus.js, CHANGE_STREAM, position.sequence)
    if stored is None or (view := stored.subject.split(".")[2]) not in VIEWS:
        return None
    earlier: deque[Stored] = deque(maxlen=MOST_REFERENCES)
    successor = None
    async with Reader(bus.nats, CHANGE_STREAM, [stored.subject]) as reader:
        async for each in reader.backlog():
            if each.sequence > stored.sequence:
                successor = str(ChangePosition(bus.store_id, each.sequence))
                break
            if each.sequence < stored.sequence:
                earlier.append(each)
    alert = entry_alert(_revision(bus, stored), [_revision(bus, each) for each in earlier])
    if alert is None:
        return None
    return Found(replace(alert, replay=bus.meta.mode == "replay"), view, successor)


def _revision(bus: Bus, stored: Stored) -> Revision:
    sent_at = stored.headers.get(header.SENT_AT)
    return Revision(
        reference(bus, stored.sequence, stored.headers["ce-time"]),
        read_change(stored.body),
        datetime.fromisoformat(sent_at) if sent_at else None,
    )
