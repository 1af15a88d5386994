"""River gauges: their readings, their thresholds and the reaches that they stand for."""

from msgspec import field
from msgspec.structs import replace

from jmacore.elements.measures import Measure, read_measure
from jmacore.elements.series import Periods, Timed
from jmacore.elements.times import Period
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode

_LEVEL_LABEL = "レベル"
_LEVELS = {str(level): level for level in range(6)} | {"9": None}
_QUANTITIES = ("WaterLevel", "Discharge")


class RiverStation(Model):
    code: str | None
    name: str | None
    location: str | None


class RiverReading(Model):
    """The first of a gauge's readings is observed, and the rest are forecast."""

    period: Period | None
    measure: Measure | None
    """The water level or the discharge. Its `condition` gives the trend, or says why there is no
    value: 欠測 (missing) or 未計算 (not computed). 正常 says that the gauge works, and nothing of
    the river."""
    level: int | None
    """The level of danger, 0 to 5, that the value reaches at this gauge; null when it has none."""
    level_code: str | None
    """As JMA writes it: `9` or nothing when there is no value to grade."""
    figure: str | None = None
    """The measure's value as JMA writes it, with its precision: `4.20`."""


class RiverGauge(Model, kw_only=True):
    """A gauging station, with its readings and thresholds."""

    code: str | None
    name: str | None
    location: str | None
    quantities: list[str]
    """What is given: 水位 (water level), 流量 (discharge) or 流域雨量指数 (runoff index)."""
    readings: list[RiverReading]
    runoff_index: list[Timed[Measure]]
    """流域雨量指数: an index, with no unit, of the rain that has run into the river."""
    thresholds: list[Measure]
    """Each labeled, such as レベル４氾濫危険水位. One whose `condition` is 無効 is not in use."""
    reaches: list[str]
    """The stretches of bank that the gauge stands for."""
    districts: list[str]
    """The places that a flood from those reaches may cover."""
    remarks: list[str]
    threshold_figures: list[str | None] = field(default_factory=list)
    """The value of each of `thresholds` as JMA writes it."""


def read_station(node: Node) -> RiverStation:
    return RiverStation(
        node.text("Code", required=True), node.text("Name", required=True), node.text("Location")
    )


def read_districts(area: Node) -> list[str]:
    """JMA writes `-` when it names none, which is kept."""
    return (area.text("SubCityList") or "").split()


class Gauges:
    """Joins what a telegram's time series and its reference section say of each gauge."""

    def __init__(self) -> None:
        self._gauges: dict[RiverStation, RiverGauge] = {}

    def all(self) -> list[RiverGauge]:
        return list(self._gauges.values())

    def add_series(
        self, station: RiverStation, topic: str | None, subject: Node, periods: Periods
    ) -> None:
        gauge = self._gauge(station)
        if topic:
            gauge.quantities.append(topic)
        for name in _QUANTITIES:
            for part in subject.children(name + "Part"):
                gauge.readings.extend(_readings(part.children(name, required=True), periods))
        for part in subject.children("PrecipitationBasedIndexPart"):
            values = part.children("PrecipitationBasedIndex", required=True)
            gauge.runoff_index.extend(periods.series(values, read_measure))

    def add_reference(self, part: Node) -> None:
        area = part.child("Area", required=True)
        gauge = self._gauge(read_station(area))
        gauge.districts.extend(read_districts(area))
        gauge.reaches.extend(part.texts("ChargeSection"))
        gauge.remarks.extend(part.texts("Remark"))
        for criteria in part.children("Criteria"):
            for name in _QUANTITIES:
                for node in criteria.children(name):
                    gauge.thresholds.append(read_measure(node))
                    gauge.threshold_figures.append(node.text())

    def _gauge(self, station: RiverStation) -> RiverGauge:
        if station not in self._gauges:
            self._gauges[station] = RiverGauge(
                code=station.code,
                name=station.name,
                location=station.location,
                quantities=[],
                readings=[],
                runoff_index=[],
                thresholds=[],
                reaches=[],
                districts=[],
                remarks=[],
            )
        return self._gauges[station]


def _readings(nodes: list[Node], periods: Periods) -> list[RiverReading]:
    readings: list[RiverReading] = []
    levels: list[tuple[Period | None, int | None, str | None]] = []
    for node in nodes:
        label = node.attribute("type", required=True)
        if label == _LEVEL_LABEL:
            code = node.text() or node.attribute("condition")
            levels.append((periods.of(node), node.lookup(_LEVELS, node.text(), None), code))
            continue
        if label and not node.attribute("unit"):
            # Without its unit, it may be a level whose label is garbled.
            node.report(ProblemCode.MISSING, "@unit")
        readings.append(RiverReading(periods.of(node), read_measure(node), None, None, node.text()))
    unpaired = {reading.period: index for index, reading in enumerate(readings) if reading.period}
    for period, level, code in levels:
        index = unpaired.pop(period, None) if period else None
        if index is None:
            readings.append(RiverReading(period, None, level, code))
        else:
            readings[index] = replace(readings[index], level=level, level_code=code)
    return readings
