"""Tsunami warnings and earthquake early warnings as CAP `info` blocks."""

from collections.abc import Iterator
from datetime import timedelta

from jma_render.cap.info import UNREADABLE, Info, Pairs, Place, ended, grade_of, pairs, place
from jmacore.alerts import severity
from jmacore.eew.report import EewReport
from jmacore.eew.shaking import EewClass
from jmacore.eew.state import EewState
from jmacore.tsunami.coasts import COASTS
from jmacore.tsunami.forecast import TsunamiClass, TsunamiCoast
from jmacore.tsunami.state import CoastState
from jmacore.tsunami.warning import TsunamiWarning

# JMA gives no end, and an early warning must not linger. The `eew` view keeps one as long.
_EARLY_WARNING_LIFETIME = timedelta(minutes=5)
_EARLY_NAMES = {EewClass.FORECAST: "緊急地震速報（予報）", EewClass.WARNING: "緊急地震速報（警報）"}


def of_tsunami(event: TsunamiWarning) -> Iterator[Info]:
    for each in event.coasts:
        info = Info(
            category="Geo",
            event=(each.kind.name or UNREADABLE).removesuffix("：発表"),
            grade=grade_of(severity.of_tsunami(each.class_), "tsunami"),
            places=(coast(each.code, each.name),),
            event_codes=pairs(tsunami_kind=each.kind.code),
            parameters=wave_parameters(each),
            onset=each.first_wave.arrival_time if each.first_wave else None,
            expires=event.telegram.valid_until if each.class_ is TsunamiClass.FORECAST else None,
            instruction=_advice(event),
        )
        yield ended(info) if each.class_ is TsunamiClass.NONE else info


def coast(code: str | None, name: str | None) -> Place:
    known = COASTS.get(code or "")
    return place(name, known.prefectures if known else (), tsunami_coast=code)


def wave_parameters(at: TsunamiCoast | CoastState) -> Pairs:
    return pairs(
        class_=at.class_,
        max_height=at.max_height.text,
        max_height_meters=at.max_height.meters,
        first_wave=at.first_wave and at.first_wave.condition,
    )


def of_early_report(event: EewReport) -> Iterator[Info]:
    regions = [(each.code, each.name) for each in event.warned_regions]
    regions += [
        (each.code, each.name)
        for each in event.regions
        if each.class_ is not EewClass.FORECAST or not event.warned_regions
    ]
    yield Info(
        category="Geo",
        event=_EARLY_NAMES.get(event.class_ or EewClass.UNKNOWN, "緊急地震速報"),
        grade=grade_of(severity.of_early_warning(event.class_, emergency=event.emergency), "eew"),
        places=tuple(quake_region(code, name) for code, name in regions),
        parameters=shaking_parameters(event),
        expires=event.telegram.sent_at + _EARLY_WARNING_LIFETIME,
        description=event.text,
        instruction=_advice(event),
    )


def quake_region(code: str | None, name: str | None) -> Place:
    return place(name, quake_region=code)


def shaking_parameters(report: EewReport | EewState) -> Pairs:
    intensity = report.max_intensity
    return pairs(
        class_=report.class_,
        max_intensity_from=intensity and intensity.lower,
        max_intensity_to=intensity and (intensity.upper or "over"),
    )


def _advice(event: TsunamiWarning | EewReport) -> str | None:
    return event.comments.warning.text if event.comments.warning else None
