"""What each kind of telegram gives to the `bulletins` view."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from jmacore import geography
from jmacore.elements.areas import Area, is_digits, is_municipality_code
from jmacore.elements.measures import Measure
from jmacore.event import Event
from jmacore.geography import MUNICIPALITIES
from jmacore.quake.nankai import NankaiInformation, NankaiKeyword
from jmacore.quake.subsequent_advisory import SubsequentAdvisory
from jmacore.weather.area_notices import AreaNotice
from jmacore.weather.bulletin_state import BulletinKind, BulletinObservation, BulletinState
from jmacore.weather.flash import WeatherFlash
from jmacore.weather.record_rain import RecordRain, RecordRainfall
from jmacore.weather.tornado import MUNICIPAL_LAYER, SUBDIVISION_LAYER, TornadoAdvisory

LONGEST_WEATHER_LIFETIME = timedelta(days=1)
LONGEST_QUAKE_LIFETIME = timedelta(days=30)
# Longer than any of JMA's own, for an advisory whose end is unreadable.
_TORNADO_LIFETIME = timedelta(minutes=90)
_WEEK = timedelta(days=7)
_COMMENTARIES = (
    NankaiKeyword.ROUTINE_COMMENTARY,
    NankaiKeyword.EXTRA_COMMENTARY,
    NankaiKeyword.LAST_EXTRA_COMMENTARY,
)
_NOT_IN_A_KEY = re.compile(r"[^A-Za-z0-9_]")


@dataclass(frozen=True, slots=True)
class BulletinReport:
    partition: str
    series: str
    """Telegrams of one series correct and cancel one another."""
    state: BulletinState
    """Of the series that give the same key, the view shows the newest."""
    applies: bool = True
    """False when the telegram says plainly that it concerns none of its areas."""


def report_of(event: Event, flash_lifetime: timedelta) -> BulletinReport | None:
    match event:
        case TornadoAdvisory():
            return _tornado(event)
        case RecordRain():
            return _record_rain(event, flash_lifetime)
        case WeatherFlash():
            return _flash(event, flash_lifetime)
        case NankaiInformation():
            return _nankai(event)
        case SubsequentAdvisory():
            state = _quake_state(event, BulletinKind.SUBSEQUENT_QUAKE, _WEEK)
            return BulletinReport(state.key, _series(event), state)
    return None


def _tornado(event: TornadoAdvisory) -> BulletinReport:
    """Keyed by its areas, so that an advisory for other areas does not end it early."""
    areas = _in_force(event, event.subdivisions, SUBDIVISION_LAYER, 6)
    areas = areas or _in_force(event, event.areas, None, 6)
    listed = [area.code for area in _in_force(event, event.municipalities, MUNICIPAL_LAYER, 7)]
    places = {code for code in listed if code}
    if event.problems or not places or not places <= MUNICIPALITIES.keys():
        places.update(_members(areas))
    codes = [area.code for area in areas if area.code]
    codes = codes or [geography.forecast_area_of(listed) or event.key or "unknown"]
    start, end = event.telegram.reported_at, event.telegram.valid_until
    if end is None or not start < end <= start + LONGEST_WEATHER_LIFETIME:
        end = start + _TORNADO_LIFETIME
    state = _state(
        event,
        "-".join(["tornado", *codes]),
        BulletinKind.TORNADO,
        end - start,
        areas=areas,
        municipality_codes=sorted(places),
        sightings=event.sightings,
    )
    # There is no EventID. A correction keeps the time of the advisory that it corrects.
    series = f"{event.telegram.title} {event.telegram.office} {start.timestamp():.0f}"
    return BulletinReport(
        f"tornado-{geography.prefecture_of(codes[0])}", series, state, _applies(event, state)
    )


def _record_rain(event: RecordRain, lifetime: timedelta) -> BulletinReport:
    areas = _in_force(event, event.areas, None, 6)
    twin_id = _twin_id(event)
    state = _state(
        event,
        f"record-rain-{twin_id}",
        BulletinKind.RECORD_RAIN,
        lifetime,
        areas=areas,
        municipality_codes=sorted(_members(areas)),
        observations=[_rainfall(rainfall) for rainfall in event.rainfalls],
    )
    return BulletinReport(f"flash-{twin_id}", _series(event), state, _applies(event, state))


def _flash(event: WeatherFlash, lifetime: timedelta) -> BulletinReport:
    kind = BulletinKind(event.subject or "unknown")
    rows = [row for section in event.sections for row in section.rows]
    named = [Area(row.area.code, row.area.name) for row in rows if row.area]
    twin_id = _twin_id(event)
    state = _state(
        event,
        f"record-rain-{twin_id}" if kind is BulletinKind.RECORD_RAIN else f"flash-{_id(event)}",
        kind,
        lifetime,
        areas=event.areas or named,
        municipality_codes=sorted(_members([*event.areas, *named])),
        tags=event.tags,
        observations=[
            BulletinObservation(place.name if place else None, figure.measure, figure.time)
            for row in rows
            for place in (row.area or row.station,)
            for figure in row.figures
            if figure.measure
        ],
    )
    return BulletinReport(f"flash-{twin_id}", _series(event), state)


def _nankai(event: NankaiInformation) -> BulletinReport:
    if event.telegram.code in ("VYSE51", "VYSE52") or (
        event.telegram.code != "VYSE50" and event.keyword in _COMMENTARIES
    ):
        kind, lifetime = BulletinKind.NANKAI_COMMENTARY, _WEEK
    elif event.keyword is NankaiKeyword.INVESTIGATION_ENDED:
        kind, lifetime = BulletinKind.NANKAI, timedelta(days=1)
    else:
        kind, lifetime = BulletinKind.NANKAI, LONGEST_QUAKE_LIFETIME
    state = _quake_state(
        event, kind, lifetime, keyword=event.keyword, keyword_name=event.keyword_name
    )
    return BulletinReport("nankai", _series(event), state)


def _quake_state(
    event: NankaiInformation | SubsequentAdvisory,
    kind: BulletinKind,
    lifetime: timedelta,
    **fields: Any,
) -> BulletinState:
    text, next_advisory = event.explanation, event.next_advisory
    return _state(
        event, kind.value, kind, lifetime, text=text, next_advisory=next_advisory, **fields
    )


def _state(
    event: Event, key: str, kind: BulletinKind, lifetime: timedelta, **fields: Any
) -> BulletinState:
    reported_at: datetime = event.telegram.reported_at
    return BulletinState(
        key=key,
        kind=kind,
        title=event.telegram.heading,
        headline=event.headline,
        reported_at=reported_at,
        expires_at=reported_at + lifetime,
        **fields,
    )


def _applies(event: Event, state: BulletinState) -> bool:
    return bool(event.problems or state.areas or state.municipality_codes)


def _series(event: Event) -> str:
    return f"{event.telegram.title} {_id(event)}"


def _id(event: Event) -> str:
    return _NOT_IN_A_KEY.sub("", event.telegram.event_id or "")[:64] or event.telegram.id


def _twin_id(event: Event) -> str:
    """VPBS50 may put a K before the office's letters (KJPTG…), where VPOA50 has none."""
    event_id = _id(event)
    return event_id[1:] if event_id.startswith("KJP") else event_id


def _in_force(
    event: Event, notices: list[AreaNotice], layer: str | None, digits: int
) -> list[Area]:
    """The headline repeats the areas concerned, and makes up for a fault in the body."""
    names = {
        area.code: area.name
        for highlight in event.highlights
        if layer in (None, highlight.layer)
        for area in highlight.areas
        if area.code and is_digits(area.code, digits)
    }
    warned = [notice for notice in notices if notice.in_force]
    for notice in warned:
        if notice.code:
            names[notice.code] = notice.name or names.get(notice.code)
    uncoded = [Area(None, n.name) for n in warned if not n.code and n.name not in names.values()]
    return [Area(code, name) for code, name in sorted(names.items())] + uncoded


def _members(areas: Iterable[Area]) -> set[str]:
    """With an area that cannot be placed, the whole of the forecast area around the others."""
    codes = [area.code or "" for area in areas]
    found = [
        (code,) if is_municipality_code(code) else geography.municipalities_in(code)
        for code in codes
    ]
    if not all(found):
        found.append(geography.municipalities_in(geography.forecast_area_of(codes) or ""))
    return {code for members in found for code in members}


def _rainfall(rainfall: RecordRainfall) -> BulletinObservation:
    condition = "以上" if rainfall.at_least else "約" if rainfall.approximate else None
    measure = Measure(rainfall.millimeters, "mm", None, condition, rainfall.text)
    return BulletinObservation(rainfall.place, measure, None)
