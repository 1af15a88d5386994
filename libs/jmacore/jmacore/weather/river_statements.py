"""A river telegram's Warning: what JMA says of each gauge, and where the water may go."""

from jmacore.elements.areas import Area, Kind, read_area, read_kind
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.weather.area_notices import read_digits
from jmacore.weather.river_alert import LEVELS, RiverAlert, river_alert
from jmacore.weather.river_gauges import RiverStation, read_districts, read_station

_ZONE = "浸水想定地区"
_BREACH_ZONE = "浸水想定地区（氾濫発生情報）"


class RiverStatement(Model):
    text: str | None
    topics: list[str]
    """Such as 主文 or 概況."""
    alert: RiverAlert | None
    """The alert at these gauges. Only water level notices give it."""
    risk: Kind | None
    """The same, as JMA's Significancy code."""
    rivers: list[Area]
    stations: list[RiverStation]


class InundationPlace(Model):
    code: str | None
    """That of `name`; null after a breach."""
    name: str | None
    """In a flood forecast, the gauge whose reach would flood, or after a breach the municipality.
    In a water level notice, the municipality or its part."""
    prefecture_code: str | None
    prefecture: str | None
    municipality_code: str | None
    municipality: str | None
    districts: list[str]
    """`-` when JMA names none."""


class InundationZone(Model):
    """Where flood water is estimated to go. Other places may flood too."""

    after_breach: bool
    """The estimate is for a flood that has begun, from the point where it did."""
    code: str | None
    name: str | None
    status: str | None
    text: str | None
    stations: list[RiverStation]
    places: list[InundationPlace]


def read_warnings(body: Node) -> tuple[list[RiverStatement], list[InundationZone]]:
    statements, zones = [], []
    for warning in body.children("Warning"):
        for item in warning.children("Item"):
            node = item.child("Kind", required=True)
            kind = read_kind(node)
            subjects = node.children("Property", required=True)
            topics = [topic for each in subjects if (topic := each.text("Type", required=True))]
            text = "\n".join(text for each in subjects for text in each.texts("Text")) or None
            areas = item.child("Areas").children("Area")
            stations = item.child("Stations").each("Station", read_station)
            name = next((n for n in (kind.name, *topics) if n in (_ZONE, _BREACH_ZONE)), None)
            if name or any(area.has("CityCode") for area in areas):
                status, places = node.text("Status"), [_place(area) for area in areas]
                for word in (kind.name, kind.condition):
                    if word not in (None, name):
                        node.report(ProblemCode.UNKNOWN_VALUE, "", word)
                breach = name == _BREACH_ZONE
                zones.append(
                    InundationZone(breach, kind.code, name, status, text, stations, places)
                )
                continue
            node.lookup(LEVELS, kind.code, None, "Code")
            alert = river_alert([kind]) if kind.code or kind.name or kind.condition else None
            rivers = [read_area(area) for area in areas]
            statements.append(
                RiverStatement(text, topics, alert, _risk(subjects), rivers, stations)
            )
    return statements, zones


def _risk(subjects: list[Node]) -> Kind | None:
    for subject in subjects:
        if base := subject.child("SignificancyPart").child("Base", required=True):
            return base.one("Significancy", read_kind, required=True)
    return None


def _whole(place: Node) -> str | None:
    place.expect("partType", "全域")
    return place.text()


def _place(area: Node) -> InundationPlace:
    return InundationPlace(
        area.text("Code", required=area.attribute("codeType") is not None),
        area.text("Name", required=True),
        area.text("PrefectureCode"),
        _whole(area.child("Prefecture")),
        read_digits(area, "CityCode", 7),
        _whole(area.child("City")),
        read_districts(area),
    )
