"""Tsunami warnings and earthquake early warnings as CAP `info` blocks."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from jma_render.cap.info import UNREADABLE, Info, ended, grade_of, pairs, place
from jmacore.eew.report import EewReport
from jmacore.eew.shaking import EewClass
from jmacore.eew.state import EewState
from jmacore.tsunami.coasts import COASTS
from jmacore.tsunami.forecast import TsunamiClass, TsunamiCoast
from jmacore.tsunami.state import CoastState
from jmacore.tsunami.warning import TsunamiWarning

# JMA gives no end, and an early warning must not linger. The `eew` view keeps one as long.
_EARLY_WARNING_LIFETIME = timedelta(minutes=5)
_TSUNAMI_RESPONSES = {
    TsunamiClass.ADVISORY: "Avoid",
    TsunamiClass.UNKNOWN: "Avoid",
    TsunamiClass.WARNING: "Evacuate",
    TsunamiClass.MAJOR_WARNING: "Evacuate",
}
_EARLY_NAMES = {EewClass.FORECAST: "緊急地震速報（予報）", EewClass.WARNING: "緊急地震速報（警報）"}


def of_tsunami(event: TsunamiWarning) -> Iterator[Info]:
    for coast in event.coasts:
        expires = event.telegram.valid_until if coast.class_ is TsunamiClass.FORECAST else None
        info = replace(
            _coast(coast, coast.kind.name, expires),
            event_codes=pairs(tsunami_kind=coast.kind.code),
            instruction=_advice(event),
        )
        yield ended(info) if coast.class_ is TsunamiClass.NONE else info


def of_coast_state(state: CoastState) -> Iterator[Info]:
    yield _coast(state, state.class_name, state.expires_at)


def _coast(coast: TsunamiCoast | CoastState, name: str | None, expires: datetime | None) -> Info:
    grade = grade_of(coast.class_, emergency=coast.emergency)
    if response := _TSUNAMI_RESPONSES.get(coast.class_):
        grade = grade._replace(urgency="Immediate", response=response)
    known, wave = COASTS.get(coast.code or ""), coast.first_wave
    return Info(
        category="Geo",
        event=(name or UNREADABLE).removesuffix("：発表"),
        grade=grade,
        places=(place(coast.name, known.prefectures if known else (), tsunami_coast=coast.code),),
        parameters=pairs(
            class_=coast.class_,
            max_height=coast.max_height.text,
            max_height_meters=coast.max_height.meters,
            first_wave=wave and wave.condition,
        ),
        onset=wave.arrival_time if wave else None,
        expires=expires,
    )


def of_early_report(event: EewReport) -> Iterator[Info]:
    expires = event.telegram.sent_at + _EARLY_WARNING_LIFETIME
    yield replace(_early(event, expires), instruction=_advice(event))


def _advice(event: TsunamiWarning | EewReport) -> str | None:
    return event.comments.warning.text if event.comments.warning else None


def of_early_state(state: EewState) -> Iterator[Info]:
    if not state.canceled:
        yield _early(state, state.expires_at)


def _early(report: EewReport | EewState, expires: datetime | None) -> Info:
    grade = grade_of(report.class_, emergency=report.emergency)._replace(urgency="Immediate")
    if report.class_ is not EewClass.FORECAST:
        grade = grade._replace(response="Shelter")
    regions = [(each.code, each.name) for each in report.warned_regions]
    regions += [
        (each.code, each.name)
        for each in report.regions
        if each.class_ is not EewClass.FORECAST or not report.warned_regions
    ]
    intensity = report.max_intensity
    return Info(
        category="Geo",
        event=_EARLY_NAMES.get(report.class_ or EewClass.UNKNOWN, "緊急地震速報"),
        grade=grade,
        places=tuple(place(name, quake_region=code) for code, name in regions),
        parameters=pairs(
            class_=report.class_,
            max_intensity_from=intensity and intensity.lower,
            max_intensity_to=intensity and (intensity.upper or "over"),
        ),
        expires=expires,
        description=report.text,
    )
