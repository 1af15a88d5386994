"""One-month, three-month, and warm and cold season forecasts (VPZK50, VPCK50)."""

from jmacore.elements.areas import Area
from jmacore.elements.remarks import read_remarks
from jmacore.elements.series import Timed
from jmacore.elements.statements import Statements, dated_items
from jmacore.event import Envelope
from jmacore.forecast.climate import (
    ClimateElement,
    ClimateForecast,
    read_element,
    read_regions,
    read_schedule,
)
from jmacore.forecast.event import read_target_area
from jmacore.model import Model, OpenEnum
from jmacore.node import Node

_PROSE = "出現の可能性が最も大きい天候と、特徴のある気温、降水量等の確率"
_ODDS = "地域・期間平均平年偏差各階級の確率"


class SeasonalRange(OpenEnum):
    ONE_MONTH = "one-month"
    THREE_MONTH = "three-month"
    WARM_SEASON = "warm-season"
    COLD_SEASON = "cold-season"
    UNKNOWN = "unknown"


# The warm and cold seasons share a Control/Title, so it is Head/Title that tells.
_RANGES = {
    "１か月予報": SeasonalRange.ONE_MONTH,
    "３か月予報": SeasonalRange.THREE_MONTH,
    "暖・寒候期予報": SeasonalRange.UNKNOWN,
    "暖候期予報": SeasonalRange.WARM_SEASON,
    "寒候期予報": SeasonalRange.COLD_SEASON,
}


class ClimateChance(Model):
    """The chance of one class against the normal."""

    percent: float | None
    significant: bool
    """JMA singles this class out as the forecast's feature."""


class ClimateOdds(Model, kw_only=True):
    """The chances that the period's mean or total falls in each of three classes."""

    element: ClimateElement
    element_name: str | None
    below_normal: ClimateChance | None
    normal: ClimateChance | None
    above_normal: ClimateChance | None


class ClimateHighlight(Model):
    """An element's notable odds, in JMA's sentence."""

    element: ClimateElement
    element_name: str | None
    text: str | None


class SeasonalRegion(Model, kw_only=True):
    """Each series has the whole range first, then its weeks or months."""

    code: str | None
    name: str | None
    summaries: list[Timed[str | None]]
    """The most likely weather, in prose."""
    features: list[Timed[ClimateHighlight]]
    odds: list[Timed[ClimateOdds]]


class SeasonalForecast(ClimateForecast, tag="forecast.seasonal", kw_only=True):
    """The odds of a warm, wet, sunny or snowy month or season."""

    range: SeasonalRange
    regions: list[SeasonalRegion]


def decode(body: Node, envelope: Envelope) -> SeasonalForecast:
    groups: dict[tuple[Area, ...], Statements] = {}
    for item, dating in dated_items(body):
        # Where the rainy season has no prose, JMA leaves an Item with an empty Kind in its place.
        kinds = item.children("Kind", required=True)
        if item.has("Areas") or any(kind.has("Property") for kind in kinds):
            regions = tuple(read_regions(item)) or (Area(None, None),)
            groups.setdefault(regions, Statements()).add(kinds, dating)
    heading = envelope["telegram"].heading or ""
    return SeasonalForecast(
        **envelope,
        element_names=list(dict.fromkeys(n for said in groups.values() for n in said.by_type)),
        remarks=read_remarks(body),
        region=read_target_area(body),
        schedule=read_schedule(body),
        range=next((r for name, r in _RANGES.items() if name in heading), SeasonalRange.UNKNOWN),
        regions=[region for areas, said in groups.items() for region in _regions(areas, said)],
    )


def _regions(areas: tuple[Area, ...], said: Statements) -> list[SeasonalRegion]:
    summaries: list[Timed[str | None]] = []
    features: list[Timed[ClimateHighlight]] = []
    for part, dating in said.nodes(_PROSE, "ClimateFeaturePart"):
        summaries += [Timed(dating(n), n.text()) for n in part.children("GeneralSituationText")]
        for feature in part.children("SignificantClimateElement"):
            element = read_element(feature)
            features += [
                Timed(dating(text), ClimateHighlight(*element, text.text()))
                for text in feature.children("Text")
            ]
    odds = said.series(_ODDS, "ClimateProbabilityValuesPart/ClimateProbabilityValues", _odds)
    return [
        SeasonalRegion(
            code=area.code, name=area.name, summaries=summaries, features=features, odds=odds
        )
        for area in areas
    ]


def _odds(node: Node) -> ClimateOdds:
    element, name = read_element(node)
    return ClimateOdds(
        element=element,
        element_name=name,
        below_normal=node.one("ProbabilityOfBelowNormal", _chance, required=True),
        normal=node.one("ProbabilityOfNormal", _chance, required=True),
        above_normal=node.one("ProbabilityOfAboveNormal", _chance, required=True),
    )


def _chance(node: Node) -> ClimateChance:
    node.expect("unit", "%")
    node.expect("bound")
    return ClimateChance(node.number(required=True), node.attribute("significant") in ("true", "1"))
