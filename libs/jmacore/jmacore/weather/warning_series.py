"""The time series of VPWW54 and VPWP50, gathered by municipality."""

from datetime import datetime
from functools import partial

from jmacore.elements.areas import Area, Kind, is_municipality_code, read_area, read_kind
from jmacore.elements.exact_times import read_exact_time
from jmacore.elements.series import Periods
from jmacore.elements.times import Period
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.telegram import Telegram
from jmacore.weather.warning_outlook import OutlookReader, WarningOutlook


class TimelineRow(Model, kw_only=True):
    """A forecast by period for one warning (VPWW54), or for one hazard or quantity (VPWP50)."""

    warning: Kind | None
    """The warning that it comes with. Null in VPWP50, which forecasts every hazard."""
    status_text: str | None
    """発表, or 継続 for a row that an amendment leaves as it was. It is no warning's status."""
    issued_at: datetime | None
    outlook: WarningOutlook


class MunicipalTimeline(Model):
    area: Area
    rows: list[TimelineRow]


def read_timelines(
    body: Node, telegram: Telegram
) -> tuple[list[list[Period]], list[MunicipalTimeline]]:
    """The periods of each series, and each municipality's rows from all of them."""
    # VPWP50 has every municipality in every series, and a grade for every period.
    complete = telegram.code == "VPWP50"
    axes, counts = [], set()
    rows: dict[Area, list[TimelineRow]] = {}
    for infos in body.children("MeteorologicalInfos"):
        for series in infos.children("TimeSeriesInfo"):
            periods = Periods(series)
            axes.append(periods.all)
            least = len(periods.all) if complete else 1
            read_row = partial(_read_row, outlooks=OutlookReader(telegram, periods), least=least)
            listed = set()
            for item in series.children("Item", required=complete):
                area = read_area(item.child("Area", required=True))
                if area.code and not is_municipality_code(area.code):
                    item.report(ProblemCode.UNREADABLE, "Area/Code", area.code)
                listed.add(area)
                rows.setdefault(area, []).extend(item.each_alike("Kind", read_row, required=True))
            counts.add(len(listed))
    if complete and len(counts) > 1:
        body.report(
            ProblemCode.MISSING, "MeteorologicalInfos/TimeSeriesInfo/Item", "a municipality"
        )
    return axes, [MunicipalTimeline(area, found) for area, found in rows.items()]


def _read_row(node: Node, outlooks: OutlookReader, least: int) -> TimelineRow:
    """`least` is how many grades a hazard must have."""
    kind, outlook = read_kind(node), outlooks.read(node)
    if outlook is None:
        if not kind.code:
            node.report(ProblemCode.MISSING, "Property")
    elif any(0 < len(course.grades) < least for course in outlook.hazards) or (
        not outlook.hazards and any(topic.endswith("危険度") for topic in outlook.topics)
    ):
        node.report(ProblemCode.MISSING, "Property/SignificancyPart/Base/Significancy")
    return TimelineRow(
        warning=kind if kind.code or kind.name or kind.condition else None,
        status_text=node.text("Status"),
        issued_at=node.one("DateTime", read_exact_time),
        outlook=outlook or WarningOutlook(),
    )
