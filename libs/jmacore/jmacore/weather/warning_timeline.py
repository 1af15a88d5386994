"""VPWP50: how grave each hazard is expected to be, period by period."""

from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.elements.times import Period
from jmacore.event import Envelope, Event, has_content
from jmacore.geography import forecast_area_of
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.weather.warning_series import MunicipalTimeline, read_timelines


class WarningTimeline(Event, tag="weather.warning-timeline", kw_only=True):
    """A forecast for each municipality of one office. It never says what is in force."""

    timelines: list[MunicipalTimeline]
    timeline_periods: list[list[Period]]
    """The periods of each time series: by three hours, by 24 hours, and by day."""
    remarks: Remarks

    @property
    def key(self) -> str | None:
        return forecast_area_of(timeline.area.code for timeline in self.timelines)


def decode(body: Node, envelope: Envelope) -> WarningTimeline:
    periods, timelines = read_timelines(body, envelope["telegram"])
    if has_content(envelope) and not timelines:
        body.report(ProblemCode.MISSING, "MeteorologicalInfos/TimeSeriesInfo")
    return WarningTimeline(
        **envelope, timelines=timelines, timeline_periods=periods, remarks=read_remarks(body)
    )
