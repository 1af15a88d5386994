"""Why a place shows what it shows: the telegrams behind its alerts, and those left out."""

import re
from collections.abc import AsyncGenerator, Sequence
from contextlib import aclosing

from jma_runtime.bus import Bus
from jma_runtime.telemetry import lookup
from jma_runtime.telemetry.journey import Step
from jma_runtime.telemetry.lookup import Received, Search
from jma_runtime.trust.lookout import Lookout
from jmacore import headers as header
from jmacore.alerts import Alert, AlertIndex, AlertSelection, subjects_for
from jmacore.bus.lenient import read_change_leniently
from jmacore.bus.reader import Reader
from jmacore.model import Model
from jmacore.places import Place, PlaceName
from jmacore.subjects import CHANGE_STREAM, matches
from jmacore.trust import Gap, Question, series
from jmacore.views import state_class

_MOST_SEARCHED = 2000
_ON_THE_WAY = ("received", "duplicate", "archived", "decoded")


class Backed(Model):
    alert: Alert
    telegram_id: str | None
    """The telegram behind the last change of its entry."""
    code: str | None
    sent_at: str | None


class Unheeded(Model):
    telegram: Received
    steps: list[Step]
    """What the projector did with it."""


class PlaceTrace(Model):
    places: dict[str, PlaceName]
    alerts: list[Backed]
    gaps: list[Gap]
    changed_nothing: list[Unheeded]
    """Recent telegrams that named the place and changed none of its entries, newest first."""


async def trace_places(bus: Bus, places: Sequence[Place], query: Search, limit: int) -> PlaceTrace:
    bus.meta.adopt_stored_clock()
    selection, unheeded = AlertSelection.of(places), []
    async with aclosing(_unheeded(bus, places, query)) as found:
        async for each in found:
            unheeded.append(each)
            if len(unheeded) == limit:
                break
    return PlaceTrace(
        {place.code: place.name for place in places},
        await _alerts(bus, selection),
        await _gaps(bus, selection),
        unheeded,
    )


async def _alerts(bus: Bus, selection: AlertSelection) -> list[Backed]:
    index, causes = AlertIndex(), {}
    reader = Reader(bus.nats, CHANGE_STREAM, selection.subjects, start="last-per-subject")
    async with reader:
        async for stored in reader.backlog():
            change = read_change_leniently(stored.body)
            index.apply(change, bus.meta.now())
            causes[change.view, change.key] = stored.headers
    names = (header.TELEGRAM_ID, header.CODE, header.SENT_AT)
    return [
        Backed(alert, *map(causes[alert.view, alert.key].get, names))
        for alert in index.select(selection)
    ]


async def _gaps(bus: Bus, selection: AlertSelection) -> list[Gap]:
    question, views = Question(towns=selection.places), {each.view for each in selection.views}
    return [
        gap
        for gap in await Lookout(bus, ()).open_gaps()
        if any(touch.view in views and question.concerns(touch) for touch in gap.touches)
    ]


async def _unheeded(
    bus: Bus, places: Sequence[Place], query: Search
) -> AsyncGenerator[Unheeded, None]:
    for received in await lookup.search(bus, query, _MOST_SEARCHED):
        event_type = series.type_of(received.code) or ""
        views = [state_class(name) for name in series.views_fed(event_type, received.code)]
        if not any(view.alert_hazards for view in views):
            continue
        xml = await lookup.read_raw(bus, received)
        if not (xml and _names(xml, event_type, places)):
            continue
        steps = (await lookup.trace(bus, received)).journey
        changed = {subject for s in steps if s.outcome == "changed" for subject in s.subjects}
        if not any(matches(own, subject) for own in subjects_for(places) for subject in changed):
            yield Unheeded(received, [step for step in steps if step.outcome not in _ON_THE_WAY])


def _names(xml: bytes, event_type: str, places: Sequence[Place]) -> bool:
    """Each domain has its own table, in which the same three digits mean another place."""
    codes = set(Question(towns=[place.code for place in places]).ground)
    for place in places:
        shaken = place.quake_regions
        own = {
            "weather": (place.forecast_area, *place.rivers),
            "forecast": (place.forecast_area,),
            "tsunami": (*place.coasts, *place.coasts_nearby),
            "quake": shaken,
            "eew": shaken,
            "volcano": place.volcanoes,
        }
        codes.update(own.get(event_type.partition(".")[0], ()))
    return re.search(rf"Code>\s*(?:{'|'.join(codes)})\s*<".encode(), xml) is not None
