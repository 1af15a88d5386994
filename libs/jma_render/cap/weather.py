"""Weather warnings, flood alerts and landslide alerts as CAP `info` blocks."""

from collections.abc import Iterable, Iterator

from jma_render.cap.info import (
    UNKNOWN,
    UNREADABLE,
    Info,
    Place,
    ended,
    grade_of,
    municipality,
    pairs,
    place,
)
from jmacore.weather.area_notices import NoticeStatus
from jmacore.weather.emergency_notice import EmergencyNotice
from jmacore.weather.landslide import LandslideAlert
from jmacore.weather.landslide_state import LandslideState
from jmacore.weather.river import RiverEvent
from jmacore.weather.river_state import RiverState
from jmacore.weather.warning_areas import LayeredWarnings, WarnedArea
from jmacore.weather.warning_kinds import WeatherKind
from jmacore.weather.warning_state import AreaWarnings


def of_warnings(event: LayeredWarnings) -> Iterator[Info]:
    wider = event.districts or event.subdivisions or event.forecast_areas
    for area in event.municipalities:
        yield from _of_area(area, municipality(area.code, area.name))
    for area in (*([] if event.municipalities else wider), *event.other_areas):
        yield from _of_area(area, place(area.name, weather_area=area.code))
    for area in (section.area for section in event.surge_sections):
        yield from _of_area(area, place(area.name, surge_section=area.code))


def of_emergency_notice(event: EmergencyNotice) -> Iterator[Info]:
    for area in event.municipalities:
        yield from (_warning(kind, municipality(area.code, area.name)) for kind in area.warnings)
    for area in [] if event.municipalities else event.forecast_areas:
        where = place(area.name, weather_area=area.code)
        yield from (_warning(kind, where) for kind in area.warnings)


def of_area_state(state: AreaWarnings) -> Iterator[Info]:
    where = municipality(state.area.code, state.area.name)
    return (_warning(kind, where) for kind in state.warnings)


def _of_area(area: WarnedArea, where: Place) -> Iterator[Info]:
    for warning in area.warnings:
        if warning.in_force:
            yield _warning(warning, where)
        elif area.complete:
            yield ended(_warning(warning, where))
    if not area.complete:
        yield Info(category="Met", event=UNREADABLE, grade=UNKNOWN, places=(where,))


def _warning(kind: WeatherKind, where: Place) -> Info:
    return Info(
        category="Met",
        event=kind.name or UNREADABLE,
        grade=grade_of(kind.class_, emergency=kind.emergency),
        places=(where,),
        event_codes=pairs(weather_kind=kind.code),
        parameters=pairs(
            class_=kind.class_,
            level=kind.level,
            phenomenon=kind.phenomenon,
            condition=kind.condition,
        ),
    )


def of_river(event: RiverEvent) -> Iterator[Info]:
    if (alert := event.alert) is None:
        return
    where = _section(
        event.key,
        event.section.name if event.section else None,
        (area.code[:2] for area in event.forecast_areas if area.code),
        (each.municipality_code for zone in event.inundation for each in zone.places),
    )
    info = Info(
        category="Met",
        event=alert.name or UNREADABLE,
        grade=grade_of(alert.class_, emergency=alert.emergency),
        places=(where,),
        event_codes=pairs(river_kind=alert.code),
        parameters=pairs(class_=alert.class_, level=alert.level, phenomenon="flood"),
        instruction="\n".join(each.text for each in event.statements if each.text),
    )
    yield info if alert.in_force else ended(info)


def of_river_state(state: RiverState) -> Iterator[Info]:
    if state.in_force:
        yield Info(
            category="Met",
            event=state.alert_name or UNREADABLE,
            grade=grade_of(state.class_, emergency=state.emergency),
            places=(_section(state.code, state.name, state.prefectures, state.municipality_codes),),
            parameters=pairs(class_=state.class_, level=state.level, phenomenon="flood"),
            description=state.headline,
            instruction="\n".join(state.statements),
        )


def _section(
    code: str | None, name: str | None, prefectures: Iterable[str], reached: Iterable[str | None]
) -> Place:
    section = place(name, dict.fromkeys(prefectures), river_section=code)
    towns = (pair for each in dict.fromkeys(reached) for pair in pairs(municipality=each))
    return section._replace(geocodes=(*section.geocodes, *towns))


def of_landslide(event: LandslideAlert) -> Iterator[Info]:
    for notice in event.municipalities:
        where = municipality(notice.code, notice.name)
        if notice.in_force:
            is_read = notice.status in (NoticeStatus.ISSUED, NoticeStatus.CONTINUED)
            yield _landslide(where, known=is_read or notice.kind_code == "3")
        elif notice.status is NoticeStatus.LIFTED:
            yield ended(_landslide(where, known=True))


def of_landslide_state(state: LandslideState) -> Iterator[Info]:
    for alert in state.alerts:
        yield _landslide(municipality(alert.code, alert.name), known=alert.level is not None)


def _landslide(where: Place, *, known: bool) -> Info:
    class_ = "danger" if known else "unknown"
    return Info(
        category="Met",
        event="土砂災害警戒情報",
        grade=grade_of(class_),
        places=(where,),
        parameters=pairs(class_=class_, level=4 if known else None, phenomenon="landslide"),
    )
