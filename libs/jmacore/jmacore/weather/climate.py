"""Long spells of unusual weather, and the rainy season: VPZI50, VPCI50 and VPFI50."""

from datetime import date

from jmacore.elements.areas import Area, read_area
from jmacore.elements.measures import Measure, Note, read_measure, read_note
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.elements.times import Period, read_period
from jmacore.event import Envelope, Event, has_content
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode


class RainySeasonTurn(OpenEnum):
    START = "start"
    END = "end"
    UNKNOWN = "unknown"


_TURNS = {"梅雨入り": RainySeasonTurn.START, "梅雨明け": RainySeasonTurn.END}
_ELEMENTS = ("Temperature", "Precipitation", "Sunshine", "SnowfallDepth", "SnowDepth")


class RainySeasonDay(Model):
    month: int | None
    day: int | None
    month_day: str | None
    """As JMA writes it: `--07-19`."""
    dubious: str | None
    """頃: the turn takes several days."""
    text: str | None


class RainySeasonReport(Model):
    turn: RainySeasonTurn
    turn_text: str | None
    areas: list[Area]
    this_year: RainySeasonDay | None
    """Null when JMA announces that it will name no day."""
    normal: RainySeasonDay | None
    last_year: RainySeasonDay | None
    remark: str | None


class ClimateSpellStatistic(Model):
    label: str | None
    """What is given, such as 平均気温と平年差."""
    observed: list[Measure]
    normals: list[Measure]
    comparisons: list[Measure]
    """With the normal: a difference for temperatures, else a percentage."""
    remark: str | None


class ClimateSpellStation(Model):
    code: str | None
    name: str | None
    table: str | None
    """The code table that `code` belongs to."""
    statistics: list[ClimateSpellStatistic]


class ClimateSpellSection(Model):
    """The account of the weather, or one table of provisional statistics."""

    network: str | None
    """The kind of stations in a table, such as アメダス; null for the account."""
    period: Period
    topics: list[str]
    """Such as 本文 or 天候の状況（速報値）."""
    areas: list[Area]
    paragraphs: list[Note]
    stations: list[ClimateSpellStation]


class ClimateInformation(Event, tag="weather.climate", kw_only=True):
    """天候情報. Area codes are those of 全国・地方予報区等, not the warnings'."""

    area: Area | None
    """The office's whole area."""
    sections: list[ClimateSpellSection]
    rainy_season: list[RainySeasonReport]
    remarks: Remarks

    @property
    def key(self) -> str | None:
        code = self.area.code if self.area else None
        # Some of JMA's telegrams drop the leading zero.
        return code.zfill(6) if code else None


def decode(body: Node, envelope: Envelope) -> ClimateInformation:
    required = has_content(envelope)
    rainy_season: list[RainySeasonReport] = []
    sections = [
        _section(block, rainy_season)
        for group in body.children("MeteorologicalInfos", required=required)
        for block in group.children("MeteorologicalInfo")
    ]
    return ClimateInformation(
        **envelope,
        area=body.one("TargetArea", read_area, required=required),
        sections=sections,
        rainy_season=rainy_season,
        remarks=read_remarks(body),
    )


def _section(block: Node, rainy_season: list[RainySeasonReport]) -> ClimateSpellSection:
    section = ClimateSpellSection(block.attribute("type"), read_period(block), [], [], [], [])
    for item in block.children("Item", required=True):
        areas = item.child("Areas").each("Area", read_area)
        statistics: list[ClimateSpellStatistic] = []
        for kind in item.children("Kind", required=True):
            for subject in kind.children("Property", required=True):
                topic = subject.text("Type", required=True)
                section.paragraphs.extend(subject.each("Text", read_note))
                statistics += subject.each("ClimateValuesPart", _statistic)
                if days := subject.children("EventDatePart"):
                    turn = subject.lookup(_TURNS, topic, RainySeasonTurn.UNKNOWN, "Type")
                    rainy_season += [_rainy_season(part, turn, topic, areas) for part in days]
                    continue
                if topic and topic not in section.topics:
                    section.topics.append(topic)
                section.areas.extend(area for area in areas if area not in section.areas)
        if statistics or item.has("Station"):
            section.stations.append(_station(item.child("Station", required=True), statistics))
    return section


def _station(node: Node, statistics: list[ClimateSpellStatistic]) -> ClimateSpellStation:
    code = node.child("Code", required=True)
    name = node.text("Name", required=True)
    return ClimateSpellStation(code.text(required=True), name, code.attribute("type"), statistics)


def _statistic(part: Node) -> ClimateSpellStatistic:
    measures = [measure for name in _ELEMENTS for measure in part.each(name, read_measure)]
    return ClimateSpellStatistic(
        part.attribute("type"),
        [measure for measure in measures if "平年値" not in (measure.label or "")],
        [measure for measure in measures if "平年値" in (measure.label or "")],
        part.each("Comparison", read_measure),
        part.text("Remark"),
    )


def _rainy_season(
    part: Node, turn: RainySeasonTurn, text: str | None, areas: list[Area]
) -> RainySeasonReport:
    this_year, normal, last_year = (part.one(n, _day) for n in ("Date", "Normal", "LastYear"))
    return RainySeasonReport(turn, text, areas, this_year, normal, last_year, part.text("Remark"))


def _day(node: Node) -> RainySeasonDay:
    text = node.text()
    month = day = None
    if text:
        try:
            # In a leap year, so that every day exists.
            parsed = date.fromisoformat("2000" + text[1:7])
            month, day = parsed.month, parsed.day
        except ValueError:
            node.report(ProblemCode.UNREADABLE, text=text)
    get = node.attribute
    return RainySeasonDay(month, day, text, get("dubious"), get("description"))
