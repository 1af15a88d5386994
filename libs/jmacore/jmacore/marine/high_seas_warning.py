"""The high-seas warning: VPZU50 to VPZU54."""

from datetime import datetime

from jmacore.elements.coordinates import Position, read_position
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.elements.times import Period
from jmacore.event import Envelope, Event, has_content
from jmacore.marine.checks import check_high_seas
from jmacore.marine.conditions import SeaForecast, read_sea_forecast
from jmacore.marine.high_seas_item import SeaWarning, read_sea_warning
from jmacore.marine.kinds import NO_WARNING, MarineKind
from jmacore.marine.sections import read_items
from jmacore.marine.systems import Front, PressureSystem, read_fronts, read_system
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode

_WARNINGS, _SUMMARY, _FORECASTS = "全般海上警報", "概況", "全般海上予報"


class HighSeasSummaryItem(Model):
    """A pressure system or a front of the general situation. It is no warning."""

    analyzed_at: datetime | None
    category: str | None
    """気圧系 (pressure system) or 前線 (front)."""
    name: str | None
    system: PressureSystem | None
    position: Position | None
    """Where JMA marks the system."""
    fronts: list[Front]
    trend: str | None
    """How the system is developing, in JMA's words."""
    notes: list[str]
    """Such as which typhoon a depression was."""


class HighSeasWarning(Event, tag="marine.high-seas-warning", kw_only=True):
    """Warnings for the north-western Pacific, from the equator to 60°N and from 100°E to 180°."""

    scheduled: bool
    """True for the regular bulletin, a full picture. An extra one has only what is new."""
    no_warnings: bool
    """JMA says 海上警報なし. An empty `warnings` alone does not say so."""
    warnings: list[SeaWarning]
    summary: list[HighSeasSummaryItem]
    """The general situation (概況)."""
    forecasts: list[SeaForecast]
    """The strongest wind and highest waves by sea, in VPZU54. They are not warnings."""
    remarks: Remarks


def decode(body: Node, envelope: Envelope) -> HighSeasWarning:
    warnings, summary, forecasts = [], [], []
    for section, period, item in read_items(body, (_WARNINGS, _SUMMARY, _FORECASTS)):
        if section != _FORECASTS and (unkept := _beyond_its_start(period)):
            item.report(ProblemCode.UNREAD_ELEMENT, "", unkept)
        if section == _SUMMARY:
            summary.append(_read_summary_item(item, period.start))
        elif section == _FORECASTS:
            forecasts.append(read_sea_forecast(item, period))
        else:
            # A section of an unknown type too, since it may hold a warning.
            warning = read_sea_warning(item, period.start)
            if section or warning.code or warning.name:
                warnings.append(warning)
    if has_content(envelope):
        check_high_seas([(each.area, each.kind) for each in warnings], body, envelope)
    telegram = envelope["telegram"]
    named = {kind.name for highlight in envelope["highlights"] for kind in highlight.kinds}
    return HighSeasWarning(
        **envelope,
        scheduled="定時" in telegram.title
        or ("臨時" not in telegram.title and telegram.code in ("VPZU50", "VPZU52", "VPZU54")),
        no_warnings=named == {NO_WARNING} and all(w.kind is MarineKind.NONE for w in warnings),
        warnings=warnings,
        summary=summary,
        forecasts=forecasts,
        remarks=read_remarks(body),
    )


def _beyond_its_start(period: Period) -> str | None:
    """A warning keeps only the time of its analysis."""
    start = period.qualified_start
    caveat = start.dubious or start.precision if start else None
    return period.duration or period.name or caveat


def _read_summary_item(item: Node, analyzed_at: datetime | None) -> HighSeasSummaryItem:
    kind, area = item.child("Kind", required=True), item.child("Area", required=True)
    part = kind.child("Property", required=True)
    topic = part.text("Type", required=True)
    system = read_system(part, topic) if part.has("CenterPart") else None
    return HighSeasSummaryItem(
        analyzed_at,
        kind.text("ClassName"),
        area.text("Name"),
        system,
        area.one("Coordinate", read_position),
        [] if system else read_fronts(part, topic, area),
        kind.text("Condition"),
        part.texts("Text"),
    )
