"""An early warning's headline and overall estimate against its regions."""

from jmacore.eew.shaking import EewClass, EewRegion, IntensityRange
from jmacore.elements.areas import Area, is_digits
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.quake.scales import Intensity

_FORECAST = "Intensity/Forecast"


def check_regions(
    regions: list[EewRegion], headlined: list[Area] | None, body: Node, *, is_warning: bool
) -> None:
    """A region may be in the headline alone, once its estimate has fallen; never the reverse.

    `headlined` is None when the headline has no lists at all.
    """
    for area in headlined or ():
        if not is_digits(area.code or "", 3):
            body.report(ProblemCode.CONTRADICTION, _FORECAST, f"{area.code} {area.name}")
    codes = {area.code for area in headlined or ()}
    for region in regions:
        if headlined is not None and (region.class_ is EewClass.WARNING) != (region.code in codes):
            body.report(ProblemCode.CONTRADICTION, _FORECAST, f"{region.code} {region.kind.name}")
    if is_warning and not codes and all(each.class_ is EewClass.FORECAST for each in regions):
        body.report(ProblemCode.MISSING, _FORECAST + "/Pref")


def overall_intensity(
    given: IntensityRange | None, regions: list[EewRegion], body: Node
) -> IntensityRange | None:
    """The overall estimate, or that of a region where it is higher."""
    estimates = (region.intensity for region in regions if region.intensity)
    highest = max(estimates, key=_rank, default=None)
    if given is None or _rank(given) == _rank(highest):
        return given or highest
    # Regions are listed from intensity 4, and not at all while the estimate is "or more".
    if _rank(given) < _rank(highest) or (given.upper and _rank(given) >= Intensity.FOUR.rank):
        body.report(ProblemCode.CONTRADICTION, _FORECAST + "/ForecastInt", given.highest.value)
    return max(given, highest, key=_rank)


def _rank(estimate: IntensityRange | None) -> int:
    return estimate.highest.rank if estimate else -1
