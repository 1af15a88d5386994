"""An entry of the `tsunami` view: one coast."""

from datetime import timedelta
from typing import ClassVar

import msgspec

from jmacore.state import ExpiringState
from jmacore.tsunami.forecast import TsunamiClass, TsunamiStationForecast
from jmacore.tsunami.observations import TsunamiEstimate, TsunamiGauge
from jmacore.tsunami.waves import TsunamiFirstWave, TsunamiHeight


class CoastState(ExpiringState, kw_only=True):
    """A coast with a tsunami warning, advisory or forecast in force. Only forecasts expire."""

    view: ClassVar[str] = "tsunami"
    domains: ClassVar[tuple[str, ...]] = ("tsunami",)
    event_types = ("tsunami.warning", "tsunami.information", "tsunami.offshore")
    longest_silence = timedelta(days=2)

    code: str | None
    """Null when a telegram's coast could not be told by its code or its name."""
    name: str | None
    prefectures: list[str]
    """The two-digit codes of those that the coast lies in. Empty for a coast that is not known."""
    class_: TsunamiClass = msgspec.field(name="class")
    class_name: str | None
    """The class in JMA's words."""
    emergency: bool
    """A major warning, which JMA ranks as an emergency warning (特別警報)."""
    max_height: TsunamiHeight
    """The height forecast."""
    first_wave: TsunamiFirstWave | None
    """The earliest arrival anywhere on the coast."""
    stations: list[TsunamiStationForecast]
    """Arrival and high tide at each gauge."""
    observed_max_height: TsunamiHeight | None
    """The highest of `observations`. Later waves may be higher, as may those between gauges."""
    observations: list[TsunamiGauge]
    estimate: TsunamiEstimate | None
    """What JMA infers for the coast from gauges offshore."""
    event_ids: list[str]
    """The quakes behind the tsunami, as the `quakes` view keys them."""
