"""特殊気象報 (VGSK60): strong wind, low pressure, hail, tornadoes, dust and avalanches."""

from datetime import datetime

from jmacore.elements.measures import Measure, Term, read_measure, read_term
from jmacore.elements.outlook import Phase, read_outlook
from jmacore.elements.shapes import BEARINGS
from jmacore.elements.times import Moment
from jmacore.event import Envelope
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.observation.report import ObservationReport, observed_kinds, read_addition
from jmacore.observation.station import Observatory
from jmacore.problems import ProblemCode


class SpecialPhenomenon(OpenEnum):
    WIND = "wind"
    PRESSURE = "pressure"
    ASIAN_DUST = "asian-dust"
    BLOWING_DUST = "blowing-dust"
    TORNADO = "tornado"
    HAIL = "hail"
    AVALANCHE = "avalanche"
    UNKNOWN = "unknown"


_PHENOMENA = {
    "風": SpecialPhenomenon.WIND,
    "気圧": SpecialPhenomenon.PRESSURE,
    "黄砂": SpecialPhenomenon.ASIAN_DUST,
    "風じん": SpecialPhenomenon.BLOWING_DUST,
    "竜巻": SpecialPhenomenon.TORNADO,
    "ひょう": SpecialPhenomenon.HAIL,
    "なだれ": SpecialPhenomenon.AVALANCHE,
}


class ObservedExtreme(Model, kw_only=True):
    """A highest wind or a lowest pressure."""

    measure: Measure | None
    """Its `label` tells which, such as 最大風速 (mean wind) or 最大瞬間風速 (gust)."""
    bearing_deg: float | None
    """Where a wind blew from, clockwise from north."""
    direction: Measure | None
    """A wind's direction as JMA numbers it, in 36 points."""
    compass_point: Term | None
    """A wind's direction in words."""
    at: datetime | None
    remark: str | None
    when: str | None = None
    """JMA's words for the time, where it gives any."""
    locality: str | None = None
    """A place apart from the station, where JMA names one."""
    sentence: str | None = None


class SpecialSighting(Model, kw_only=True):
    phenomenon: SpecialPhenomenon
    name: str | None
    observed: Moment | None
    station: Observatory | None
    extremes: list[ObservedExtreme]
    """For wind and pressure."""
    sentences: list[str]


class SpecialObservation(ObservationReport, tag="observation.special", kw_only=True):
    """Remarkable weather seen at a station."""

    observations: list[SpecialSighting]


_Values = tuple[Measure | None, Measure | None, Term | None]


def decode(body: Node, envelope: Envelope) -> SpecialObservation:
    sightings = [_sighting(*found) for found in observed_kinds(body)]
    return SpecialObservation(**envelope, **read_addition(body), observations=sightings)


def _sighting(kind: Node, observed: Moment | None, station: Observatory | None) -> SpecialSighting:
    properties = kind.children("Property")
    types = [node.text("Type", required=True) for node in properties]
    name = kind.text("Name", required=not properties) or next(filter(None, types), None)
    for node, type_ in zip(properties, types, strict=True):
        if type_ and type_ != name and not node.has_more():
            node.report(ProblemCode.UNKNOWN_VALUE, "Type", type_)
    outlooks = [
        read_outlook(part, _values)
        for node in properties
        for part in (*node.children("WindPart"), *node.children("PressurePart"))
    ]
    return SpecialSighting(
        phenomenon=kind.lookup(_PHENOMENA, name, SpecialPhenomenon.UNKNOWN),
        name=name,
        observed=observed,
        station=station,
        extremes=[_extreme(phase) for outlook in outlooks for phase in outlook.phases],
        sentences=[outlook.sentence for outlook in outlooks if outlook.sentence],
    )


def _values(node: Node) -> _Values | None:
    values = (
        node.one("WindSpeed", read_measure) or node.one("Pressure", read_measure),
        node.one("WindDegree", read_measure),
        node.one("WindDirection", read_term),
    )
    return values if any(values) else None


def _extreme(phase: Phase[_Values]) -> ObservedExtreme:
    measure, direction, point = phase.value or (None, None, None)
    return ObservedExtreme(
        measure=measure,
        bearing_deg=_bearing(direction, point),
        direction=direction,
        compass_point=point,
        at=phase.time,
        remark=phase.remark,
        when=phase.when,
        locality=" ".join(filter(None, (phase.sub_area, phase.locality))) or None,
        sentence=phase.sentence,
    )


def _bearing(direction: Measure | None, point: Term | None) -> float | None:
    # 36 is north, and 0 is calm.
    if direction and direction.unit == "３６方位数字" and 0 < (tens := direction.value or 0) <= 36:
        return tens * 10 % 360
    return BEARINGS.get(point.value or "") if point else None
