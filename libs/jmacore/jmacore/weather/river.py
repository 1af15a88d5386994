"""What flood forecasts and water level notices share, which is nearly everything."""

from jmacore.elements.areas import Area, is_digits
from jmacore.elements.remarks import Office, Remarks, read_offices, read_remarks
from jmacore.event import Envelope, Event, has_content
from jmacore.node import Node
from jmacore.problems import Problem, ProblemCode
from jmacore.weather.river_alert import (
    LEVELS,
    RiverAlert,
    RiverClass,
    level_in_words,
    raised_to,
    river_alert,
)
from jmacore.weather.river_gauges import Gauges, RiverGauge
from jmacore.weather.river_outlooks import RiverBasinRain, RiverOutlook, read_outlooks
from jmacore.weather.river_statements import InundationZone, RiverStatement, read_warnings

_ITEM = "Head/Headline/Information/Item"


class RiverEvent(Event, kw_only=True):
    """JMA may leave out any of the body: the alert itself is in the headline."""

    section: Area | None
    """The stretch of river that the telegram is for."""
    alert: RiverAlert | None
    """Null in a cancellation."""
    rivers: list[Area]
    forecast_areas: list[Area]
    """The prefectures, or parts of Hokkaido, that the section is in."""
    statements: list[RiverStatement]
    inundation: list[InundationZone]
    gauges: list[RiverGauge]
    outlooks: list[RiverOutlook]
    basins: list[RiverBasinRain]
    offices: list[Office]
    remarks: Remarks

    @property
    def key(self) -> str | None:
        """The section's code, which JMA gives twice; a cancellation may have only the EventID."""
        codes = (self.telegram.event_id, self.section.code if self.section else None)
        usable = [code for code in codes if code and code.isascii() and code.isalnum()]
        return max(usable, key=_is_section_code, default=None)


class RiverEnvelope(Envelope):
    """The fields of `RiverEvent`."""

    section: Area | None
    alert: RiverAlert | None
    rivers: list[Area]
    forecast_areas: list[Area]
    statements: list[RiverStatement]
    inundation: list[InundationZone]
    gauges: list[RiverGauge]
    outlooks: list[RiverOutlook]
    basins: list[RiverBasinRain]
    offices: list[Office]
    remarks: Remarks


def read_river(body: Node, envelope: Envelope) -> RiverEnvelope:
    canceled = not has_content(envelope)
    sections = _areas(envelope, ("（予報区域）", "（発表区間）"), required=not canceled)
    event_id = envelope["telegram"].event_id
    if sections and _is_section_code(sections[0].code) and not _is_section_code(event_id):
        fault = ProblemCode.CONTRADICTION if event_id else ProblemCode.MISSING
        envelope["problems"].append(Problem(fault, "Head/EventID", event_id and event_id[:200]))
    statements, inundation = read_warnings(body)
    gauges = Gauges()
    outlooks, basins = read_outlooks(body, gauges)
    for addition in body.child("AdditionalInfo").children("FloodForecastAddition"):
        for part in addition.children("HydrometricStationPart"):
            gauges.add_reference(part)
    return RiverEnvelope(
        **envelope,
        section=sections[0] if sections else None,
        alert=None if canceled else _checked(_alert(envelope), statements, envelope),
        rivers=_areas(envelope, ("（河川）",)),
        forecast_areas=_areas(envelope, ("（府県予報区等）",)),
        statements=statements,
        inundation=inundation,
        gauges=gauges.all(),
        outlooks=outlooks,
        basins=basins,
        offices=read_offices(body),
        remarks=read_remarks(body),
    )


def _is_section_code(code: str | None) -> bool:
    """A flood forecast's has 12 digits, and a water level notice's 10."""
    return is_digits(code or "", 12) or is_digits(code or "", 10)


def _checked(alert: RiverAlert, statements: list[RiverStatement], envelope: Envelope) -> RiverAlert:
    """The kind's name, the title, the headline's text and a gauge's own alert repeat the level."""
    if alert.class_ is RiverClass.UNKNOWN:
        return alert
    names = [kind.name for highlight in envelope["highlights"] for kind in highlight.kinds]
    levels = [each.alert.level or 0 for each in statements if each.alert]
    named = level_in_words([*names, envelope["telegram"].heading], envelope["headline"])
    if (level := max([named, *levels])) <= (alert.level or 0):
        return alert
    text = f"{alert.code}, and level {level} elsewhere"
    envelope["problems"].append(Problem(ProblemCode.CONTRADICTION, f"{_ITEM}/Kind/Code", text))
    return raised_to(level, alert)


def _areas(envelope: Envelope, layers: tuple[str, ...], *, required: bool = False) -> list[Area]:
    areas = [
        Area(area.code, area.name)
        for highlight in envelope["highlights"]
        if (highlight.layer or "").endswith(layers)
        for area in highlight.areas
    ]
    problems = envelope["problems"]
    if required and not areas:
        problems.append(Problem(ProblemCode.MISSING, f"{_ITEM}/Areas/Area"))
    if any(area.code is None for area in areas):
        problems.append(Problem(ProblemCode.MISSING, f"{_ITEM}/Areas/Area/Code"))
    if any(area.name is None for area in areas):
        problems.append(Problem(ProblemCode.MISSING, f"{_ITEM}/Areas/Area/Name"))
    return areas


def _alert(envelope: Envelope) -> RiverAlert:
    """Each of the headline's three lists repeats the kind, so one intact copy is enough."""
    kinds = [kind for highlight in envelope["highlights"] for kind in highlight.kinds]
    alert = river_alert(kinds)
    codes = dict.fromkeys(kind.code for kind in kinds) or {None: None}
    for code in codes:
        if code is None:
            fault = ProblemCode.MISSING
        elif code not in LEVELS:
            fault = ProblemCode.UNKNOWN_VALUE
        elif code != alert.code or alert.class_ is RiverClass.UNKNOWN:
            fault = ProblemCode.UNREADABLE
        else:
            continue
        envelope["problems"].append(Problem(fault, f"{_ITEM}/Kind/Code", code and code[:200]))
    return alert
