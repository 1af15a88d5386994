"""What gauges have seen, and what JMA infers from those offshore."""

from collections.abc import Container
from datetime import datetime

from jmacore.model import Model
from jmacore.node import Node
from jmacore.tsunami.waves import TsunamiFirstWave, TsunamiHeight, read_first_wave, read_height


class TsunamiCurrentHeight(Model):
    """The height over a recent stretch of time."""

    start: datetime | None
    end: datetime | None
    height: TsunamiHeight


class TsunamiGauge(Model):
    """What one station has observed."""

    code: str | None
    name: str | None
    sensor: str | None
    """The kind of an offshore gauge, such as ＧＰＳ波浪計 or 水圧計."""
    first_wave: TsunamiFirstWave | None
    max_height: TsunamiHeight
    """The highest wave so far."""
    current_height: TsunamiCurrentHeight | None


class TsunamiObservedCoast(Model):
    code: str | None
    name: str | None
    stations: list[TsunamiGauge]


class TsunamiEstimate(Model):
    """The tsunami on a coast, as inferred from gauges offshore."""

    code: str | None
    """A coast's code; the older format has codes of five digits, for parts of a coast."""
    name: str | None
    first_wave: TsunamiFirstWave | None
    max_height: TsunamiHeight


def read_observed_coast(item: Node, warned: Container[str | None] = ()) -> TsunamiObservedCoast:
    """`warned` is ignored: on any coast, a gauge has no MaxHeight until it has seen a crest."""
    area = item.child("Area", required=True)
    code, stations = area.text("Code", required=True), item.children("Station", required=True)
    return TsunamiObservedCoast(
        code,
        area.text("Name", required=True),
        [read_gauge(station) for station in stations],
    )


def read_gauge(node: Node, *, needs_height: bool = False) -> TsunamiGauge:
    return TsunamiGauge(
        node.text("Code", required=True),
        node.text("Name", required=True),
        node.text("Sensor"),
        node.one("FirstHeight", read_first_wave, required=True),
        read_height(node.child("MaxHeight", required=needs_height)),
        node.one("CurrentHeight", _read_current_height),
    )


def read_estimate(item: Node) -> TsunamiEstimate:
    area = item.child("Area", required=True)
    return TsunamiEstimate(
        area.text("Code", required=True),
        area.text("Name", required=True),
        item.one("FirstHeight", read_first_wave),
        read_height(item.child("MaxHeight")),
    )


def _read_current_height(node: Node) -> TsunamiCurrentHeight:
    return TsunamiCurrentHeight(node.time("StartTime"), node.time("EndTime"), read_height(node))
