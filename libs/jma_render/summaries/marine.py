"""Warnings and forecasts for the sea."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from jma_render.severity import Severity, gravest, rank_of
from jma_render.summaries.lines import Line, Summary, grouped, labeled, listed, prose, section
from jma_render.summaries.quakes import coordinates
from jma_render.wording import UNKNOWN, bracketed, phrase, quantity, some, span, title_of
from jmacore.elements.areas import Area
from jmacore.elements.outlook import Outlook
from jmacore.event import Event
from jmacore.marine.conditions import SeaConditions, SeaForecast
from jmacore.marine.high_seas_item import SeaWarning
from jmacore.marine.high_seas_warning import HighSeasWarning
from jmacore.marine.kinds import MarineKind
from jmacore.marine.regional_forecast import EchoedSeaWarning, RegionalMarineForecast
from jmacore.marine.regional_warning import RegionalMarineWarning, SeaAreaWarning
from jmacore.marine.synopsis import SeaSynopsis
from jmacore.marine.systems import PressureSystem

_SEVERITIES = {
    MarineKind.LIFTED: None,
    MarineKind.NONE: None,
    MarineKind.GALE: Severity.WARNING,
    MarineKind.STORM: Severity.DANGER,
    MarineKind.TYPHOON: Severity.DANGER,
    MarineKind.UNKNOWN: Severity.UNKNOWN,
}
_AnyWarning = SeaWarning | SeaAreaWarning | EchoedSeaWarning


def summarize(event: Event) -> Summary | None:
    match event:
        case HighSeasWarning() | RegionalMarineWarning():
            warnings: Sequence[_AnyWarning] = event.warnings
            worst_first = sorted(warnings, key=lambda each: -rank_of(_severity(each.kind)))
            gist = phrase(title_of(event.telegram), some(each.name for each in worst_first))
            lines = _high_seas(event) if isinstance(event, HighSeasWarning) else _regional(event)
            return Summary(lines, gist, gravest(_severity(each.kind) for each in warnings))
        case RegionalMarineForecast():
            return Summary(_regional_forecast(event))
    return None


def described(system: PressureSystem) -> str:
    """A low, high or cyclone: where it is, how deep, and how it moves."""
    position, motion = system.position, system.motion
    hpa = system.pressure_hpa
    heading = None
    if motion:
        knots = motion.speed_knots
        speed = some(map(quantity, motion.speeds), 1) if knots is None else f"{knots:g}ノット"
        direction = quantity(motion.direction)
        heading = phrase(direction + "度" if direction.isdigit() else direction, speed)
    return phrase(
        system.cyclone_class or system.kind_text,
        None if hpa is None else f"{hpa:g}hPa",
        system.location,
        coordinates(position.latitude, position.longitude) if position else None,
        labeled("進行", heading),
    )


def _severity(kind: MarineKind) -> Severity | None:
    return _SEVERITIES.get(kind, Severity.ADVISORY)


def _name(area: Area | None) -> str:
    return (area.name if area else None) or UNKNOWN


def _high_seas(event: HighSeasWarning) -> Iterator[Line]:
    if event.no_warnings:
        yield Line("heading", "海上警報なし")
    for warning in event.warnings:
        yield Line("heading", warning.name or UNKNOWN, _severity(warning.kind))
        yield from section(None, _high_seas_warning(warning))
    overview = (
        phrase(described(item.system) if item.system else item.name, item.trend, *item.notes)
        for item in event.summary
    )
    yield from section("概況", overview)
    yield from _forecasts(event.forecasts)


def _high_seas_warning(warning: SeaWarning) -> Iterator[str]:
    if cyclone := warning.cyclone:
        yield phrase(cyclone.number, cyclone.name, bracketed(cyclone.name_kana))
    if warning.analysis is None:
        yield warning.area.name or ""
    winds = list(warning.winds)
    for fix in filter(None, (warning.analysis, *warning.forecasts)):
        label = f"{fix.lead_hours}時間後" if fix.lead_hours else "実況"
        yield labeled(label, phrase(described(fix.system), fix.trend, fix.status))
        winds += () if fix.lead_hours else fix.winds
    for wind in winds:
        knots = f"{wind.max_knots:g}ノット" if wind.max_knots else None
        yield labeled(
            "予想最大風速" if wind.expected else "最大風速", knots and phrase(wind.when, knots)
        )
    for polygon in warning.polygons:
        yield labeled("海域", listed(coordinates(p.latitude, p.longitude) for p in polygon.points))
    yield from warning.notes


def _regional(event: RegionalMarineWarning) -> Iterator[Line]:
    for (kind, name), warnings in grouped(event.warnings, lambda w: (w.kind, w.name)).items():
        items = (phrase(_name(each.area), *_conditions(each.conditions)) for each in warnings)
        yield from section(name or UNKNOWN, items, _severity(kind))
    yield from _synopses(event.synopses)


def _regional_forecast(event: RegionalMarineForecast) -> Iterator[Line]:
    for (kind, name), warnings in grouped(event.warnings, lambda w: (w.kind, w.name)).items():
        areas = listed(_name(each.area) for each in warnings)
        yield from section(name or UNKNOWN, [areas], _severity(kind))
    yield from _synopses(event.synopses)
    observed = (
        phrase(
            _name(each.station),
            each.condition,
            *map(quantity, (each.weather, each.wind_direction, each.wind_speed)),
            *map(quantity, (each.pressure, each.temperature, each.visibility)),
        )
        for each in event.observations
    )
    yield from section("観測実況", observed)
    yield from _forecasts(event.forecasts)


def _synopses(synopses: Iterable[SeaSynopsis]) -> Iterator[Line]:
    return prose(*(text for synopsis in synopses for text in synopsis.texts))


def _forecasts(forecasts: Iterable[SeaForecast]) -> Iterator[Line]:
    for name, found in grouped(forecasts, lambda each: _name(each.area)).items():
        items = (
            labeled(span(each.period), phrase(*_conditions(each.conditions))) for each in found
        )
        yield from section(name, items)


def _conditions(conditions: SeaConditions) -> Iterator[str | None]:
    outlooks: dict[str, Outlook[Any] | None] = {
        "風": conditions.wind,
        "天気": conditions.weather,
        "視程": conditions.visibility,
        "波": conditions.waves,
        "着氷": conditions.icing,
        "海氷": conditions.sea_ice,
    }
    for name, outlook in outlooks.items():
        if outlook:
            said = outlook.sentence or listed(phase.sentence for phase in outlook.phases)
            yield said and f"〈{name}〉{' '.join(said.split())}"
    yield from (note.text for note in conditions.notes)
