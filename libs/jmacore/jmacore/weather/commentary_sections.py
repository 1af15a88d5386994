"""The body of JMA's commentary format (気象解説情報形式): sections of prose and of figures."""

from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial
from typing import TypeVar

import msgspec

from jmacore.elements.coordinates import Position, read_position
from jmacore.elements.measures import Measure, Note, Term, read_measure, read_note, read_term
from jmacore.elements.outlook import Course, read_outlook
from jmacore.elements.series import Periods, Timed
from jmacore.elements.times import Period, read_duration, read_period
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode

L = TypeVar("L", "CommentaryOccurrence", "CommentaryRisk")


class CommentaryRole(OpenEnum):
    OVERVIEW = "overview"
    OBSERVED = "observed"
    FORECAST = "forecast"
    PRECAUTIONS = "precautions"
    SUPPLEMENT = "supplement"
    UNKNOWN = "unknown"


class CommentaryElement(OpenEnum):
    PRECIPITATION = "precipitation"
    SNOWFALL = "snowfall"
    SNOW_DEPTH = "snow-depth"
    WIND_DIRECTION = "wind-direction"
    WIND_SPEED = "wind-speed"
    WAVE_HEIGHT = "wave-height"
    TIDE_LEVEL = "tide-level"
    TIDE_PERIOD = "tide-period"
    VISIBILITY = "visibility"
    TEMPERATURE = "temperature"
    HUMIDITY = "humidity"
    WARNING_LIKELIHOOD = "warning-likelihood"
    UNKNOWN = "unknown"


_ROLES = {
    "概況": CommentaryRole.OVERVIEW,
    "観測実況": CommentaryRole.OBSERVED,
    "予想": CommentaryRole.FORECAST,
    "防災事項": CommentaryRole.PRECAUTIONS,
    "付加情報": CommentaryRole.SUPPLEMENT,
}
_DIRECTION = {"WindDirection": CommentaryElement.WIND_DIRECTION}
_SPEED = {"WindSpeed": CommentaryElement.WIND_SPEED}
_PARTS: dict[str, dict[str, CommentaryElement]] = {
    "PrecipitationPart": {"Precipitation": CommentaryElement.PRECIPITATION},
    "SnowfallDepthPart": {"SnowfallDepth": CommentaryElement.SNOWFALL},
    "SnowDepthPart": {"SnowDepth": CommentaryElement.SNOW_DEPTH},
    "WindPart": _DIRECTION | _SPEED,
    "WindDirectionPart": _DIRECTION,
    "WindSpeedPart": _SPEED,
    "WaveHeightPart": {"WaveHeight": CommentaryElement.WAVE_HEIGHT},
    "TidalLevelPart": {
        "TidalLevel": CommentaryElement.TIDE_LEVEL,
        "TidalPeriod": CommentaryElement.TIDE_PERIOD,
    },
    "VisibilityPart": {"Visibility": CommentaryElement.VISIBILITY},
    "TemperaturePart": {"Temperature": CommentaryElement.TEMPERATURE},
    "HumidityPart": {"Humidity": CommentaryElement.HUMIDITY},
    "PossibilityRankOfWarningPart": {
        "PossibilityRankOfWarning": CommentaryElement.WARNING_LIKELIHOOD
    },
}
_WORDED = (CommentaryElement.WIND_DIRECTION, CommentaryElement.WARNING_LIKELIHOOD)


class CommentaryArea(Model):
    code: str | None
    """Null when the name is a customary one that matches no single area of JMA's."""
    name: str | None
    table: str | None
    """The code table that `code` belongs to."""
    within: list[str]
    """The codes of JMA's areas that together contain this one."""
    district: str | None
    """A place within the municipality."""
    qualifier: str | None
    """付近, when the value is for the vicinity."""


class CommentaryStation(Model):
    code: str | None
    name: str | None
    table: str | None
    """The code table that `code` belongs to, such as アメダス地点番号."""
    location: str | None
    """Its prefecture."""
    status: str | None
    positions: list[Position]


class CommentaryFigure(Model, kw_only=True):
    """One observed or forecast value."""

    element: CommentaryElement
    period: Period | None
    """The period of the section that the value is for."""
    measure: Measure | None = None
    """The value, when it is a quantity."""
    term: Term | None = None
    """The value, when it is a word: a wind direction or a likelihood."""
    time: datetime | None = None
    """When it was observed, or is expected."""
    course: Course = Course.BASE
    """`base` prevails, `temporary` comes at times, and `becoming` follows."""
    when: str | None = None
    """JMA's word for a change, such as のち."""
    locality: str | None = None
    """Tells apart the rows of one area, such as 山地. JMA says not to display it."""
    sentence: str | None = None
    remark: str | None = None
    """Such as 観測史上１位 (a record) or 欠測あり (some readings are missing)."""


class CommentaryOccurrence(Model, kw_only=True):
    """A phenomenon that has occurred or is expected, such as a stationary band of heavy rain."""

    phenomenon: str | None
    """Such as 線状降水帯 or 高潮."""
    name: str | None
    """Such as 線状降水帯発生."""
    grade: str | None
    """JMA's word for how strong it is."""
    period: Period | None
    """The period of the section that it falls in."""
    during: Period | None
    """Its own time."""
    locality: str | None = None
    """Tells apart the rows of one area. JMA says not to display it."""
    sentence: str | None
    remark: str | None


class CommentaryRisk(Model, kw_only=True):
    """How dangerous a period is expected to be. It is a forecast, not a warning."""

    hazard: str | None
    """Such as 土砂災害危険度."""
    code: str | None
    """JMA's Significancy code, in which `00` is "no value"."""
    name: str | None
    condition: str | None
    period: Period | None
    locality: str | None = None
    """Tells apart the rows of one area. JMA says not to display it."""
    sentence: str | None
    remark: str | None


class CommentaryRow(Model):
    """What a section says of one area or station."""

    area: CommentaryArea | None
    station: CommentaryStation | None
    figures: list[CommentaryFigure]
    occurrences: list[CommentaryOccurrence]
    risks: list[CommentaryRisk]
    notes: list[Timed[Note]]


class CommentarySection(Model):
    """One heading of the commentary. Read in order, sections give JMA's own text."""

    role: CommentaryRole
    role_text: str | None
    topic: str | None
    """The heading, such as 気象概況 or 雨の予想."""
    periods: list[Period]
    notes: list[Timed[Note]]
    """The prose. Labels: 本文 the text itself; 解説, 時系列解説 and 気象要素 go before the rows;
    補足 and 時系列補足 go after them."""
    rows: list[CommentaryRow]


def read_sections(body: Node) -> list[CommentarySection]:
    sections: list[CommentarySection] = []
    for group in body.children("MeteorologicalInfos"):
        text = group.attribute("type", required=True)
        role = group.lookup(_ROLES, text, CommentaryRole.UNKNOWN, "@type")
        for block in group.children("MeteorologicalInfo"):
            sections += _sections(block, role, text, _Times(None, read_period(block)))
        for block in group.children("TimeSeriesInfo"):
            sections += _sections(block, role, text, _Times(Periods(block), None))
    return sections


class _Times:
    """A block has either one time for everything, or periods that its values refer to."""

    def __init__(self, periods: Periods | None, only: Period | None) -> None:
        self._periods = periods
        self._only = only
        self.all = periods.all if periods else [only] if only else []

    def of(self, node: Node) -> Period | None:
        return self._periods.of(node, required=False) if self._periods else self._only


def _sections(
    block: Node, role: CommentaryRole, role_text: str | None, times: _Times
) -> Iterator[CommentarySection]:
    by_topic: dict[str | None, CommentarySection] = {}
    for item in block.children("Item", required=True):
        area, station = item.one("Area", _area), item.one("Station", _station)
        rows: dict[str | None, CommentaryRow] = {}
        for kind in item.children("Kind", required=True):
            for subject in kind.children("Property", required=True):
                topic = subject.text("Type", required=True)
                if topic not in by_topic:
                    by_topic[topic] = CommentarySection(role, role_text, topic, times.all, [], [])
                if topic not in rows:
                    rows[topic] = CommentaryRow(area, station, [], [], [], [])
                _fill(rows[topic], subject, times)
        for topic, row in rows.items():
            if area or station or row.figures or row.occurrences or row.risks:
                by_topic[topic].rows.append(row)
            else:
                by_topic[topic].notes.extend(row.notes)
    return iter(by_topic.values())


def _fill(row: CommentaryRow, subject: Node, times: _Times) -> None:
    row.notes.extend(
        Timed(times.of(node), note)
        for node in subject.children("Text")
        if (note := read_note(node)).text
    )
    for name in filter(subject.has, _PARTS):
        for part in subject.children(name):
            _add_figures(row, part, _PARTS[name], times)
    for part in subject.children("EventPart"):
        row.occurrences.extend(_localized(row, part, "Event", partial(_occurrence, times)))
    for part in subject.children("SignificancyPart"):
        row.risks.extend(_localized(row, part, "Significancy", partial(_risk, times)))


def _localized(row: CommentaryRow, part: Node, name: str, read: Callable[[Node], L]) -> list[L]:
    """The part's values, each with its locality. Its prose goes to the row."""
    outlook = read_outlook(part, lambda node: node.each(name, read))
    _add_prose(row, outlook.sentence)
    values: list[L] = []
    for phase in outlook.phases:
        _report_unkept(
            part, phase.when, phase.sub_area, phase.time, not phase.value and phase.locality
        )
        _add_prose(row, phase.sentence, phase.remark)
        values += (msgspec.structs.replace(v, locality=phase.locality) for v in phase.value or ())
    return values


def _report_unkept(part: Node, *qualifiers: object) -> None:
    """A time or a place that qualifies no figure has no field to go in."""
    for qualifier in filter(None, qualifiers):
        part.report(ProblemCode.UNREAD_ELEMENT, "", str(qualifier))


def _add_prose(row: CommentaryRow, *texts: str | None) -> None:
    row.notes.extend(Timed(None, Note(text)) for text in texts if text)


def _add_figures(
    row: CommentaryRow, part: Node, elements: dict[str, CommentaryElement], times: _Times
) -> None:
    outlook = read_outlook(part, partial(_figures, elements, times))
    figures = [
        msgspec.structs.replace(
            figure,
            course=phase.course,
            when=phase.when,
            locality=phase.locality or phase.sub_area,
            time=figure.time or phase.time,
            sentence=figure.sentence or phase.sentence or outlook.sentence,
            remark=figure.remark or phase.remark,
        )
        for phase in outlook.phases
        for figure in phase.value or ()
    ]
    row.figures.extend(figures)
    if not any(figure.sentence == outlook.sentence for figure in figures):
        _add_prose(row, outlook.sentence)
    for phase in outlook.phases:
        if phase.value:
            overruled = all(figure.time for figure in phase.value)
            _report_unkept(part, phase.locality and phase.sub_area, overruled and phase.time)
        elif phase.sentence or phase.remark:
            _add_prose(row, phase.sentence, phase.remark)
        else:
            _report_unkept(part, phase.when, phase.sub_area, phase.locality, phase.time)


def _figures(
    elements: dict[str, CommentaryElement], times: _Times, node: Node
) -> list[CommentaryFigure] | None:
    figures = [
        CommentaryFigure(element=element, period=times.of(value), term=read_term(value))
        if element in _WORDED
        else CommentaryFigure(element=element, period=times.of(value), measure=read_measure(value))
        for name, element in elements.items()
        for value in node.children(name)
    ]
    # High and low tides: any number of them within one period.
    for step in node.children("Sequence"):
        period, time = times.of(step), step.time("Time")
        sentence, remark = step.text("Sentence"), step.text("Remark")
        figures += [
            msgspec.structs.replace(
                figure, period=figure.period or period, time=time, sentence=sentence, remark=remark
            )
            for figure in _figures(elements, times, step) or ()
        ]
    return figures or None


def _occurrence(times: _Times, node: Node) -> CommentaryOccurrence:
    start = node.time("Time")
    duration, end = read_duration(node, start)
    return CommentaryOccurrence(
        phenomenon=node.attribute("type"),
        name=node.text("EventName"),
        grade=node.text("EventClass"),
        period=times.of(node),
        during=Period(start, end, duration) if start or duration else None,
        sentence=node.text("Sentence"),
        remark=node.text("Remark"),
    )


def _risk(times: _Times, node: Node) -> CommentaryRisk:
    return CommentaryRisk(
        hazard=node.attribute("type"),
        code=node.text("Code", required=True),
        name=node.text("Name"),
        condition=node.text("Condition"),
        period=times.of(node),
        sentence=node.text("Sentence"),
        remark=node.text("Remark"),
    )


def _area(node: Node) -> CommentaryArea:
    within = (node.text("CodeList") or "").split()
    return CommentaryArea(
        node.text("Code", required=not within),
        node.text("Name", required=True),
        node.attribute("codeType"),
        within,
        node.text("SubCity"),
        node.text("Status"),
    )


def _station(node: Node) -> CommentaryStation:
    code = node.child("Code", required=True)
    return CommentaryStation(
        code.text(required=True),
        node.text("Name", required=True),
        code.attribute("type"),
        node.text("Location"),
        node.text("Status"),
        node.each("Coordinate", read_position),
    )
