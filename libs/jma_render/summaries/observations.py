"""What observatories have seen."""

from collections.abc import Iterator, Sequence

from jma_render.summaries.lines import Line, Summary, labeled, listed, prose, section
from jma_render.wording import (
    NO_VALUE,
    UNKNOWN,
    bracketed,
    clock,
    moment,
    phrase,
    quantity,
    some,
    title_of,
)
from jmacore.event import Event
from jmacore.observation.phenology import PhenologyObservation, PhenologySighting
from jmacore.observation.seasonal import SeasonalObservation, SeasonalSighting
from jmacore.observation.special import SpecialObservation, SpecialSighting
from jmacore.observation.uv import UvObservation

_Report = PhenologyObservation | SeasonalObservation | SpecialObservation
_Sighting = PhenologySighting | SeasonalSighting | SpecialSighting


def summarize(event: Event) -> Summary | None:
    if isinstance(event, UvObservation):
        return Summary(_uv(event))
    if not isinstance(event, _Report):
        return None
    sightings: Sequence[_Sighting] = event.observations
    seen = some(
        phrase(each.station.name if each.station else None, each.name) for each in sightings
    )
    return Summary(_report(event, sightings), phrase(title_of(event.telegram), seen))


def _report(event: _Report, sightings: Sequence[_Sighting]) -> Iterator[Line]:
    for sighting in sightings:
        yield from section(sighting.name or UNKNOWN, _sighting(sighting))
    deviations = (_days("平年", event.days_from_normal), _days("昨年", event.days_from_last_year))
    yield from section(None, [listed(deviations)])
    yield from prose(event.note)


def _sighting(sighting: _Sighting) -> Iterator[str]:
    if station := sighting.station:
        yield labeled("地点", phrase(station.name, station.location) + bracketed(station.site))
    yield labeled("観測", moment(sighting.observed))
    if isinstance(sighting, PhenologySighting):
        yield labeled("種", phrase(sighting.species, sighting.condition))
    elif isinstance(sighting, SpecialSighting):
        for each in sighting.extremes:
            said = phrase(
                quantity(each.measure), quantity(each.compass_point), clock(each.at), each.remark
            )
            yield labeled(each.measure.label if each.measure else None, said)
        yield from sighting.sentences


def _days(than: str, days: int | None) -> str:
    if not days:
        return "" if days is None else f"{than}と同じ"
    return f"{than}より{abs(days)}日{'遅い' if days > 0 else '早い'}"


def _uv(event: UvObservation) -> Iterator[Line]:
    for series in event.stations:
        hours = (
            labeled(
                clock(each.period.start if each.period else None),
                quantity(each.value.uv_index) or NO_VALUE,
            )
            for each in series.hours
        )
        name = series.station.name if series.station else None
        yield from section(phrase(name, "UVインデックス"), hours)
