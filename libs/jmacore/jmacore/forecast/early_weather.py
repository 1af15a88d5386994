"""早期天候情報 (VPAW51), and the 異常天候早期警戒情報 before it (VPAW50)."""

from jmacore.elements.areas import Area
from jmacore.elements.measures import Measure, Note
from jmacore.elements.remarks import read_remarks
from jmacore.elements.series import Timed
from jmacore.elements.statements import dated_items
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
from jmacore.problems import ProblemCode


class EarlyWeatherHazard(OpenEnum):
    HEAT = "heat"
    COLD = "cold"
    HEAVY_SNOW = "heavy-snow"
    UNKNOWN = "unknown"


_HAZARDS = {
    "かなりの高温": EarlyWeatherHazard.HEAT,
    "かなりの低温": EarlyWeatherHazard.COLD,
    "大雪": EarlyWeatherHazard.HEAVY_SNOW,
}


class EarlyWeatherOutlook(Model, kw_only=True):
    """What JMA expects in some regions. The period's start is approximate."""

    regions: list[Area]
    alert: bool
    """False only where JMA says なし (none), which VPAW50 alone does."""
    alert_name: str | None
    """要早期警戒 or なし."""
    hazard: EarlyWeatherHazard | None = None
    """Null when none is named."""
    hazard_name: str | None = None
    element: ClimateElement | None = None
    element_name: str | None = None
    chance: Measure | None = None
    """Percent that `threshold` is passed. The `condition` 以上 makes it a lower bound."""
    threshold: Measure | None = None
    """A difference from the normal in ℃, or for snow a percentage of the normal. `condition` is
    以上 (or more) or 以下 (or less)."""
    text: str | None = None


class EarlyWeatherText(Model):
    regions: list[Area]
    note: Note


class EarlyWeather(ClimateForecast, tag="forecast.early-weather", kw_only=True):
    """A raised chance of unusual heat, cold or snow, 6 to 14 days ahead.

    It lapses at the telegram's `valid_until`.
    """

    outlooks: list[Timed[EarlyWeatherOutlook]]
    texts: list[Timed[EarlyWeatherText]]


def decode(body: Node, envelope: Envelope) -> EarlyWeather:
    outlooks: list[Timed[EarlyWeatherOutlook]] = []
    texts: list[Timed[EarlyWeatherText]] = []
    names: dict[str, None] = {}
    for item, dating in dated_items(body):
        regions, period = read_regions(item), dating(item)
        for kind in item.children("Kind", required=True):
            alert_name = kind.text("Name")
            found: list[EarlyWeatherOutlook] = []
            for node in kind.children("Property", required=alert_name != "なし"):
                type_ = node.text("Type", required=True)
                if node.has("Text") and type_ not in _HAZARDS:
                    notes = [Note(text, type_) for text in node.texts("Text")]
                    texts += [Timed(period, EarlyWeatherText(regions, note)) for note in notes]
                else:
                    found += _outlooks(node, type_, regions, alert_name)
                    names |= {type_: None} if type_ else {}
            if alert_name and not found:
                alert = alert_name != "なし"
                found = [EarlyWeatherOutlook(regions=regions, alert=alert, alert_name=alert_name)]
            outlooks += [Timed(period, outlook) for outlook in found]
    return EarlyWeather(
        **envelope,
        element_names=list(names),
        remarks=read_remarks(body),
        region=read_target_area(body),
        schedule=read_schedule(body),
        outlooks=outlooks,
        texts=texts,
    )


def _outlooks(
    node: Node, hazard_name: str | None, regions: list[Area], alert_name: str | None
) -> list[EarlyWeatherOutlook]:
    hazard = node.lookup(_HAZARDS, hazard_name, EarlyWeatherHazard.UNKNOWN, "Type")
    part = node.child("ClimateFeaturePart", required=True)
    # The first is taken even when absent, so that a hazard with no figures is still told.
    first = part.child("SignificantClimateElement", required=True)
    outlooks = []
    for feature in (first, *part.children("SignificantClimateElement")):
        element, element_name = read_element(feature)
        outlooks.append(
            EarlyWeatherOutlook(
                regions=regions,
                alert=alert_name != "なし",
                alert_name=alert_name,
                hazard=hazard,
                hazard_name=hazard_name,
                element=element,
                element_name=element_name,
                chance=_bounded(feature, "ProbabilityOf"),
                threshold=_bounded(feature, "ThresholdOf"),
                text="\n".join(feature.texts("Text")) or None,
            )
        )
    return outlooks


def _bounded(feature: Node, prefix: str) -> Measure | None:
    for side in ("SignificantlyAboveNormal", "SignificantlyBelowNormal"):
        if node := feature.child(prefix + side):
            value = node.number(required=True)
            node.expect("significant")
            unit, bound, text = map(node.attribute, ("unit", "bound", "description"))
            return Measure(value, unit, condition=bound, text=text)
    feature.report(ProblemCode.MISSING, prefix + "SignificantlyAboveNormal")
    return None
