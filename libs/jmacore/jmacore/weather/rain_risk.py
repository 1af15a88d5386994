"""The nationwide notice of risk from heavy rain: VPRN50."""

from datetime import datetime

from jmacore.elements.exact_times import read_exact_time
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.event import Envelope, Event, has_content
from jmacore.model import Model, OpenEnum
from jmacore.node import Node


class RainRiskTrend(OpenEnum):
    RISING = "rising"
    STEADY = "steady"
    FALLING = "falling"
    UNAVAILABLE = "unavailable"
    UNKNOWN = "unknown"


_TRENDS = {
    "上昇": RainRiskTrend.RISING,
    "継続": RainRiskTrend.STEADY,
    "下降": RainRiskTrend.FALLING,
    "欠測": RainRiskTrend.UNAVAILABLE,
}
_CODES = "00 11 13 21 22 23 24 31 32 33 34 41 42 43 44 51 52"
_GRADES = {code: int(code[0]) for code in _CODES.split()}
_HAZARDS = {"大雨危険度": 0, "土砂災害危険度": 1, "浸水害危険度": 2, "洪水害危険度": 3}


class RainRiskGrade(Model):
    """The risk of one hazard."""

    grade: int | None
    """From 0 (stay informed) to 5 (disaster is imminent); null for a code that is not known. For
    landslides and floods it matches the alert level."""
    code: str | None
    name: str | None
    trend: RainRiskTrend
    """Since the analysis before."""
    trend_text: str | None
    remark: str | None


class RainRiskArea(Model):
    """One area's risks. A hazard that JMA does not grade there is null."""

    code: str | None
    name: str | None
    layer: str | None
    """The kind of area, such as 府県予報区 or 二次細分区域. A code may recur in several."""
    forecast_area_code: str | None
    forecast_area_name: str | None
    municipality_code: str | None
    """The municipality that a ward or a smaller area is part of."""
    heavy_rain: RainRiskGrade | None
    """All three hazards taken together."""
    landslide: RainRiskGrade | None
    inundation: RainRiskGrade | None
    flood: RainRiskGrade | None


class RainRiskAssessment(Model):
    """The areas of one layer, judged in one way."""

    basis: str | None
    """危険度: warnings and risk maps together. 危険度分布: the risk maps alone."""
    assessed_at: datetime | None
    areas: list[RainRiskArea]


class RainRisk(Event, tag="weather.rain-risk", kw_only=True):
    """大雨危険度通知."""

    assessments: list[RainRiskAssessment]
    remarks: Remarks


_UNGRADED: list[RainRiskGrade | None] = [None] * len(_HAZARDS)


def decode(body: Node, envelope: Envelope) -> RainRisk:
    required = has_content(envelope)
    assessments = [
        assessment
        for group in body.children("MeteorologicalInfos", required=required)
        for block in group.children("MeteorologicalInfo", required=True)
        for assessment in _assessments(block)
    ]
    return RainRisk(**envelope, assessments=assessments, remarks=read_remarks(body))


def _assessments(block: Node) -> list[RainRiskAssessment]:
    time = block.one("DateTime", read_exact_time, required=True)
    by_basis: dict[str | None, list[RainRiskArea]] = {}
    for basis, area in block.each("Item", _read_item, required=True):
        by_basis.setdefault(basis, []).append(area)
    return [RainRiskAssessment(basis, time, areas) for basis, areas in by_basis.items()]


def _read_item(item: Node) -> tuple[str | None, RainRiskArea]:
    basis, grades = item.one_alike("Kind", _read_kind, required=True) or (None, _UNGRADED)
    area = item.child("Area", required=True)
    return basis, RainRiskArea(
        area.text("Code", required=True),
        area.text("Name", required=True),
        area.attribute("codeType"),
        area.text("PrefectureCode"),
        area.text("Prefecture"),
        area.text("CityCode"),
        *grades,
    )


def _read_kind(kind: Node) -> tuple[str | None, list[RainRiskGrade | None]]:
    """The basis, and the grade of each hazard."""
    subject = kind.child("Property", required=True)
    base = subject.child("SignificancyPart", required=True).child("Base", required=True)
    grades = _UNGRADED.copy()
    for node in base.children("Significancy", required=True):
        slot = node.lookup(_HAZARDS, node.attribute("type", required=True), None, "@type")
        if slot is not None:
            grades[slot] = _grade(node)
    return subject.text("Type", required=True), grades


def _grade(node: Node) -> RainRiskGrade:
    code, trend = node.text("Code", required=True), node.text("Condition")
    return RainRiskGrade(
        node.lookup(_GRADES, code, None, "Code"),
        code,
        node.text("Name"),
        node.lookup(_TRENDS, trend, RainRiskTrend.UNKNOWN, "Condition"),
        trend,
        node.text("Remark"),
    )
