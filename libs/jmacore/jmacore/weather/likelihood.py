"""VPFD60, VPFD61 and VPFW60: how likely a warning is within the next five days."""

from functools import partial

from jmacore.elements.areas import Area, read_area
from jmacore.elements.measures import Measure, read_measure
from jmacore.elements.outlook import Outlook, read_outlook
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.elements.series import Dating, Periods, Timed, always
from jmacore.elements.times import read_period
from jmacore.event import Envelope, Event, has_content
from jmacore.geography import forecast_area_of, municipalities_in
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.telegram import InfoType
from jmacore.weather.warning_kinds import WeatherPhenomenon


class LikelihoodRank(OpenEnum):
    """`none` is the ordinary quiet value; `out-of-season` is JMA's なし."""

    HIGH = "high"
    MEDIUM = "medium"
    NONE = "none"
    OUT_OF_SEASON = "out-of-season"
    UNKNOWN = "unknown"


class Likelihood(Model):
    """How likely it is that a warning will be issued."""

    rank: LikelihoodRank
    text: str | None
    """高, 中, なし or 値なし."""
    level: int | None
    """Alert level 1, when rain, landslide or storm surge is `high` or `medium`."""


class PhenomenonLikelihood(Model):
    phenomenon: WeatherPhenomenon
    """`wind` includes snowstorms. `rain` includes landslides, except in VPFD61."""
    name: str | None
    periods: list[Timed[Likelihood]]
    text: str | None


class ExpectedAmount(Model):
    """VPFD60's figures for one quantity. A range is two measures, told apart by their labels."""

    name: str | None
    """Such as １時間最大雨量."""
    periods: list[Timed[Outlook[list[Measure]]]]


class AreaLikelihood(Model):
    """How likely a warning is in one area."""

    area: Area
    likelihoods: list[PhenomenonLikelihood]
    amounts: list[ExpectedAmount]


class WarningLikelihood(Event, tag="weather.likelihood", kw_only=True):
    """早期注意情報 for the areas of one office."""

    areas: list[AreaLikelihood]
    remarks: Remarks

    @property
    def key(self) -> str | None:
        return forecast_area_of(each.area.code for each in self.areas)


_PHENOMENA = {
    stem + "の警報級の可能性": phenomenon
    for stem, phenomenon in {
        "雨": WeatherPhenomenon.RAIN,
        "大雨": WeatherPhenomenon.RAIN,
        "土砂災害": WeatherPhenomenon.LANDSLIDE,
        "雪": WeatherPhenomenon.SNOW,
        "風（風雪）": WeatherPhenomenon.WIND,
        "波": WeatherPhenomenon.WAVES,
        "潮位": WeatherPhenomenon.STORM_SURGE,
    }.items()
}
_RANKS = {
    "高": LikelihoodRank.HIGH,
    "中": LikelihoodRank.MEDIUM,
    "値なし": LikelihoodRank.NONE,
    "なし": LikelihoodRank.OUT_OF_SEASON,
}
_LEVELED = (WeatherPhenomenon.RAIN, WeatherPhenomenon.LANDSLIDE, WeatherPhenomenon.STORM_SURGE)
_AMOUNTS = {
    "PrecipitationForecastPart": "Precipitation",
    "SnowfallDepthForecastPart": "SnowfallDepth",
    "WindForecastPart": "WindSpeed",
    "WaveHeightForecastPart": "WaveHeight",
}


def decode(body: Node, envelope: Envelope) -> WarningLikelihood:
    areas: dict[Area, AreaLikelihood] = {}
    for infos in body.children("MeteorologicalInfos"):
        for series in infos.children("TimeSeriesInfo"):
            periods = Periods(series)
            _read_items(series, periods.of, len(periods.all), areas)
        for info in infos.children("MeteorologicalInfo"):
            _read_items(info, always(read_period(info)), 1, areas)
    expected = has_content(envelope) and envelope["telegram"].info_type is not InfoType.DELAY
    if expected and not (areas and all(each.likelihoods for each in areas.values())):
        body.report(ProblemCode.MISSING, "MeteorologicalInfos", "警報級の可能性")
    return WarningLikelihood(**envelope, areas=list(areas.values()), remarks=read_remarks(body))


def _read_items(
    parent: Node, period_of: Dating, periods: int, areas: dict[Area, AreaLikelihood]
) -> None:
    for item in parent.children("Item", required=True):
        area = read_area(item.child("Area", required=True))
        if area.code and not municipalities_in(area.code):
            item.report(ProblemCode.UNKNOWN_VALUE, "Area/Code", area.code)
        found = areas.setdefault(area, AreaLikelihood(area, [], []))
        for kind in item.children("Kind"):
            for node in kind.children("Property", required=True):
                name = node.text("Type", required=True)
                if node.has("PossibilityRankOfWarningPart") or name in _PHENOMENA:
                    found.likelihoods.append(_read_likelihoods(node, name, period_of))
                    if len(found.likelihoods[-1].periods) < periods:
                        node.report(ProblemCode.MISSING, "PossibilityRankOfWarningPart", "a period")
                else:
                    found.amounts.append(_read_amount(node, name, period_of))


def _read_likelihoods(node: Node, name: str | None, period_of: Dating) -> PhenomenonLikelihood:
    phenomenon = node.lookup(_PHENOMENA, name, WeatherPhenomenon.UNKNOWN, "Type")
    periods = []
    for value in node.child("PossibilityRankOfWarningPart").children("PossibilityRankOfWarning"):
        text = value.text() or value.attribute("condition")
        value.expect("condition", text or "")
        value.expect("description", text or "")
        if text is None:
            value.report(ProblemCode.MISSING)
        rank = value.lookup(_RANKS, text, LikelihoodRank.UNKNOWN)
        likely = rank in (LikelihoodRank.HIGH, LikelihoodRank.MEDIUM)
        level = 1 if likely and phenomenon in _LEVELED else None
        periods.append(Timed(period_of(value), Likelihood(rank, text, level)))
    return PhenomenonLikelihood(phenomenon, name, periods, node.text("Text"))


def _read_amount(node: Node, name: str | None, period_of: Dating) -> ExpectedAmount:
    detail = node.child("DetailForecast")
    periods = [
        Timed(period_of(part), read_outlook(part, partial(_read_measures, element)))
        for part_name, element in _AMOUNTS.items()
        for part in detail.children(part_name)
    ]
    return ExpectedAmount(name, periods)


def _read_measures(element: str, node: Node) -> list[Measure] | None:
    return node.each(element, read_measure) or None
