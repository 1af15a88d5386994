"""A river telegram's MeteorologicalInfos: rain over the basin, and the spread of flood water."""

from datetime import datetime

from jmacore.elements.areas import Area, read_area
from jmacore.elements.exact_times import read_exact_time
from jmacore.elements.measures import Measure, read_measure
from jmacore.elements.series import Periods, Timed
from jmacore.elements.times import Moment, read_moment
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.weather.river_gauges import Gauges, read_station


class FloodDepthBound(Model):
    depth: Measure
    bound: str | None
    """以上 (at least) or 未満 (less than)."""


class FloodWaterArrival(Model):
    """When flood water is expected at one place, and how deep."""

    place: str | None
    river: Area | None
    arrives: Moment | None
    """When the water is expected to reach the place."""
    deepest: Moment | None
    """When it is expected to be deepest."""
    min_depth_m: float | None
    """The greatest depth will be at least this."""
    max_depth_m: float | None
    """The greatest depth will be less than this; null when JMA gives no upper bound."""
    depths: list[FloodDepthBound]
    """The two bounds as JMA gives them."""


class RiverOutlook(Model):
    """JMA's words on the rain or on flood water, with the figures that go with them."""

    topic: str | None
    """雨量 (rain) or 氾濫水 (flood water)."""
    at: datetime | None
    text: str | None
    areas: list[Area]
    runoff_trends: list[Measure]
    """Where the runoff index is heading, in each one's `condition`."""
    arrivals: list[FloodWaterArrival]


class RiverBasinRain(Model):
    """The rain over a river's basin."""

    code: str | None
    name: str | None
    topic: str | None
    rainfall: list[Timed[Measure]]
    """The mean over the basin: so far, then forecast."""


def read_outlooks(body: Node, gauges: Gauges) -> tuple[list[RiverOutlook], list[RiverBasinRain]]:
    """The series of a gauge go to `gauges`."""
    outlooks, basins = [], []
    for group in body.children("MeteorologicalInfos"):
        for block in group.children("MeteorologicalInfo"):
            time = block.one("DateTime", read_exact_time, required=True)
            for item in block.children("Item", required=True):
                areas = item.child("Areas").each("Area", read_area)
                outlooks += [_outlook(topic, time, areas, node) for topic, node in _subjects(item)]
        for block in group.children("TimeSeriesInfo"):
            periods = Periods(block)
            for item in block.children("Item", required=True):
                basins += _series(item, periods, gauges)
    return outlooks, basins


def _subjects(item: Node) -> list[tuple[str | None, Node]]:
    subjects = []
    for kind in item.children("Kind", required=True):
        name = kind.text("Name")
        for subject in kind.children("Property", required=True):
            subjects.append((subject.text("Type", required=True) or name, subject))
        if name and not any(name in (topic or "") for topic, _ in subjects):
            kind.report(ProblemCode.UNKNOWN_VALUE, "Name", name)
    return subjects


def _series(item: Node, periods: Periods, gauges: Gauges) -> list[RiverBasinRain]:
    subjects = _subjects(item)
    if item.has("Area") or any(subject.has("PrecipitationPart") for _, subject in subjects):
        area = item.child("Area", required=True)
        code, name = area.text("Code"), area.text("Name", required=True)
        return [
            RiverBasinRain(code, name, topic, _rainfall(subject, periods))
            for topic, subject in subjects
        ]
    station = read_station(item.child("Station", required=True))
    for topic, subject in subjects:
        gauges.add_series(station, topic, subject, periods)
    return []


def _rainfall(subject: Node, periods: Periods) -> list[Timed[Measure]]:
    part = subject.child("PrecipitationPart", required=True)
    return periods.series(part.children("Precipitation", required=True), read_measure)


def _outlook(
    topic: str | None, time: datetime | None, areas: list[Area], subject: Node
) -> RiverOutlook:
    arrivals = []
    for table in subject.children("FloodAssumptionTable"):
        river = table.one("Area", read_area)
        arrivals += [_arrival(part, river) for part in table.children("FloodAssumptionPart")]
    trends = subject.child("PrecipitationBasedIndexPart")
    return RiverOutlook(
        topic,
        time,
        "\n".join(subject.texts("Text")) or None,
        areas,
        trends.each("PrecipitationBasedIndex", read_measure),
        arrivals,
    )


def _arrival(part: Node, river: Area | None) -> FloodWaterArrival:
    depths = part.each("FloodDepth", _depth)
    meters = {each.bound: each.depth.value for each in depths if each.depth.unit == "m"}
    return FloodWaterArrival(
        part.text("FloodAssumptionArea", required=True),
        river,
        part.one("AttainmentTime", read_moment),
        part.one("AttainmentDeepestTime", read_moment),
        meters.get("以上"),
        meters.get("未満"),
        depths,
    )


def _depth(node: Node) -> FloodDepthBound:
    bound = node.attribute("bound")
    if bound not in (None, "以上", "未満"):
        node.report(ProblemCode.UNKNOWN_VALUE, "@bound", bound)
    return FloodDepthBound(read_measure(node), bound)
