"""Compare what a typhoon telegram says twice. The graver reading stands."""

from msgspec.structs import replace

from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.typhoon.fix import TyphoonFix
from jmacore.typhoon.naming import Typhoon, TyphoonMilestone
from jmacore.typhoon.strength import TyphoonIntensity

_KIND = "MeteorologicalInfos/MeteorologicalInfo/Item/Kind"
# The least sustained wind of each intensity, in knots, gravest first.
_LEAST_KNOTS = {
    TyphoonIntensity.VIOLENT: 105,
    TyphoonIntensity.VERY_STRONG: 85,
    TyphoonIntensity.STRONG: 64,
}


def checked_analysis(analysis: TyphoonFix, body: Node) -> TyphoonFix:
    """The intensity is a class of the maximum wind."""
    if analysis.class_ is None:
        body.report(ProblemCode.MISSING, f"{_KIND}/Property/ClassPart")
    if analysis.center is None:
        body.report(ProblemCode.MISSING, f"{_KIND}/Property/CenterPart")
    knots = (analysis.max_wind and analysis.max_wind.knots) or 0
    for intensity, least in _LEAST_KNOTS.items():
        if analysis.intensity in (intensity, TyphoonIntensity.UNKNOWN):
            break
        if knots >= least:
            text = f"{knots:g} knots, and {analysis.intensity_text or 'no intensity'}"
            body.report(ProblemCode.CONTRADICTION, f"{_KIND}/Property/ClassPart", text)
            return replace(analysis, intensity=intensity)
    return analysis


def checked_names(typhoon: Typhoon | None, has_forecasts: bool, body: Node) -> Typhoon | None:
    """JMA does not forecast a cyclone that is no more."""
    if typhoon is None:
        body.report(ProblemCode.MISSING, f"{_KIND}/Property/TyphoonNamePart")
    elif typhoon.ended and has_forecasts and typhoon.milestone is not TyphoonMilestone.LEFT:
        text = f"{typhoon.milestone_text}, and a forecast"
        body.report(ProblemCode.CONTRADICTION, f"{_KIND}/Property/TyphoonNamePart/Remark", text)
        return replace(typhoon, ended=False)
    return typhoon
