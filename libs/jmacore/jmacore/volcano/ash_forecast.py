"""Ash fall forecasts (VFVO53-55)."""

from jmacore.elements.areas import Area, Kind, read_kind, read_municipality
from jmacore.elements.measures import Measure, read_measure
from jmacore.elements.shapes import Outline, read_outline
from jmacore.elements.times import Period
from jmacore.event import Envelope, has_content
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.volcano.base import Volcano, VolcanoEvent, read_common, read_volcano
from jmacore.volcano.blocks import About, Blocks
from jmacore.volcano.checks import contradict, headlined
from jmacore.volcano.sighting import PlumeDrift, VolcanoSighting, read_drift, read_sighting


class AshForecastStage(OpenEnum):
    """定時 (in case of an eruption), 速報 (just after one) and 詳細."""

    SCHEDULED = "scheduled"
    PRELIMINARY = "preliminary"
    DETAILED = "detailed"
    UNKNOWN = "unknown"


class AshAmount(OpenEnum):
    """In rising order; `stones` is a hazard of its own."""

    UNSPECIFIED = "unspecified"
    LIGHT = "light"
    MODERATE = "moderate"
    HEAVY = "heavy"
    STONES = "stones"
    UNKNOWN = "unknown"


_STAGES = {
    "VFVO53": AshForecastStage.SCHEDULED,
    "VFVO54": AshForecastStage.PRELIMINARY,
    "VFVO55": AshForecastStage.DETAILED,
}
_AMOUNTS = {
    "70": AshAmount.UNSPECIFIED,
    "71": AshAmount.LIGHT,
    "72": AshAmount.MODERATE,
    "73": AshAmount.HEAVY,
    "75": AshAmount.STONES,
    # The depth classes of 火山灰予報, placed by the older classes' bounds of 0.1 mm and 1 mm.
    "31": AshAmount.LIGHT,
    "32": AshAmount.MODERATE,
    **dict.fromkeys(("33", "34", "35", "36", "37"), AshAmount.HEAVY),
    "40": AshAmount.STONES,
}


class AshFall(Model, kw_only=True):
    """The municipalities that one amount of ash, or small stones, will reach."""

    amount: AshAmount
    """`light` is under 0.1 mm deep, `heavy` 1 mm or more. `stones` are small ones on the wind."""
    code: str | None
    name: str | None
    municipalities: list[Area]


class AshZone(AshFall, kw_only=True):
    """An ash fall with its outline."""

    polygons: list[Outline]
    size: Measure | None
    """The depth or weight of ash, or the size of the stones, at the outline."""
    drift: PlumeDrift | None
    reach: Measure | None
    """From the crater, in km."""
    remark: str | None


class AshPeriod(Model):
    period: Period
    zones: list[AshZone]


class VolcanoAshForecast(VolcanoEvent, tag="volcano.ash-forecast", kw_only=True):
    """Where ash and small stones will fall, until `telegram.valid_until`."""

    stage: AshForecastStage
    hypothetical: bool
    """A scheduled forecast says where ash would fall if the volcano erupted."""
    kind: Kind | None
    """JMA's code and name for the stage."""
    volcano: Volcano | None
    falls: list[AshFall]
    """Over the whole forecast. A municipality is listed under every amount that touches it."""
    periods: list[AshPeriod]
    sighting: VolcanoSighting | None


def decode(body: Node, envelope: Envelope) -> VolcanoAshForecast:
    telegram = envelope["telegram"]
    blocks = Blocks(body, envelope)
    kind = volcano = None
    for item, areas in blocks.about(About.VOLCANOES, required=True)[:1]:
        kind = item.one("Kind", read_kind, required=True)
        volcano = read_volcano(areas[0]) if areas else None
    stage = _STAGES.get(telegram.code, AshForecastStage.UNKNOWN)
    infos = body.child("AshInfos", required=has_content(envelope))
    falls = [
        _read_fall(item.child("Kind", required=True), areas)
        for item, areas in blocks.about(About.MUNICIPALITIES)
    ]
    if has_content(envelope):
        falls += _only_headlined(falls, envelope, body)
    return VolcanoAshForecast(
        **read_common(body, envelope),
        stage=stage,
        hypothetical=stage is AshForecastStage.SCHEDULED,
        kind=kind,
        volcano=volcano,
        falls=falls,
        periods=infos.each("AshInfo", _read_period, required=True),
        sighting=body.one("VolcanoObservation", read_sighting),
    )


def _only_headlined(falls: list[AshFall], envelope: Envelope, body: Node) -> list[AshFall]:
    """What the headline gives to a municipality and the body does not, each with a problem."""
    listed = {(area.code, fall.amount) for fall in falls for area in fall.municipalities}
    found = []
    for area, kind in headlined(envelope["highlights"], About.MUNICIPALITIES):
        amount = _AMOUNTS.get(kind.code or "")
        if amount and (area.code, amount) not in listed:
            contradict(body, f"{area.code} {kind.name}")
            towns = [Area(area.code, area.name)]
            found.append(
                AshFall(amount=amount, code=kind.code, name=kind.name, municipalities=towns)
            )
    return found


def _read_fall(kind: Node, areas: list[Node]) -> AshFall:
    code = kind.text("Code", required=True)
    return AshFall(
        amount=kind.lookup(_AMOUNTS, code, AshAmount.UNKNOWN, "Code"),
        code=code,
        name=kind.text("Name", required=True),
        municipalities=[read_municipality(area) for area in areas],
    )


def _read_period(info: Node) -> AshPeriod:
    start, end = info.time("StartTime", required=True), info.time("EndTime", required=True)
    period = Period(start, end, name=info.attribute("type"))
    return AshPeriod(period, info.each("Item", _read_zone, required=True))


def _read_zone(item: Node) -> AshZone:
    kind = item.child("Kind", required=True)
    fall = _read_fall(kind, item.child("Areas").children("Area"))
    extent = kind.child("Property", required=True)
    return AshZone(
        amount=fall.amount,
        code=fall.code,
        name=fall.name,
        municipalities=fall.municipalities,
        polygons=extent.each("Polygon", read_outline, required=True),
        size=extent.one("Size", read_measure),
        drift=extent.one("PlumeDirection", read_drift, required=True),
        reach=extent.one("Distance", read_measure, required=True),
        remark=extent.text("Remark"),
    )
