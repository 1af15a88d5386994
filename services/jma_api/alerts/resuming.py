"""What a client has missed since a position: its list is rewound, and the changes are replayed."""

from collections.abc import Iterable, Mapping
from datetime import datetime

import msgspec

from jma_api.alerts.live import Step
from jma_api.context import Context
from jmacore.alerts import AlertSelection, AlertTracker
from jmacore.alerts.index import EntryKey
from jmacore.bus.lenient import read_change_leniently
from jmacore.bus.position import too_old
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored, get_stored
from jmacore.errors import JmaError
from jmacore.state import State
from jmacore.subjects import CHANGE_STREAM
from jmacore.views import Change

_MOST_FILTERS = 100
_MOST_MISSED_BYTES = 2**25


async def missed_since(
    replica: Context, selection: AlertSelection, after: int, now: datetime
) -> list[Step]:
    """The steps from the list at `after` to the list at the moment of the call.

    Raises PositionError when the list as it was cannot be worked out.
    """
    end = replica.feed.position.sequence
    index = replica.mirror.alerts.at(now).copy()
    held = {view.view: dict(replica.mirror.stored(view)) for view in selection.views}
    missed = await _messages(replica, selection, after, end)
    then = min(now, await _time_at(replica, after) or now)
    earlier = await _last_before(replica, selection, {each.subject for each in missed}, after)
    changes = [(each.sequence, _read(each)) for each in missed]

    for view, key in _lapsed(index.lapses(), held, then):
        index.put(view, key, held[view][key], then)
    rewound = set()
    for stored, (_, change) in zip(missed, changes, strict=True):
        if stored.subject in rewound:
            continue
        rewound.add(stored.subject)
        if before := earlier.get(stored.subject):
            index.apply(_read(before), then)
        elif change.revision > 1:
            raise too_old()
        else:
            index.put(change.view, change.key, None, then)

    tracker = AlertTracker(selection, index)
    steps = [Step.of(sequence, tracker.apply(change, then)) for sequence, change in changes]
    steps.append(Step.of(end, tracker.advance(now)))
    return [step for step in steps if step.changes]


def _lapsed(
    lapses: Mapping[EntryKey, datetime], held: Mapping[str, Mapping[str, State]], then: datetime
) -> Iterable[EntryKey]:
    """The entries with an alert that has since ended by itself, which no message may have told."""
    return [
        (view, key)
        for (view, key), time in lapses.items()
        if time > then and key in held.get(view, ())
    ]


async def _time_at(replica: Context, sequence: int) -> datetime | None:
    """The client had its list at this time or later."""
    if known := replica.mirror.alerts.time_at(sequence):
        return known
    stored = await get_stored(replica.bus.js, CHANGE_STREAM, sequence) if sequence else None
    made = stored and stored.headers.get("ce-time")
    return datetime.fromisoformat(made) if made else None


async def _messages(
    replica: Context, selection: AlertSelection, after: int, end: int
) -> list[Stored]:
    views = {view.view for view in selection.views}
    recent = replica.feed.frames_after(after)
    if recent is not None and not any(frame.view in views for frame in recent):
        return []
    missed, size = [], 0
    reader = Reader(replica.bus.nats, CHANGE_STREAM, selection.subjects, start=after + 1)
    async with reader:
        async for stored in reader.backlog():
            if stored.sequence > end:
                break
            missed.append(stored)
            # Reading the list again is then far cheaper, for the client and for the replica.
            if (size := size + len(stored.body)) > _MOST_MISSED_BYTES:
                raise too_old()
    return missed


async def _last_before(
    replica: Context, selection: AlertSelection, wanted: set[str], after: int
) -> dict[str, Stored]:
    """Each subject's last message up to a sequence."""
    if not wanted or not after:
        return {}
    filters = sorted(wanted) if len(wanted) <= _MOST_FILTERS else selection.subjects
    found = {}
    async with Reader(replica.bus.nats, CHANGE_STREAM, filters) as reader:
        async for stored in reader.backlog():
            if stored.sequence > after:
                break
            if stored.subject in wanted:
                found[stored.subject] = stored
    return found


def _read(stored: Stored) -> Change[State]:
    try:
        return read_change_leniently(stored.body)
    except (msgspec.DecodeError, JmaError) as error:
        raise too_old() from error
