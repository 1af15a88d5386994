"""Alerts as CAP `info` blocks. An alert says what, where and how gravely; its entry adds codes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from jma_render.cap import seismic, volcanoes, weather
from jma_render.cap.info import (
    Info,
    Pairs,
    Place,
    category_of,
    gathered,
    grade_of,
    municipality,
    pairs,
    place,
    weather_area,
)
from jmacore.alerts import Alert, AlertZone, Reach
from jmacore.eew.state import EewState
from jmacore.elements.areas import Area
from jmacore.places import PLACES, places_of
from jmacore.state import State
from jmacore.tsunami.state import CoastState
from jmacore.volcano.alerts import VolcanicAlert
from jmacore.volcano.base import Volcano
from jmacore.volcano.state import VolcanicAreaWarning, VolcanoState
from jmacore.weather.river_state import RiverState
from jmacore.weather.warning_kinds import slot_of
from jmacore.weather.warning_state import AreaWarnings

_MUNICIPAL_CODE_LENGTH = 7


def infos_of(alerts: Iterable[Alert], state: State | None) -> list[Info]:
    """Gravest first. `state` is that of the entry that gave them."""
    return gathered(
        info for alert in alerts for info in _FORMS.get(alert.view, _plain)(alert, state)
    )


def place_of(view: str, key: str, area: Area) -> Place:
    """One of an alert's areas, whose kind of code goes by its view."""
    code, name = area.code, area.name
    match view:
        case "tsunami":
            return seismic.coast(code, name)
        case "eew":
            return seismic.quake_region(code, name)
        case "rivers":
            return place(name, river_section=code)
        case _ if code is None or len(code) == _MUNICIPAL_CODE_LENGTH:
            return municipality(code, name)
        case "volcanoes":
            return place(name, volcano=code) if code == key else place(name, sea_area=code)
        case _:
            return weather_area(code, name)


def _whole(alert: Alert, **details: Any) -> Info:
    """For an alert that says one thing of all its ground."""
    places = [place_of(alert.view, alert.key, area) for area in alert.areas]
    ground = place("", alert.prefectures).geocodes + _towns(alert.zones)
    if len(places) == 1:
        places = [_with(places[0], ground)]
    elif rest := [pair for pair in ground if not any(pair in each.geocodes for each in places)]:
        # The alert does not say which of its areas each of these lies in.
        name = "、".join(each.name for each in places) or alert.name.ja
        places.append(Place(name, tuple(rest)))
    info = Info(
        category=category_of(alert.hazard),
        event=alert.name.ja,
        grade=grade_of(alert.severity, alert.hazard),
        places=tuple(places),
        expires=alert.expires_at,
        description=alert.headline,
        instruction=alert.instruction,
        alert_ids=(alert.id,),
    )
    return replace(info, **details)


def _within(zone: AlertZone, alert: Alert, whole: Info, **details: Any) -> Info:
    return replace(
        whole,
        event=(zone.name or alert.name).ja,
        grade=grade_of(zone.severity, alert.hazard),
        instruction=zone.instruction or alert.instruction,
        **details,
    )


def _towns(zones: Iterable[AlertZone]) -> Pairs:
    return tuple(
        ("jma:municipality" if zone.reach is Reach.NAMED else "jmabus:possible-municipality", code)
        for zone in zones
        for code in zone.municipalities
    )


def _with(where: Place, geocodes: Pairs) -> Place:
    return where._replace(geocodes=tuple(dict.fromkeys((*where.geocodes, *geocodes))))


def _plain(alert: Alert, _: State | None) -> Iterator[Info]:
    yield _whole(alert, parameters=pairs(level=alert.level, phenomenon=alert.hazard))


def _weather(alert: Alert, state: AreaWarnings) -> Iterator[Info]:
    for kind in state.warnings:
        if alert.id.startswith(f"{slot_of(kind)}:"):
            codes = pairs(weather_kind=kind.code)
            yield _whole(alert, event_codes=codes, parameters=weather.kind_parameters(kind))


def _landslide(alert: Alert, _: State | None) -> Iterator[Info]:
    parameters = pairs(class_=alert.severity, level=alert.level, phenomenon=alert.hazard)
    yield _whole(alert, parameters=parameters)


def _river(alert: Alert, state: RiverState) -> Iterator[Info]:
    parameters = pairs(class_=state.class_, level=alert.level, phenomenon=alert.hazard)
    yield _whole(alert, parameters=parameters)


def _tsunami(alert: Alert, state: CoastState) -> Iterator[Info]:
    onset = alert.arrival.time if alert.arrival else None
    yield _whole(alert, parameters=seismic.wave_parameters(state), onset=onset)


def _early(alert: Alert, state: EewState) -> Iterator[Info]:
    whole = _whole(alert, parameters=seismic.shaking_parameters(state))
    for zone in alert.zones:
        places = [seismic.quake_region(area.code, area.name) for area in zone.areas]
        if not places and zone.municipalities:
            places = [place(f"{alert.epicenter or '震源'}の周辺")]
        towns = _towns([zone])
        yield _within(zone, alert, whole, places=tuple(_with(each, towns) for each in places))
    if all(zone.severity.rank < alert.severity.rank for zone in alert.zones):
        yield replace(whole, places=())


def _volcano(alert: Alert, state: VolcanoState) -> Iterator[Info]:
    kind = alert.id.partition(":")[0]
    if kind == "ash-warning":
        own = [each for each in state.ash_warnings if each.area in alert.areas]
        yield _whole(alert, **_volcanic_codes([kind for each in own for kind in each.alerts]))
        return
    summit = volcanoes.summit(Volcano(state.code, state.name, state.position))
    seas = (place_of(alert.view, alert.key, area) for area in alert.areas[1:])
    whole = _whole(alert, places=(summit, *seas))
    infos = [whole]
    if kind == "volcano":
        sea_kinds = [each for sea in state.warned_sea_areas for each in sea.alerts]
        level = [state.alert] if state.alert and state.alert.in_force else []
        infos = [replace(whole, **_volcanic_codes(level or sea_kinds))]
    for zone in alert.zones:
        warned = state.warned_municipalities if kind == "volcano" else []
        codes = _volcanic_codes([each for town in _in(zone, warned) for each in town.alerts])
        infos.append(_within(zone, alert, whole, places=_around(zone, summit), **codes))
    for info in infos:
        yield replace(info, grade=volcanoes.erupted(info.grade)) if kind == "eruption" else info


def _in(zone: AlertZone, towns: Sequence[VolcanicAreaWarning]) -> Iterator[VolcanicAreaWarning]:
    for town in towns:
        if any(each.code in zone.municipalities for each in places_of(town.area.code or "")):
            yield town


def _around(zone: AlertZone, summit: Place) -> tuple[Place, ...]:
    if zone.reach is Reach.NAMED:
        names = ((code, PLACES.get(code)) for code in zone.municipalities)
        return tuple(municipality(code, known.name.ja if known else None) for code, known in names)
    return (Place(f"{summit.name}の周辺", _towns([zone])),)


def _volcanic_codes(kinds: Sequence[VolcanicAlert]) -> dict[str, Any]:
    in_force = [each for each in kinds if each.in_force]
    codes = (pair for each in in_force for pair in pairs(volcano_kind=each.code))
    named = (p for each in in_force for p in pairs(class_=each.class_, volcanic_level=each.level))
    return {"event_codes": tuple(dict.fromkeys(codes)), "parameters": tuple(dict.fromkeys(named))}


_FORMS: dict[str, Callable[[Alert, Any], Iterable[Info]]] = {
    "eew": _early,
    "tsunami": _tsunami,
    "volcanoes": _volcano,
    "rivers": _river,
    "landslides": _landslide,
    "warnings": _weather,
}
