"""Arrival times, high tides and observed heights: VTSE51, and the older VTSE50."""

from jmacore.event import Envelope, has_content
from jmacore.node import Node
from jmacore.quake.base import (
    SeismicCodeTable,
    SeismicEvent,
    read_code_tables,
    read_seismic,
)
from jmacore.quake.earthquake import Earthquake, read_earthquake
from jmacore.tsunami.forecast import TsunamiCoast, read_coast
from jmacore.tsunami.observations import (
    TsunamiEstimate,
    TsunamiObservedCoast,
    read_estimate,
    read_observed_coast,
)


class TsunamiInformation(SeismicEvent, tag="tsunami.information", kw_only=True):
    """The detail behind a tsunami warning. Canceling it leaves the warning in force."""

    emergency: bool
    """Some coast has a major warning, which JMA ranks as an emergency warning (特別警報)."""
    coasts: list[TsunamiCoast]
    """The classes are copied from the latest `tsunami.warning`, without its expiry."""
    observations: list[TsunamiObservedCoast]
    estimates: list[TsunamiEstimate]
    """Only in the older format: today they are in `tsunami.offshore`."""
    earthquakes: list[Earthquake]
    """The quakes that caused the tsunami."""
    release: str | None
    """A remark on the issue. JMA's schema allows it; its telegrams have none."""
    code_tables: list[SeismicCodeTable]


def decode(body: Node, envelope: Envelope) -> TsunamiInformation:
    tsunami = body.child("Tsunami", required=has_content(envelope))
    forecast = tsunami.child("Forecast", required=True)
    observation, estimation = tsunami.child("Observation"), tsunami.child("Estimation")
    coasts = forecast.each("Item", read_coast, required=True)
    return TsunamiInformation(
        **read_seismic(body, envelope),
        emergency=any(coast.emergency for coast in coasts),
        coasts=coasts,
        observations=observation.each("Item", read_observed_coast, required=True),
        estimates=estimation.each("Item", read_estimate, required=True),
        earthquakes=body.each("Earthquake", read_earthquake),
        release=tsunami.text("Release"),
        code_tables=read_code_tables(observation, estimation, forecast),
    )
