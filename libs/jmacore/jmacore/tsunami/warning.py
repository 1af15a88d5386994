"""Tsunami warnings, advisories and forecasts: VTSE41, and the older VTSE40."""

from jmacore.event import Envelope, has_content
from jmacore.node import Node
from jmacore.quake.base import (
    SeismicCodeTable,
    SeismicEvent,
    read_code_tables,
    read_seismic,
)
from jmacore.quake.earthquake import Earthquake, read_earthquake
from jmacore.tsunami.checks import reconciled
from jmacore.tsunami.forecast import TsunamiCoast, read_coast


class TsunamiWarning(SeismicEvent, tag="tsunami.warning", kw_only=True):
    """The class of every coast that has one. Forecasts lapse at `telegram.valid_until`."""

    emergency: bool
    """Some coast has a major warning, which JMA ranks as an emergency warning (特別警報)."""
    coasts: list[TsunamiCoast]
    """Those in force or just lifted. Empty in a cancellation, which is no all-clear."""
    earthquakes: list[Earthquake]
    """The quakes that caused the tsunami."""
    release: str | None
    """A remark on the issue. JMA's schema allows it; its telegrams have none."""
    code_tables: list[SeismicCodeTable]


def decode(body: Node, envelope: Envelope) -> TsunamiWarning:
    tsunami = body.child("Tsunami", required=has_content(envelope))
    forecast = tsunami.child("Forecast", required=True)
    coasts = forecast.each("Item", read_coast, required=True)
    if has_content(envelope):
        coasts = reconciled(coasts, envelope["highlights"], body)
    return TsunamiWarning(
        **read_seismic(body, envelope),
        emergency=any(coast.emergency for coast in coasts),
        coasts=coasts,
        earthquakes=body.each("Earthquake", read_earthquake),
        release=tsunami.text("Release"),
        code_tables=read_code_tables(forecast),
    )
