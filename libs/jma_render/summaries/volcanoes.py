"""Volcanic warnings, eruptions and ash fall."""

from collections.abc import Iterable, Iterator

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
from jma_render.wording import (
    AS_EMERGENCY,
    UNKNOWN,
    bracketed,
    moment,
    phrase,
    quantity,
    some,
    span,
    title_of,
)
from jmacore.alerts import severity as scale
from jmacore.alerts.severity import Severity, gravest
from jmacore.event import Event
from jmacore.volcano.alerts import VolcanicAlert, VolcanicAreaStatus, VolcanoStatus
from jmacore.volcano.ash_forecast import VolcanoAshForecast
from jmacore.volcano.ash_warning import VolcanoAshWarning
from jmacore.volcano.base import VolcanoEvent
from jmacore.volcano.commentary import VolcanoCommentary
from jmacore.volcano.eruption_flash import VolcanoEruptionFlash
from jmacore.volcano.eruptions import Eruption
from jmacore.volcano.marine_warning import VolcanoMarineWarning
from jmacore.volcano.observation import VolcanoObservation
from jmacore.volcano.plume import VolcanoPlume
from jmacore.volcano.sighting import VolcanoSighting
from jmacore.volcano.warning import VolcanoWarning


def summarize(event: Event) -> Summary | None:
    title = title_of(event.telegram).removeprefix("火山名").strip()
    match event:
        case VolcanoWarning() | VolcanoCommentary() | VolcanoMarineWarning():
            alerts = [status.alert for status in event.volcanoes]
            areas: list[VolcanicAreaStatus] = []
            if isinstance(event, VolcanoWarning):
                areas = [*event.municipalities, *event.responses]
            elif isinstance(event, VolcanoMarineWarning):
                areas = event.sea_areas
            alerts += (area.alert for area in areas)
            gist = phrase(title, some((status.alert.name for status in event.volcanoes), 1))
            return Summary(_alerts(event, event.volcanoes, areas), gist, _gravest(alerts))
        case VolcanoAshWarning():
            areas = event.municipalities or event.prefectures
            severity = _gravest(area.alert for area in areas)
            return Summary(_alerts(event, [], areas), title, severity)
        case VolcanoEruptionFlash():
            return Summary(_eruptions(event), title, scale.ERUPTION_FLASH)
        case VolcanoObservation() | VolcanoPlume():
            gist = phrase(title, some(eruption.name for eruption in event.eruptions))
            return Summary(_eruptions(event), gist)
        case VolcanoAshForecast():
            falls = (
                "噴火した場合の予報" if event.hypothetical else some(f.name for f in event.falls)
            )
            severity = None if event.hypothetical else scale.ASH_FORECAST
            return Summary(_ash(event), phrase(title, falls), severity)
    return None


def _gravest(alerts: Iterable[VolcanicAlert]) -> Severity | None:
    return gravest(map(scale.of_volcanic, alerts))


def _alerts(
    event: VolcanoEvent, volcanoes: list[VolcanoStatus], areas: list[VolcanicAreaStatus]
) -> Iterator[Line]:
    for alert, statuses in grouped(volcanoes, lambda status: status.alert).items():
        items = (
            phrase(
                status.volcano.name,
                status.change_text,
                AS_EMERGENCY if alert.emergency else None,
                labeled("前回", status.previous.name if status.previous != alert else None)
                if status.previous
                else None,
            )
            for status in statuses
        )
        yield from section(alert.name or UNKNOWN, items, scale.of_volcanic(alert))
    for alert, found in grouped(areas, lambda area: area.alert).items():
        names = listed(
            (each.area.name or UNKNOWN) + bracketed(phrase(each.change_text, each.ash_depth))
            for each in found
        )
        yield from section(alert.name or UNKNOWN, [names], scale.of_volcanic(alert))
    if isinstance(event, VolcanoAshWarning):
        sources = (
            phrase(s.volcano.name if s.volcano else None, s.widespread) for s in event.sources
        )
        yield from section("火山", sources)
    yield from _prose(event)


def _eruptions(event: VolcanoEruptionFlash | VolcanoObservation | VolcanoPlume) -> Iterator[Line]:
    yield from section("現象", map(_eruption, event.eruptions))
    if isinstance(event, VolcanoEruptionFlash):
        yield from section("対象市町村", [listed(each.area.name for each in event.municipalities)])
    else:
        yield from _sighting(event.sighting)
    yield from _prose(event)


def _eruption(eruption: Eruption) -> str:
    volcano = eruption.volcano
    return phrase(
        (volcano.name or UNKNOWN) + bracketed(volcano.crater) if volcano else None,
        eruption.name,
        moment(eruption.time.local) if eruption.time else None,
    )


def _sighting(sighting: VolcanoSighting | None) -> Iterator[Line]:
    if sighting is None:
        return
    plumes = (
        labeled(
            name,
            phrase(
                listed(map(quantity, (plume.height_above_crater, plume.height_above_sea))),
                labeled("流向", plume.drift.name if plume.drift else None),
                plume.comment,
            ),
        )
        for name, plume in (
            ("有色噴煙", sighting.colored_plume),
            ("白色噴煙", sighting.white_plume),
        )
        if plume
    )
    yield from section("噴煙", plumes)
    yield from prose(sighting.other, sighting.appendix)


def _ash(event: VolcanoAshForecast) -> Iterator[Line]:
    if event.hypothetical:
        yield from prose("噴火が発生したと仮定した場合の予報です。")
    for fall in event.falls:
        yield from section(fall.name or UNKNOWN, [listed(a.name for a in fall.municipalities)])
    for period in event.periods:
        zones = (
            phrase(
                zone.name,
                labeled("方向", zone.drift.name if zone.drift else None),
                labeled("距離", quantity(zone.reach)),
                labeled("外縁で", quantity(zone.size)),
                zone.remark,
            )
            for zone in period.zones
        )
        yield from section(span(period.period), zones)
    yield from expiry(event)
    yield from _sighting(event.sighting)
    yield from _prose(event)


def _prose(event: VolcanoEvent) -> Iterator[Line]:
    if said := event.prose:
        summary = None if said.summary == event.headline else said.summary
        yield from prose(summary, said.activity, said.precautions, said.other)
        yield from prose(said.next_report, said.appendix, said.note)
    yield from prose(event.text, event.notice)
