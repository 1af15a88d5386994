"""紫外線観測データ (VGUV50), retired."""

from jmacore.elements.measures import Measure, read_measure
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.elements.series import Timed
from jmacore.elements.statements import Statements, dated_items, join
from jmacore.event import Envelope, Event
from jmacore.model import Model
from jmacore.node import Node
from jmacore.observation.station import Observatory, read_observatory


class UvHour(Model, kw_only=True):
    uv_index: Measure | None = None
    """Its `value` is null for an hour with no observation."""
    solar_zenith_angle: Measure | None = None
    """Degrees; above 90 the sun is down."""


class UvSeries(Model):
    station: Observatory | None
    hours: list[Timed[UvHour]]


class UvObservation(Event, tag="observation.uv", kw_only=True):
    """The day's hourly UV index so far, from 04:00 JST. It replaces the day's earlier telegrams."""

    stations: list[UvSeries]
    element_names: list[str]
    """JMA's names for the elements observed."""
    remarks: Remarks


def decode(body: Node, envelope: Envelope) -> UvObservation:
    stations = []
    names: dict[str, None] = {}
    for item, dating in dated_items(body):
        said = Statements()
        said.add(item.children("Kind", required=True), dating)
        names |= dict.fromkeys(said.by_type)
        hours = join(
            UvHour,
            uv_index=said.series("ＵＶインデックス", "UvIndexPart/UvIndex", read_measure),
            solar_zenith_angle=said.series(
                "太陽天頂角", "SolarZenithAnglePart/SolarZenithAngle", read_measure
            ),
        )
        stations.append(UvSeries(item.one("Station", read_observatory, required=True), hours))
    return UvObservation(
        **envelope, stations=stations, element_names=list(names), remarks=read_remarks(body)
    )
