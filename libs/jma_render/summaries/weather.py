"""Rivers, landslides, tornadoes, heavy rain, and JMA's commentaries on them."""

from collections.abc import Iterator

from jma_render.summaries.lines import (
    Line,
    Summary,
    expiry,
    grouped,
    labeled,
    listed,
    paragraphs,
    prose,
    section,
)
from jma_render.summaries.rivers import river_lines
from jma_render.wording import (
    UNKNOWN,
    bracketed,
    clock,
    phrase,
    prefecture_name,
    quantity,
    some,
    span,
    title_of,
)
from jmacore.alerts import severity as scale
from jmacore.alerts.severity import Severity, gravest, rank_of
from jmacore.elements.areas import is_municipality_code
from jmacore.event import Event
from jmacore.weather.area_notices import AreaNotice, NoticeStatus
from jmacore.weather.climate import ClimateInformation
from jmacore.weather.commentary_format import CommentaryFormatEvent
from jmacore.weather.commentary_sections import CommentaryFigure, CommentaryRow
from jmacore.weather.flash import WeatherFlash
from jmacore.weather.landslide import LandslideAlert
from jmacore.weather.rain_risk import RainRisk, RainRiskArea
from jmacore.weather.record_rain import RecordRain
from jmacore.weather.river import RiverEvent
from jmacore.weather.tornado import TornadoAdvisory


def summarize(event: Event) -> Summary | None:
    match event:
        case RiverEvent():
            alert = event.alert
            severity = scale.of_class(alert.class_) if alert else Severity.UNKNOWN
            gist = phrase(event.section.name, alert.name) if alert and event.section else None
            return Summary(river_lines(event, severity), gist, severity)
        case LandslideAlert():
            return _notices(
                event, event.municipalities, "警戒（レベル4相当）", scale.LANDSLIDE_ALERT
            )
        case TornadoAdvisory():
            areas = event.municipalities or event.areas
            return _notices(event, areas, "竜巻注意", scale.TORNADO)
        case RecordRain():
            rains = [rain.text for rain in event.rainfalls]
            gist = phrase(title_of(event.telegram), some(rains, 2)) if rains else None
            return Summary(gist=gist, severity=scale.RECORD_RAIN)
        case RainRisk():
            areas_at_risk = (area for each in event.assessments for area in each.areas)
            severity = gravest(scale.of_level(_risk(area)) for area in areas_at_risk)
            return Summary(_rain_risk(event), severity=severity)
        case WeatherFlash():
            return Summary(_commentary(event), severity=scale.of_bulletin(event.subject))
        case CommentaryFormatEvent():
            return Summary(_commentary(event))
        case ClimateInformation():
            return Summary(_climate(event))
    return None


def _notices(event: Event, areas: list[AreaNotice], heading: str, severity: Severity) -> Summary:
    in_force = [area for area in areas if area.in_force]
    lifted = [
        area.name for area in areas if not area.in_force and area.status is NoticeStatus.LIFTED
    ]
    by_status = grouped(in_force, lambda area: area.status_text or UNKNOWN)
    items = (labeled(status, listed(a.name for a in found)) for status, found in by_status.items())
    lines = [*section(heading, items, severity), *section("解除", [listed(lifted)])]
    if isinstance(event, TornadoAdvisory):
        lines += section("目撃情報あり", [listed(area.name for area in event.sightings)], severity)
    lines += expiry(event)
    said = some(area.name for area in in_force) if in_force else "解除" if lifted else None
    return Summary(lines, phrase(title_of(event.telegram), said), severity if in_force else None)


def _risk(area: RainRiskArea) -> int | None:
    """The gravest of its grades, where None is one that could not be read."""
    hazards = filter(None, (area.heavy_rain, area.landslide, area.inundation, area.flood))
    return max((each.grade for each in hazards), key=_gravity, default=0)


def _gravity(grade: int | None) -> int:
    return rank_of(scale.of_level(grade))


def _is_municipal(area: RainRiskArea) -> bool:
    return is_municipality_code(area.code or "")


def _wider_name(area: RainRiskArea) -> str | None:
    return area.forecast_area_name or prefecture_name(area.code)


def _rain_risk(event: RainRisk) -> Iterator[Line]:
    # Each layer of areas has assessments of its own, and municipalities are the finest.
    finest = [each for each in event.assessments if any(map(_is_municipal, each.areas))]
    for assessment in finest or event.assessments:
        yield from prose(phrase(assessment.basis, clock(assessment.assessed_at)))
        by_grade = grouped(assessment.areas, _risk)
        for grade in sorted(filter(_gravity, by_grade), key=_gravity, reverse=True):
            areas = grouped(by_grade[grade], _wider_name)
            items = (labeled(name, listed(a.name for a in found)) for name, found in areas.items())
            heading = UNKNOWN if grade is None else f"危険度{grade}"
            yield from section(heading, items, scale.of_level(grade))


def _commentary(event: CommentaryFormatEvent) -> Iterator[Line]:
    for part in event.sections:
        heading = (part.role_text or UNKNOWN) + bracketed(part.topic)
        yield Line("heading", heading)
        yield from paragraphs(timed.value for timed in part.notes)
        yield from section(None, (text for row in part.rows for text in _row(row)))


def _row(row: CommentaryRow) -> Iterator[str | None]:
    """A value's `locality` only tells rows apart: JMA forbids showing it."""
    said = [
        *map(_figure, row.figures),
        *(
            phrase(each.name, each.grade, each.sentence or span(each.during or each.period))
            + bracketed(each.remark)
            for each in row.occurrences
        ),
        *(
            phrase(span(each.period), each.hazard, each.sentence or each.name, each.condition)
            + bracketed(each.remark)
            for each in row.risks
        ),
    ]
    yield labeled(_place(row), listed(said))
    yield from (timed.value.text for timed in row.notes)


def _place(row: CommentaryRow) -> str | None:
    if row.station or row.area is None:
        return row.station.name if row.station else None
    return "".join(filter(None, (row.area.name, row.area.district, row.area.qualifier)))


def _figure(figure: CommentaryFigure) -> str:
    given = figure.measure or figure.term
    if figure.sentence and (given is None or given.value is None):
        return phrase(None if figure.time else span(figure.period), figure.sentence)
    if not (value := quantity(given)):
        return ""
    when = clock(figure.time) or span(figure.period)
    label = given.label if given else None
    return " ".join(filter(None, (when, figure.when, label, value, figure.remark)))


def _climate(event: ClimateInformation) -> Iterator[Line]:
    for report in event.rainy_season:
        days = {"今年": report.this_year, "平年": report.normal, "昨年": report.last_year}
        items = [labeled(name, each.text) for name, each in days.items() if each]
        if report.this_year is None:
            items.insert(0, "今年：発表なし")
        heading = phrase(listed(area.name for area in report.areas), report.turn_text)
        yield from section(heading, [*items, report.remark])
    for spell in event.sections:
        yield from paragraphs(spell.paragraphs)
        stations = (
            labeled(
                station.name,
                listed(
                    phrase(each.label, *map(quantity, each.observed))
                    + bracketed(listed(phrase(m.label, quantity(m)) for m in each.comparisons))
                    for each in station.statistics
                ),
            )
            for station in spell.stations
        )
        yield from section(phrase(spell.network, span(spell.period)), stations)
