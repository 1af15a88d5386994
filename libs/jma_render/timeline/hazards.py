"""Each municipality's classes and figures by period, from VPWW54 and VPWP50."""

from collections.abc import Iterator, Sequence

from jma_render.summaries.lines import grouped
from jma_render.timeline import figures
from jma_render.timeline.chart import Cell, Chart, Series, Timeline, lay_out
from jma_render.wording import UNKNOWN, bracketed, class_word, phrase, stem
from jmacore.alerts import severity as scale
from jmacore.alerts.severity import Severity
from jmacore.elements.measures import Measure, Term
from jmacore.elements.times import Period
from jmacore.weather.warning import WeatherWarning
from jmacore.weather.warning_areas import WarnedArea
from jmacore.weather.warning_kinds import KINDS_BY_CODE, WeatherClass, WeatherPhenomenon
from jmacore.weather.warning_outlook import (
    ExpectedClass,
    HazardCourse,
    HazardGrade,
    WarningOutlook,
    WeatherEstimate,
)
from jmacore.weather.warning_series import TimelineRow
from jmacore.weather.warning_timeline import WarningTimeline

_P = WeatherPhenomenon
_Estimate = WeatherEstimate[Measure] | WeatherEstimate[Term]
_TOPICS = {
    kind.phenomenon: stem(kind.name)
    for kind in KINDS_BY_CODE.values()
    if kind.class_ is WeatherClass.ADVISORY
} | {_P.WIND: "風", _P.SNOW: "雪", _P.WAVES: "波"}
_QUIET = Cell("－", "quiet", "-", "注意報級未満")


def of_warnings(event: WeatherWarning) -> Timeline:
    rows = {timeline.area.code: timeline for timeline in event.timelines}
    charts = []
    for area in event.municipalities:
        timeline = rows.pop(area.code, None)
        if timeline or area.in_force or not area.complete:
            charts.append(_warned(area, timeline.rows if timeline else []))
    charts += (lay_out(each.area.name or UNKNOWN, _series(each.rows)) for each in rows.values())
    note = "各要素の予測値は、確度が一定に達したものを表示しています。"
    if not charts:
        note = "この電文に時系列はありません。"
    return Timeline(charts, _legend(danger=False) if charts else [], [note])


def of_forecast(event: WarningTimeline) -> Timeline:
    charts = [lay_out(each.area.name or UNKNOWN, _series(each.rows)) for each in event.timelines]
    note = "今後の見通しです。発表中の警報・注意報を示すものではありません。"
    return Timeline(charts, _legend(danger=True), [note])


def _legend(*, danger: bool) -> list[Cell]:
    classes = [Severity.EMERGENCY, Severity.DANGER, Severity.WARNING, Severity.ADVISORY]
    graded = (_graded(each) for each in classes if danger or each is not Severity.DANGER)
    return [
        *(cell._replace(detail=cell.text) for cell in graded),
        _QUIET,
        Cell(detail="値なし"),
    ]


def _warned(area: WarnedArea, rows: Sequence[TimelineRow]) -> Chart:
    in_force = sorted(area.in_force, key=lambda warning: -warning.rank)
    badges = [
        Cell(
            (warning.name or UNKNOWN) + bracketed(warning.condition),
            scale.of_weather(warning),
            detail=warning.status_text,
        )
        for warning in in_force
    ]
    if not area.complete:
        badges.append(Cell("読み取れない項目あり", Severity.UNKNOWN))
    upgrades = (upgrade.text for warning in in_force for upgrade in warning.upgrades)
    return lay_out(area.name or UNKNOWN, _series(rows), badges=badges, notes=upgrades)


def _series(rows: Sequence[TimelineRow]) -> list[Series]:
    hazards = [hazard for row in rows for hazard in row.outlook.hazards]
    series = []
    for row in rows:
        # VPWW54 files everything under a warning; VPWP50 has only the phenomena.
        warning = stem(row.warning.name) if row.warning and row.warning.name else None
        for hazard in row.outlook.hazards:
            series.append(_course(hazard, warning))
        for phenomenon, estimates in _quantities(row.outlook):
            by_place = grouped(estimates, lambda each: (each.value.label, each.locality))
            for (name, place), found in by_place.items():
                measures = [each.value for each in found]
                tones = _tones(hazards, phenomenon, place)
                values = [
                    (each.period, Cell(figures.figure(each.value), tones.get(each.period)))
                    for each in found
                ]
                label = figures.label(name, place, measures)
                topic = warning or _TOPICS[phenomenon]
                series.append(Series(topic, label, values, figures.qualifiers(measures)))
    return series


def _quantities(outlook: WarningOutlook) -> Iterator[tuple[WeatherPhenomenon, Sequence[_Estimate]]]:
    yield _P.RAIN, outlook.precipitation
    yield _P.SNOW, outlook.snowfall
    yield _P.WIND, outlook.wind_direction
    yield _P.WIND, outlook.wind_speed
    yield _P.WAVES, outlook.wave_height
    yield _P.STORM_SURGE, outlook.tide_level
    yield _P.FOG, outlook.visibility
    yield _P.DRY_AIR, outlook.humidity
    yield _P.COLD, outlook.temperature


def _tones(
    hazards: list[HazardCourse], phenomenon: WeatherPhenomenon, place: str | None
) -> dict[Period | None, Severity | None]:
    """A figure takes the color of the class that it gives rise to."""
    return {
        timed.period: scale.of_class(timed.value.class_)
        for hazard in hazards
        if hazard.phenomenon is phenomenon and hazard.locality == place
        for timed in hazard.grades
    }


def _course(hazard: HazardCourse, warning: str | None) -> Series:
    name = (hazard.name or "").removesuffix("危険度")
    topic = warning or _TOPICS.get(hazard.phenomenon) or name or UNKNOWN
    # 大雨 has two hazards, which need their names.
    own = name if warning and hazard.phenomenon in (_P.RAIN, _P.LANDSLIDE) else "危険度"
    afterwards = hazard.afterwards.name if hazard.afterwards else None
    peak = hazard.peak
    remarks = (
        hazard.afterwards_text or (afterwards and f"以後も{afterwards}"),
        f"ピークは{peak.day or ''}{peak.term or ''}" if peak else None,
        *hazard.attentions,
        *hazard.additions,
    )
    values = [(timed.period, _grade(timed.value)) for timed in hazard.grades]
    label = phrase(own, hazard.locality).replace("　", " ")
    return Series(topic, label, values, remarks, graded=True)


def _grade(grade: HazardGrade) -> Cell:
    if severity := scale.of_class(grade.class_):
        return _graded(severity)._replace(detail=f"レベル{grade.level}" if grade.level else None)
    return _QUIET._replace(detail=None) if grade.class_ is ExpectedClass.NONE else Cell()


def _graded(severity: Severity) -> Cell:
    word = class_word(severity)
    return Cell(word if severity is Severity.UNKNOWN else word + "級", severity, word[:2])
