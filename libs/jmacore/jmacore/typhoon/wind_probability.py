"""Each district's chance of coming inside a typhoon's storm area (VPTA50-55)."""

from collections.abc import Iterator
from datetime import datetime

from jmacore.elements.areas import Area, read_area
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.elements.series import Periods, Timed
from jmacore.elements.times import Period, read_period
from jmacore.event import Envelope, has_content
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.typhoon.naming import Typhoon, TyphoonEvent, read_typhoon


class StormProbability(Model):
    """One district's chance of wind of 50 knots or more, in percent; null when unreadable."""

    area: Area
    prefecture: Area
    """The prefectural forecast area that the district lies in."""
    cumulative: list[Timed[int | None]]
    """At any time within one to five days of the analysis."""
    three_hourly: list[Timed[int | None]]


class TyphoonWindProbability(TyphoonEvent, tag="typhoon.wind-probability", kw_only=True):
    """Storm probabilities, under the same serial as the track that they rest on."""

    typhoon: Typhoon | None
    analyzed_at: datetime | None
    areas: list[StormProbability]
    topics: list[str]
    """JMA's names for the parts given."""
    remarks: Remarks


def decode(body: Node, envelope: Envelope) -> TyphoonWindProbability:
    reader = _Reader()
    expected = has_content(envelope)
    for infos in body.children("MeteorologicalInfos", required=expected):
        infos.each("MeteorologicalInfo", reader.read_cumulative)
        infos.each("TimeSeriesInfo", reader.read_series)
    return TyphoonWindProbability(
        **envelope,
        typhoon=reader.typhoon,
        analyzed_at=reader.analyzed_at or envelope["telegram"].target_at,
        areas=list(reader.areas.values()),
        topics=[topic for topic in reader.topics if topic],
        remarks=read_remarks(body),
    )


class _Reader:
    """Gathers by district what JMA lists by period."""

    def __init__(self) -> None:
        self.typhoon: Typhoon | None = None
        self.analyzed_at: datetime | None = None
        self.areas: dict[Area, StormProbability] = {}
        self.topics: dict[str | None, None] = {}

    def read_cumulative(self, info: Node) -> None:
        period = read_period(info)
        self.analyzed_at = self.analyzed_at or period.start
        districts = list(self._items(info))
        for district, values in districts:
            district.cumulative.extend([Timed(period, _percent(node)) for node in values])
        # The block that names the cyclone gives only the time of the analysis.
        if not districts and period != Period(period.start):
            info.report(ProblemCode.UNREAD_ELEMENT, "", period.duration or period.name)

    def read_series(self, info: Node) -> None:
        periods = Periods(info)
        for district, values in self._items(info):
            district.three_hourly.extend(periods.series(values, _percent))

    def _items(self, info: Node) -> Iterator[tuple[StormProbability, list[Node]]]:
        for item in info.children("Item", required=True):
            prop = item.child("Kind", required=True).child("Property", required=True)
            self.topics[prop.text("Type")] = None
            if prop.has("TyphoonNamePart"):
                self.typhoon = prop.one("TyphoonNamePart", read_typhoon)
                continue
            part = prop.child("FiftyKtWindProbabilityPart", required=True)
            values = part.children("FiftyKtWindProbability", required=True)
            yield self._district(item.child("Area", required=True)), values

    def _district(self, node: Node) -> StormProbability:
        area = read_area(node)
        name = node.child("Prefecture")
        name.expect("partType", "全域")
        prefecture = Area(node.text("PrefectureCode"), name.text())
        if area not in self.areas:
            self.areas[area] = StormProbability(area, prefecture, [], [])
        elif any((prefecture.code, prefecture.name)) and prefecture != self.areas[area].prefecture:
            node.report(ProblemCode.CONTRADICTION, "Prefecture", prefecture.name)
        return self.areas[area]


def _percent(node: Node) -> int | None:
    node.expect("unit", "%")
    percent = node.integer(required=True)
    if percent is None or 0 <= percent <= 100:
        return percent
    node.report(ProblemCode.UNREADABLE, "", str(percent))
    return None
