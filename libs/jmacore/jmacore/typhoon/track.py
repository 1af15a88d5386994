"""Typhoon analyses and forecasts (VPTW40-65)."""

from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.event import Envelope, has_content
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.typhoon.checks import checked_analysis, checked_names
from jmacore.typhoon.fix import TyphoonFix, read_fix
from jmacore.typhoon.naming import Typhoon, TyphoonEvent


class TyphoonTrack(TyphoonEvent, tag="typhoon.track", kw_only=True):
    """Where a tropical cyclone is, how strong it is, and where it is going."""

    typhoon: Typhoon | None
    analysis: TyphoonFix | None
    estimate: TyphoonFix | None
    """One hour after the analysis, while the cyclone is near Japan."""
    forecasts: list[TyphoonFix]
    """Empty in most hourly telegrams, which leave the last forecast standing."""
    remarks: Remarks


def decode(body: Node, envelope: Envelope) -> TyphoonTrack:
    telegram = envelope["telegram"]
    expected = has_content(envelope)
    typhoon = analysis = estimate = None
    forecasts = []
    for infos in body.children("MeteorologicalInfos", required=expected):
        for info in infos.children("MeteorologicalInfo"):
            fix, names = read_fix(info, telegram.target_at)
            typhoon = typhoon or names
            label = fix.label or ""
            if analysis is None and (label == "実況" or fix.lead_hours == 0):
                analysis = fix
            elif estimate is None and (label.startswith("推定") or fix.lead_hours == 1):
                estimate = fix
            else:
                forecasts.append(fix)
        if expected and analysis is None:
            infos.report(ProblemCode.MISSING, "MeteorologicalInfo", "実況")
    if expected and analysis:
        analysis = checked_analysis(analysis, body)
        typhoon = checked_names(typhoon, bool(forecasts), body)
    return TyphoonTrack(
        **envelope,
        typhoon=typhoon,
        analysis=analysis,
        estimate=estimate,
        forecasts=forecasts,
        remarks=read_remarks(body),
    )
