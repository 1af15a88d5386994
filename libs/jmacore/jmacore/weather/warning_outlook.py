"""What comes with a warning or a timeline: how grave each hazard will be, when, and how much."""

# msgspec copies an empty default for each instance.
# ruff: noqa: RUF012

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any, Generic, TypeVar

import msgspec

from jmacore.elements.measures import Measure, Term, read_measure, read_term
from jmacore.elements.series import Periods, Timed
from jmacore.elements.times import Period, read_duration
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.telegram import Telegram
from jmacore.weather.spoken_times import SpokenTime, read_spoken_time
from jmacore.weather.warning_kinds import WeatherClass, WeatherPhenomenon

T = TypeVar("T")


class ExpectedClass(OpenEnum):
    """`none` is below advisory. `no-value` is a period that JMA does not forecast."""

    NO_VALUE = "no-value"
    NONE = "none"
    ADVISORY = "advisory"
    WARNING = "warning"
    DANGER = "danger"
    EMERGENCY = "emergency"
    UNKNOWN = "unknown"


class HazardGrade(Model):
    """How grave a hazard is expected to be (危険度)."""

    code: str | None
    name: str | None
    class_: ExpectedClass = msgspec.field(name="class")
    level: int | None
    """The alert level that it corresponds to, where JMA gives one."""


class HazardCourse(Model, kw_only=True):
    """The course of one hazard, in the whole area or in a part of it."""

    phenomenon: WeatherPhenomenon
    name: str | None
    """Such as 浸水害危険度."""
    locality: str | None
    """A part of the area, such as 海上; null for the whole."""
    grades: list[Timed[HazardGrade]]
    """By period. A warning's own grade is for the present, and has no period."""
    afterwards: HazardGrade | None = None
    """The grade that goes on beyond the last period."""
    afterwards_text: str | None = None
    peak: SpokenTime | None = None
    """When the hazard is at its worst."""
    attentions: list[str] = []
    """What to watch for, such as 浸水警戒."""
    additions: list[str] = []
    """Side hazards, such as 竜巻."""


class CautionPeriod(Model, kw_only=True):
    """For how long a hazard stays at a class. A warning's period may come with an advisory."""

    topic: str | None
    """The hazard, such as 浸水."""
    class_: WeatherClass = msgspec.field(name="class")
    start: SpokenTime | None
    """Null when it has already begun."""
    end: SpokenTime | None
    during: SpokenTime | None
    """Given instead of `start` and `end` when it lasts for one part of a day."""
    beyond: str | None
    """JMA's words, when it goes on beyond `end`."""


class HazardPeak(Model):
    topic: str | None
    """The hazard, such as 波."""
    time: SpokenTime


class CriterionPeriod(Model):
    """When a higher grade may be reached. It is not the grade in force."""

    locality: str | None
    """A part of the area; null for the whole."""
    grade: HazardGrade | None
    period: Period
    text: str | None


class SurgeIncident(Model):
    """Something that has happened on a coast, such as 越流."""

    name: str | None
    label: str | None
    """What caused it, such as 高潮."""
    at: datetime | None
    locality: str | None
    """A part of the area; null for the whole."""
    location: str | None
    text: str | None


class WeatherEstimate(Timed[T], Generic[T], omit_defaults=True):
    """An expected quantity. Outside a time series it has no period."""

    topic: str | None
    """What JMA files it under: 風, 高潮ピーク, or 観測 for an observed value."""
    locality: str | None = None
    """A part of the area, such as 海上; absent for the whole."""
    at: datetime | None = None
    becoming: bool = False
    """It follows the value before it: 南のち西の風."""


class WarningOutlook(Model, kw_only=True, omit_defaults=True):
    """What is expected. In JSON, a list with nothing in it is left out."""

    topics: list[str] = []
    """JMA's headings for what follows, such as 風危険度 and 風."""
    hazards: list[HazardCourse] = []
    periods: list[CautionPeriod] = []
    peaks: list[HazardPeak] = []
    criteria: list[CriterionPeriod] = []
    incidents: list[SurgeIncident] = []
    precipitation: list[WeatherEstimate[Measure]] = []
    snowfall: list[WeatherEstimate[Measure]] = []
    wind_direction: list[WeatherEstimate[Term]] = []
    wind_speed: list[WeatherEstimate[Measure]] = []
    wave_height: list[WeatherEstimate[Measure]] = []
    tide_level: list[WeatherEstimate[Measure]] = []
    visibility: list[WeatherEstimate[Measure]] = []
    humidity: list[WeatherEstimate[Measure]] = []
    temperature: list[WeatherEstimate[Measure]] = []


_GRADES: dict[str, tuple[ExpectedClass, int | None]] = {
    "00": (ExpectedClass.NO_VALUE, None),
    "01": (ExpectedClass.NONE, None),
    "10": (ExpectedClass.ADVISORY, None),
    "11": (ExpectedClass.NONE, None),
    "20": (ExpectedClass.ADVISORY, None),
    "21": (ExpectedClass.ADVISORY, 2),
    "22": (ExpectedClass.ADVISORY, 2),
    "30": (ExpectedClass.WARNING, None),
    "31": (ExpectedClass.WARNING, 3),
    "41": (ExpectedClass.DANGER, 4),
    "50": (ExpectedClass.EMERGENCY, None),
    "51": (ExpectedClass.EMERGENCY, 5),
}
_VPWW54_GRADES = _GRADES | {"00": (ExpectedClass.NONE, None)}
_UNKNOWN_GRADE: tuple[ExpectedClass, int | None] = (ExpectedClass.UNKNOWN, None)
_HAZARDS = {
    stem + "危険度": WeatherPhenomenon(phenomenon)
    for stem, phenomenon in {
        "大雨浸水": "rain",
        "浸水害": "rain",
        "土砂災害": "landslide",
        "洪水": "flood",
        "洪水害": "flood",
        "高潮": "storm-surge",
        "風": "wind",
        "波": "waves",
        "雪": "snow",
        "雷": "thunder",
        "融雪": "snowmelt",
        "濃霧": "fog",
        "乾燥": "dry-air",
        "なだれ": "avalanche",
        "低温": "cold",
        "霜": "frost",
        "着氷": "icing",
        "着雪": "snow-accretion",
    }.items()
}
_CAUTIONS = (("WarningPeriod", WeatherClass.WARNING), ("AdvisoryPeriod", WeatherClass.ADVISORY))
# The part, the element in it, the field that it fills, and its reader.
_QUANTITIES: list[tuple[str, str, str, Callable[[Node], Measure | Term]]] = [
    (element + "Part", element, field, read_term if element == "WindDirection" else read_measure)
    for element, field in {
        "Precipitation": "precipitation",
        "SnowfallDepth": "snowfall",
        "WindDirection": "wind_direction",
        "WindSpeed": "wind_speed",
        "WaveHeight": "wave_height",
        "TidalLevel": "tide_level",
        "Visibility": "visibility",
        "Humidity": "humidity",
        "Temperature": "temperature",
    }.items()
]


class OutlookReader:
    """Reads the Properties of a Kind. `periods` is given inside a time series."""

    def __init__(self, telegram: Telegram, periods: Periods | None = None) -> None:
        self._reported_at = telegram.reported_at
        self._grades = _VPWW54_GRADES if telegram.code == "VPWW54" else _GRADES
        self._periods = periods

    def read(self, kind: Node) -> WarningOutlook | None:
        if not kind.has("Property"):
            return None
        found: dict[str, list[Any]] = {}
        for parts in kind.each_alike("Property", self._property):
            for field, values in parts:
                found.setdefault(field, []).extend(values)
        return WarningOutlook(**found)

    def spoken_time(self, node: Node) -> SpokenTime:
        return read_spoken_time(node, self._reported_at)

    def _property(self, node: Node) -> list[tuple[str, list[Any]]]:
        topic = node.text("Type", required=True)
        return [("topics", [topic] if topic else []), *self._parts(node, topic)]

    def _parts(self, node: Node, topic: str | None) -> Iterator[tuple[str, list[Any]]]:
        if node.has("SignificancyPart") or node.has("SubsequentSignificancyPart"):
            yield "hazards", self._hazards(node)
        for name, class_ in _CAUTIONS:
            if node.has(name):
                yield "periods", [self._caution(n, topic, class_) for n in node.children(name)]
        if node.has("PeakTime"):
            yield "peaks", [HazardPeak(topic, t) for t in node.each("PeakTime", self.spoken_time)]
        if node.has("CriteriaPeriod"):
            yield "criteria", list(self._criteria(node))
        if node.has("EventPart"):
            yield "incidents", list(_incidents(node))
        for part, element, field, read in _QUANTITIES if node.has_more() else ():
            if node.has(part):
                yield field, self._estimates(node.children(part), element, read, topic)

    def _caution(self, node: Node, topic: str | None, class_: WeatherClass) -> CautionPeriod:
        return CautionPeriod(
            topic=topic,
            class_=class_,
            start=node.one_alike("StartTime", self.spoken_time),
            end=node.one_alike("EndTime", self.spoken_time),
            during=node.one_alike("ZoneTime", self.spoken_time),
            beyond=node.text("OverTime"),
        )

    def _hazards(self, node: Node) -> list[HazardCourse]:
        courses: list[HazardCourse] = []
        periods = self._periods
        for locality, place in _places(node.children("SignificancyPart")):
            by_name: dict[str | None, list[Timed[HazardGrade]]] = {}
            for grade in place.children("Significancy", required=locality is not None):
                timed = Timed(periods.of(grade) if periods else None, self._grade(grade))
                by_name.setdefault(grade.attribute("type", required=True), []).append(timed)
            peak = place.one_alike("PeakTime", self.spoken_time)
            attentions, additions = read_notes(place, "Attention"), read_notes(place, "Addition")
            if not by_name and (peak or attentions or additions):
                by_name[None] = []
            courses += (
                HazardCourse(
                    phenomenon=_phenomenon(place, name),
                    name=name,
                    locality=locality,
                    grades=grades,
                    peak=peak,
                    attentions=attentions,
                    additions=additions,
                )
                for name, grades in by_name.items()
            )
        for locality, place in _places(node.children("SubsequentSignificancyPart")):
            self._add_afterwards(courses, locality, place)
        return courses

    def _add_afterwards(
        self, courses: list[HazardCourse], locality: str | None, place: Node
    ) -> None:
        text = place.text("Sentence")
        for node in place.children("Significancy", required=bool(text or locality)):
            name = node.attribute("type", required=True)
            known = [(course.name, course.locality) for course in courses]
            if (name, locality) not in known:
                known.append((name, locality))
                phenomenon = _phenomenon(place, name)
                courses.append(
                    HazardCourse(phenomenon=phenomenon, name=name, locality=locality, grades=[])
                )
            index = known.index((name, locality))
            courses[index] = msgspec.structs.replace(
                courses[index], afterwards=self._grade(node), afterwards_text=text
            )

    def _grade(self, node: Node) -> HazardGrade:
        code = node.text("Code", required=True)
        class_, level = node.lookup(self._grades, code, _UNKNOWN_GRADE, "Code")
        return HazardGrade(code, node.text("Name"), class_, level)

    def _criteria(self, node: Node) -> Iterator[CriterionPeriod]:
        for locality, place in _places(node.children("CriteriaPeriod")):
            grade, text = place.one("CriteriaClass", self._grade), place.text("Sentence")
            start = place.time("Time")
            duration, end = read_duration(place, start)
            if grade or text or start or duration or locality:
                yield CriterionPeriod(locality, grade, Period(start, end, duration), text)

    def _estimates(
        self, parts: list[Node], element: str, read: Callable[[Node], T], topic: str | None
    ) -> list[WeatherEstimate[T]]:
        estimates = []
        periods = self._periods
        for course in ("Base", "Becoming"):
            becoming = course == "Becoming"
            for locality, place in _places(parts, course):
                at = place.time("Time")
                nodes = place.children(element)
                if not nodes and (locality or at):
                    # A place or a time with no figure is kept, with a value that says nothing.
                    nodes = [place.child(element)]
                for node in nodes:
                    period = periods.of(node, required=False) if periods else None
                    estimates.append(
                        WeatherEstimate(period, read(node), topic, locality, at, becoming)
                    )
        return estimates


def read_notes(node: Node, name: str) -> list[str]:
    """The Notes of an Attention or an Addition."""
    return node.child(name).texts("Note") if node.has(name) else []


def _phenomenon(place: Node, name: str | None) -> WeatherPhenomenon:
    return place.lookup(_HAZARDS, name, WeatherPhenomenon.UNKNOWN, "Significancy/@type")


def _places(parts: list[Node], course: str = "Base") -> Iterator[tuple[str | None, Node]]:
    """The whole area, then each locality that has values of its own."""
    for part in parts:
        for whole in part.children(course):
            yield None, whole
            for local in whole.children("Local"):
                yield local.text("AreaName", required=True), local


def _incidents(node: Node) -> Iterator[SurgeIncident]:
    for locality, place in _places(node.children("EventPart")):
        location, text = place.text("Location"), place.text("Sentence")
        events = place.children("Event")
        for event in events:
            name, label = event.text("EventName"), event.attribute("type")
            yield SurgeIncident(name, label, event.time("Time"), locality, location, text)
        if not events and (location or text):
            yield SurgeIncident(None, None, None, locality, location, text)
