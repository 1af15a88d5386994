"""Volcanic warnings and eruption flashes as CAP `info` blocks."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from jma_render.cap.info import (
    ALL_CLEAR,
    UNREADABLE,
    Grade,
    Info,
    Place,
    grade_of,
    municipality,
    pairs,
    place,
)
from jmacore.alerts import severity
from jmacore.elements.areas import Area
from jmacore.volcano.alerts import VolcanicAlert, VolcanicChange, VolcanicStatus
from jmacore.volcano.ash_warning import VolcanoAshWarning
from jmacore.volcano.base import Volcano
from jmacore.volcano.eruption_flash import VolcanoEruptionFlash
from jmacore.volcano.marine_warning import VolcanoMarineWarning
from jmacore.volcano.warning import VolcanoWarning

# JMA never lifts a flash. The `volcanoes` view keeps one as long.
_FLASH_LIFETIME = timedelta(hours=24)


def of_warning(event: VolcanoWarning) -> Iterator[Info]:
    statuses: list[tuple[VolcanicStatus, Place]] = [
        *((each, summit(each.volcano)) for each in event.volcanoes),
        *((each, _town(each.area)) for each in (*event.municipalities, *event.responses)),
    ]
    advice = event.prose.precautions if event.prose else None
    return (replace(info, instruction=advice) for info in _of_statuses(statuses))


def of_marine_warning(event: VolcanoMarineWarning) -> Iterator[Info]:
    # Its list of volcanoes is left out: what it lifts is the warning to ships alone.
    return _of_statuses([(each, _sea(each.area)) for each in event.sea_areas])


def of_ash_warning(event: VolcanoAshWarning) -> Iterator[Info]:
    return _of_statuses([(each, _town(each.area)) for each in event.municipalities])


def of_flash(event: VolcanoEruptionFlash) -> Iterator[Info]:
    volcanoes = (summit(each.volcano) for each in event.eruptions if each.volcano)
    yield Info(
        category="Geo",
        event="噴火速報",
        grade=erupted(grade_of(severity.ERUPTION_FLASH)),
        places=(*volcanoes, *(_town(each.area) for each in event.municipalities)),
        expires=event.telegram.reported_at + _FLASH_LIFETIME,
    )


def erupted(grade: Grade) -> Grade:
    return grade._replace(urgency="Immediate", certainty="Observed", response="Shelter")


def _of_statuses(statuses: list[tuple[VolcanicStatus, Place]]) -> Iterator[Info]:
    warned = {where for status, where in statuses if status.alert.in_force}
    for status, where in statuses:
        if status.alert.in_force:
            yield _alert(status.alert, where)
        elif where not in warned and _has_just_ended(status):
            yield replace(_alert(status.alert, where), grade=ALL_CLEAR)


def _has_just_ended(status: VolcanicStatus) -> bool:
    return status.change in (VolcanicChange.LIFTED, VolcanicChange.LOWERED) or bool(
        status.previous and status.previous.in_force
    )


def _alert(alert: VolcanicAlert, where: Place) -> Info:
    return Info(
        category="Geo",
        event=alert.formal_name or alert.name or UNREADABLE,
        grade=grade_of(severity.of_volcanic(alert), "volcano"),
        places=(where,),
        event_codes=pairs(volcano_kind=alert.code),
        parameters=pairs(class_=alert.class_, volcanic_level=alert.level),
    )


def summit(volcano: Volcano) -> Place:
    where, at = place(volcano.name, volcano=volcano.code), volcano.position
    # CAP's points are WGS 84, and the old Tokyo datum is some 400 m off.
    if at is None or at.latitude is None or at.longitude is None or at.datum:
        return where
    return where._replace(point=(at.latitude, at.longitude))


def _town(area: Area) -> Place:
    return municipality(area.code, area.name)


def _sea(area: Area) -> Place:
    return place(area.name, sea_area=area.code)
