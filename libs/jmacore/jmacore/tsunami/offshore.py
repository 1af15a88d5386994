"""A tsunami observed offshore: VTSE52."""

from jmacore.event import Envelope, has_content
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.quake.base import (
    SeismicCodeTable,
    SeismicEvent,
    read_code_tables,
    read_seismic,
)
from jmacore.quake.earthquake import Earthquake, read_earthquake
from jmacore.tsunami.observations import TsunamiEstimate, TsunamiGauge, read_estimate, read_gauge


class TsunamiOffshore(SeismicEvent, tag="tsunami.offshore", kw_only=True):
    """What gauges at sea have seen. It changes no coast's class."""

    stations: list[TsunamiGauge]
    """A tsunami grows as it nears the coast, so these heights understate it."""
    estimates: list[TsunamiEstimate]
    earthquakes: list[Earthquake]
    """The quakes that caused the tsunami."""
    release: str | None
    """A remark on the issue. JMA's schema allows it; its telegrams have none."""
    code_tables: list[SeismicCodeTable]


def decode(body: Node, envelope: Envelope) -> TsunamiOffshore:
    tsunami = body.child("Tsunami", required=has_content(envelope))
    observation = tsunami.child("Observation", required=True)
    estimation = tsunami.child("Estimation")
    items = observation.each("Item", _read_stations, required=True)
    return TsunamiOffshore(
        **read_seismic(body, envelope),
        stations=[station for stations in items for station in stations],
        estimates=estimation.each("Item", read_estimate, required=True),
        earthquakes=body.each("Earthquake", read_earthquake),
        release=tsunami.text("Release"),
        code_tables=read_code_tables(observation, estimation),
    )


def _read_stations(item: Node) -> list[TsunamiGauge]:
    # Offshore gauges belong to no coast: the Area is there, with its name and code empty.
    for _, part in item.child("Area").rest():
        if text := part.text():
            part.report(ProblemCode.UNKNOWN_VALUE, "", text)
    return item.each("Station", read_gauge, required=True)
