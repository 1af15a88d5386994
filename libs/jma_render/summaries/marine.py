"""Warnings and forecasts for the sea."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from jma_render.summaries.high_seas import situation_items, warning_items
from jma_render.summaries.lines import (
    Line,
    Summary,
    expiry,
    grouped,
    labeled,
    listed,
    prose,
    section,
)
from jma_render.wording import UNKNOWN, phrase, quantity, some, span, title_of
from jmacore.alerts import severity as scale
from jmacore.alerts.severity import gravest, rank_of
from jmacore.elements.areas import Area
from jmacore.elements.measures import Measure, Term
from jmacore.elements.outlook import Outlook, Phase
from jmacore.event import Event
from jmacore.marine.conditions import (
    SeaConditions,
    SeaForecast,
    SeaVisibility,
    SeaWaves,
    SeaWind,
    SeaWords,
)
from jmacore.marine.high_seas_item import SeaWarning
from jmacore.marine.high_seas_warning import HighSeasWarning
from jmacore.marine.regional_forecast import EchoedSeaWarning, RegionalMarineForecast
from jmacore.marine.regional_warning import RegionalMarineWarning, SeaAreaWarning
from jmacore.marine.synopsis import SeaSynopsis

_AnyWarning = SeaWarning | SeaAreaWarning | EchoedSeaWarning


def summarize(event: Event) -> Summary | None:
    match event:
        case HighSeasWarning() | RegionalMarineWarning():
            warnings: Sequence[_AnyWarning] = event.warnings
            worst_first = sorted(warnings, key=lambda each: -rank_of(scale.of_marine(each.kind)))
            gist = phrase(title_of(event.telegram), some(each.name for each in worst_first))
            lines = _high_seas(event) if isinstance(event, HighSeasWarning) else _regional(event)
            return Summary(lines, gist, gravest(scale.of_marine(each.kind) for each in warnings))
        case RegionalMarineForecast():
            return Summary(_regional_forecast(event))
    return None


def _name(area: Area | None) -> str:
    return (area.name if area else None) or UNKNOWN


def _high_seas(event: HighSeasWarning) -> Iterator[Line]:
    if event.no_warnings:
        yield Line("heading", "海上警報なし")
    for warning in event.warnings:
        yield Line("heading", warning.name or UNKNOWN, scale.of_marine(warning.kind))
        yield from section(None, warning_items(warning))
    yield from section("概況", (text for item in event.summary for text in situation_items(item)))
    yield from _forecasts(event.forecasts)
    yield from expiry(event)


def _regional(event: RegionalMarineWarning) -> Iterator[Line]:
    for (kind, name), warnings in grouped(event.warnings, lambda w: (w.kind, w.name)).items():
        items = (phrase(_name(each.area), *_conditions(each.conditions)) for each in warnings)
        yield from section(name or UNKNOWN, items, scale.of_marine(kind))
    yield from _synopses(event.synopses)
    yield from expiry(event)


def _regional_forecast(event: RegionalMarineForecast) -> Iterator[Line]:
    for (kind, name), warnings in grouped(event.warnings, lambda w: (w.kind, w.name)).items():
        areas = listed(_name(each.area) for each in warnings)
        yield from section(name or UNKNOWN, [areas], scale.of_marine(kind))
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
            said = outlook.sentence or listed(map(_phase, outlook.phases))
            remarks = (phase.remark for phase in outlook.phases)
            words = phrase(said, listed(each for each in remarks if each and each not in said))
            yield words and f"〈{name}〉{' '.join(words.split())}"
    yield from (note.text for note in conditions.notes)


def _phase(phase: Phase[Any]) -> str:
    values: Sequence[Measure | Term] = ()
    match phase.value:
        case SeaWind(directions=directions, speeds=speeds):
            values = [*directions, *speeds]
        case SeaVisibility(distances=values) | SeaWaves(heights=values) | SeaWords(terms=values):
            pass
    return phase.sentence or phrase(
        phase.sub_area, phase.when, phase.locality, *map(quantity, values)
    )
