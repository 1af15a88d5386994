"""The likelihood of a warning (警報級の可能性), from VPFD60, VPFD61 and VPFW60."""

from collections.abc import Iterator

from jma_render.summaries.lines import grouped
from jma_render.summaries.warnings import hazard_name
from jma_render.timeline import figures
from jma_render.timeline.chart import Cell, Chart, Series, Timeline, lay_out
from jma_render.wording import UNKNOWN, distinct
from jmacore.alerts.severity import Severity
from jmacore.weather.likelihood import (
    AreaLikelihood,
    ExpectedAmount,
    LikelihoodRank,
    WarningLikelihood,
)
from jmacore.weather.warning_kinds import WeatherPhenomenon

_CELLS = {
    LikelihoodRank.HIGH: Cell("高", "high"),
    LikelihoodRank.MEDIUM: Cell("中", "medium"),
    LikelihoodRank.NONE: Cell("－", "quiet", "-"),
    LikelihoodRank.OUT_OF_SEASON: Cell("なし", "quiet"),
    LikelihoodRank.UNKNOWN: Cell(UNKNOWN, Severity.UNKNOWN),
}
_MEANINGS = {
    LikelihoodRank.HIGH: "警報を発表中、または発表する可能性が高い",
    LikelihoodRank.MEDIUM: "［高］ほどではないが、発表する可能性がある",
    LikelihoodRank.NONE: "［高］［中］にあたらない",
    LikelihoodRank.OUT_OF_SEASON: "予報しない季節",
}
# A word in the name of a quantity, and what it is a measure of.
_MEASURED = {
    "雪": WeatherPhenomenon.SNOW,
    "雨": WeatherPhenomenon.RAIN,
    "風": WeatherPhenomenon.WIND,
    "波": WeatherPhenomenon.WAVES,
}
LEGEND = [_CELLS[rank]._replace(detail=meaning) for rank, meaning in _MEANINGS.items()]


def of_likelihood(event: WarningLikelihood) -> Timeline:
    return Timeline([chart_of(area) for area in event.areas], LEGEND, [])


def chart_of(area: AreaLikelihood) -> Chart:
    topics = {each.phenomenon: hazard_name(each.name) for each in area.likelihoods}
    series = [
        Series(
            hazard_name(each.name),
            "警報級の可能性",
            [(timed.period, _CELLS[timed.value.rank]) for timed in each.periods],
            graded=True,
        )
        for each in area.likelihoods
    ]
    for amount in area.amounts:
        name = amount.name or UNKNOWN
        measured = (topics.get(each) for word, each in _MEASURED.items() if word in name)
        series += _amounts(amount, next(measured, None) or name)
    notes = (each.text for each in area.likelihoods)
    return lay_out(area.area.name or UNKNOWN, series, notes=notes)


def _amounts(amount: ExpectedAmount, topic: str) -> Iterator[Series]:
    phases = (
        (timed.period, phase)
        for timed in amount.periods
        for phase in timed.value.phases
        if phase.value
    )
    by_place = grouped(
        phases, lambda each: " ".join(distinct((each[1].sub_area, each[1].locality)))
    )
    for place, found in by_place.items():
        measures = [measure for _, phase in found for measure in phase.value or ()]
        values = [
            (period, Cell("～".join(distinct(map(figures.figure, phase.value or ())))))
            for period, phase in found
        ]
        if any(cell.text for _, cell in values):
            name = "波高" if amount.name == "波" else amount.name
            label = figures.label(name, place, measures)
            yield Series(topic, label, values, figures.qualifiers(measures))
