"""Volcanoes and ash fall."""

from collections.abc import Iterator

from jma_render.geojson import geometry
from jma_render.geojson.feature import Feature, drawn, feature
from jmacore.alerts import severity as scale
from jmacore.volcano.alerts import VolcanoStatus
from jmacore.volcano.ash_forecast import VolcanoAshForecast
from jmacore.volcano.ash_warning import VolcanoAshWarning
from jmacore.volcano.base import Volcano
from jmacore.volcano.eruptions import Eruption
from jmacore.volcano.state import VolcanoState


def of_statuses(statuses: list[VolcanoStatus]) -> Iterator[Feature]:
    for status in statuses:
        alert = status.alert
        facts = {"class": alert.class_, "level": alert.level, "emergency": alert.emergency}
        yield from _volcano(
            status.volcano, **facts, alert=alert.name, severity=scale.of_volcanic(alert)
        )


def of_eruptions(eruptions: list[Eruption]) -> Iterator[Feature]:
    for eruption in eruptions:
        time = eruption.time and eruption.time.local
        yield from _volcano(
            eruption.volcano,
            phenomenon=eruption.phenomenon,
            presumed=eruption.presumed,
            time=time and time.at,
        )


def of_ash_warning(event: VolcanoAshWarning) -> Iterator[Feature]:
    for source in event.sources:
        yield from _volcano(source.volcano)


def of_ash_forecast(event: VolcanoAshForecast) -> Iterator[Feature]:
    for period in event.periods:
        for zone in period.zones:
            yield from drawn(
                "ash-fall",
                geometry.polygons(zone.polygons),
                kind=zone.amount,
                name=zone.name,
                time=period.period.start,
                until=period.period.end,
                hypothetical=event.hypothetical,
            )
    yield from _volcano(event.volcano)


def of_volcano_state(state: VolcanoState) -> Iterator[Feature]:
    shape = geometry.point(state.position)
    if shape is not None or state.classes or state.erupting:
        yield feature(
            "volcano",
            shape,
            code=state.code,
            name=state.name,
            **{"class": state.class_},
            level=state.level,
            emergency=state.emergency,
            alert=state.alert and state.alert.name,
            erupting=state.erupting,
            severity=state.alert and scale.of_volcanic(state.alert),
        )


def _volcano(volcano: Volcano | None, **facts: object) -> Iterator[Feature]:
    if volcano is None:
        return
    shape = geometry.point(volcano.position)
    yield from drawn("volcano", shape, code=volcano.code, name=volcano.name, **facts)
    crater = geometry.point(volcano.crater_position)
    yield from drawn("crater", crater, code=volcano.code, name=volcano.crater)
