"""Weather warnings, flood alerts and landslide alerts as CAP `info` blocks."""

from collections.abc import Iterable, Iterator

from jma_render.cap.info import (
    SUPERSEDED,
    UNKNOWN,
    UNREADABLE,
    Info,
    Pairs,
    Place,
    ended,
    grade_of,
    municipality,
    pairs,
    place,
    weather_area,
)
from jmacore.alerts import severity
from jmacore.geography import prefecture_of
from jmacore.weather.area_notices import NoticeStatus
from jmacore.weather.emergency_notice import EmergencyNotice
from jmacore.weather.landslide import LandslideAlert
from jmacore.weather.river import RiverEvent
from jmacore.weather.warning_areas import LayeredWarnings, WarnedArea
from jmacore.weather.warning_kinds import WeatherClass, WeatherKind

_LOWERED_TO = {
    WeatherClass.DANGER: "特別警報から危険警報に切り替え",
    WeatherClass.WARNING: "特別警報から警報に切り替え",
    WeatherClass.ADVISORY: "特別警報から注意報に切り替え",
}
_MAY_REMAIN = "警報や注意報が続いていることがあります。 A warning or an advisory may remain."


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
        where = weather_area(area.code, area.name)
        yield from (_warning(kind, where) for kind in area.warnings)
        if not event.emergency:
            yield _after_emergency(event.lowered_to, where)


def _after_emergency(lowered_to: WeatherClass | None, where: Place) -> Info:
    """Code 00 also stands for a downgrade, which only the headline tells."""
    return Info(
        category="Met",
        event=_LOWERED_TO.get(lowered_to or WeatherClass.UNKNOWN, "特別警報解除"),
        grade=grade_of(severity.of_class(lowered_to)) if lowered_to else SUPERSEDED,
        places=(where,),
        parameters=pairs(class_=lowered_to),
        instruction=None if lowered_to in _LOWERED_TO else _MAY_REMAIN,
    )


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
        grade=grade_of(severity.of_weather(kind)),
        places=(where,),
        event_codes=pairs(weather_kind=kind.code),
        parameters=kind_parameters(kind),
    )


def kind_parameters(kind: WeatherKind) -> Pairs:
    return pairs(
        class_=kind.class_, level=kind.level, phenomenon=kind.phenomenon, condition=kind.condition
    )


def of_river(event: RiverEvent) -> Iterator[Info]:
    if (alert := event.alert) is None:
        return
    where = _section(
        event.key,
        event.section.name if event.section else None,
        (prefecture_of(area.code) for area in event.forecast_areas if area.code),
        (each.municipality_code for zone in event.inundation for each in zone.places),
    )
    info = Info(
        category="Met",
        event=alert.name or UNREADABLE,
        grade=grade_of(severity.of_class(alert.class_)),
        places=(where,),
        event_codes=pairs(river_kind=alert.code),
        parameters=pairs(class_=alert.class_, level=alert.level, phenomenon="flood"),
        instruction="\n".join(each.text for each in event.statements if each.text),
    )
    yield info if alert.in_force else ended(info)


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


def _landslide(where: Place, *, known: bool) -> Info:
    class_ = "danger" if known else "unknown"
    return Info(
        category="Met",
        event="土砂災害警戒情報",
        grade=grade_of(severity.LANDSLIDE_ALERT if known else None),
        places=(where,),
        parameters=pairs(class_=class_, level=4 if known else None, phenomenon="landslide"),
    )
