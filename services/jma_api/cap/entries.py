"""The CAP messages for a change to a view. The change stream outlasts the telegrams."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import msgspec

from jma_api.cap.revisions import Revision
from jma_api.context import Context
from jma_render.cap import Reference
from jma_render.cap.alerts import infos_of, place_of
from jma_render.cap.info import ALL_CLEAR, OVER, SUPERSEDED, Info, category_of, ended, gathered
from jma_render.cap.message import CANCELED, Alert, AlertType
from jma_runtime.bus import Bus
from jma_runtime.pipeline.lineage import REMEMBERED_SECONDS, Ended
from jmacore.bus.position import ChangePosition
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored, get_stored
from jmacore.elements.areas import Area
from jmacore.errors import JmaError
from jmacore.state import Action
from jmacore.subjects import CHANGE_STREAM
from jmacore.views import read_change

DELISTED = ".delisted"
"""After a position: the message that ends the change's references, and says no more."""

_NO_ALL_CLEAR = (
    "先の情報は、この配信の対象から外れました。解除ではありません。 "
    "No all-clear: an alert stands at a lower grade, for other places, or under another message."
)


class Found(NamedTuple):
    revision: Revision
    successor: str | None = None
    """The identifier of the next message for the same entry."""


def reference_to(bus: Bus, revision: Revision, *, delisted: bool = False) -> Reference:
    position = ChangePosition(bus.store_id, revision.sequence)
    return Reference(f"{position}{DELISTED if delisted else ''}", revision.sent)


def blocks_of(revision: Revision, *, delisted: bool = False) -> list[Info]:
    if revision.alerts and not delisted:
        return infos_of(revision.alerts, revision.state)
    if _is_canceled(revision) and not delisted:
        return []
    infos = infos_of(revision.alerts, revision.state) or list(_endings(revision))
    if delisted:
        infos = [replace(ended(info, SUPERSEDED), event="掲載終了") for info in infos]
    # So that software which keeps whatever it is sent does not keep an ending for ever.
    expires = revision.sent + timedelta(seconds=REMEMBERED_SECONDS)
    return gathered(replace(info, expires=expires) for info in infos)


def message_of(replica: Context, revision: Revision, *, delisted: bool = False) -> Alert:
    bus = replica.bus
    references = [
        Reference(str(ChangePosition(bus.store_id, sequence)), datetime.fromtimestamp(made, UTC))
        for sequence, made in revision.lineage.replaced
    ]
    type_: AlertType = "Update" if references else "Alert"
    notes = [_NO_ALL_CLEAR] if delisted else []
    if _is_canceled(revision) and not delisted:
        type_, notes = "Cancel", [CANCELED]
    return Alert(
        identifier=reference_to(bus, revision, delisted=delisted).identifier,
        sender=replica.cap_sender,
        sent=revision.sent,
        type=type_,
        replay=replica.mode == "replay",
        notes=notes,
        references=references,
        infos=blocks_of(revision, delisted=delisted),
        effective=revision.effective,
        description=_NO_ALL_CLEAR if delisted else None,
    )


async def find_revision(replica: Context, position: ChangePosition) -> Found | None:
    bus, feed = replica.bus, replica.feed
    if position.store != bus.store_id or not position.sequence:
        return None
    # From memory, so that what the index lists can be fetched while NATS is away.
    if feed.loaded and (latest := feed.latest.at(position.sequence)):
        return Found(latest)
    stored = await get_stored(bus.js, CHANGE_STREAM, position.sequence)
    if stored is None or (revision := _read(stored)) is None:
        return None
    start = stored.sequence + 1
    async with Reader(bus.nats, CHANGE_STREAM, [stored.subject], start=start) as reader:
        async for later in reader.backlog():
            if _read(later):
                return Found(revision, str(ChangePosition(bus.store_id, later.sequence)))
    return Found(revision)


def _read(stored: Stored) -> Revision | None:
    try:
        return Revision.of(stored, read_change(stored.body))
    except (msgspec.DecodeError, JmaError):
        return None


def _is_canceled(revision: Revision) -> bool:
    return {each.action for each in revision.lineage.ended} == {Action.CANCELED}


def _endings(revision: Revision) -> Iterator[Info]:
    unnamed = Ended(Action.EXPIRED, "", "", "掲載終了", ())
    for each in revision.lineage.ended or [unnamed]:
        places = (place_of(revision.view, revision.key, Area(*area)) for area in each.areas)
        info = Info(
            category=category_of(each.hazard), event=each.name, grade=OVER, places=tuple(places)
        )
        yield ended(info, ALL_CLEAR if each.action is Action.LIFTED else OVER)
