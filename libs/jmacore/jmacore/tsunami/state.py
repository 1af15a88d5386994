"""An entry of the `tsunami` view: one coast."""

from collections.abc import Collection
from datetime import timedelta
from typing import ClassVar

import msgspec

from jmacore.alerts import (
    Alert,
    AlertArrival,
    AlertHeight,
    AlertName,
    severity,
)
from jmacore.alerts.making import make_alert, named, possible
from jmacore.elements.areas import Area
from jmacore.places import (
    PLACES,
    Place,
    places_near_coast,
    places_on_coast,
)
from jmacore.state import ExpiringState
from jmacore.tsunami.forecast import TsunamiClass, TsunamiStationForecast
from jmacore.tsunami.observations import TsunamiEstimate, TsunamiGauge
from jmacore.tsunami.waves import TsunamiFirstWave, TsunamiHeight

UNIDENTIFIED = "unidentified"
"""The key of a coast that could be told by neither its code nor its name."""

_NAMES = {
    TsunamiClass.FORECAST: AlertName("津波予報", "Tsunami Forecast"),
    TsunamiClass.ADVISORY: AlertName("津波注意報", "Tsunami Advisory"),
    TsunamiClass.WARNING: AlertName("津波警報", "Tsunami Warning"),
    TsunamiClass.MAJOR_WARNING: AlertName("大津波警報", "Major Tsunami Warning"),
}


class CoastState(ExpiringState, kw_only=True):
    """A coast with a tsunami warning, advisory or forecast in force. Only forecasts expire."""

    view: ClassVar[str] = "tsunami"
    domains: ClassVar[tuple[str, ...]] = ("tsunami",)
    event_types = ("tsunami.warning", "tsunami.information", "tsunami.offshore")
    longest_silence = timedelta(days=2)
    alert_hazards = ("tsunami",)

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

    @classmethod
    def keys_for(cls, place: Place) -> Collection[str]:
        coasts = (*place.coasts, *place.coasts_nearby)
        return (*coasts, UNIDENTIFIED) if coasts else ()

    def as_alerts(self) -> list[Alert]:
        grade = severity.of_tsunami(self.class_)
        if grade is None:
            return []
        key, wave = self.code or UNIDENTIFIED, self.first_wave
        shore, near = places_on_coast(key), places_near_coast(key)
        if not shore and not self.prefectures:
            near = tuple(each for each in PLACES.values() if each.coasts or each.coasts_nearby)
        unknown = AlertName(
            self.class_name or "種別不明の津波警報等", "Tsunami Alert of Unknown Class"
        )
        alert = make_alert(
            id=f"tsunami:{key}",
            hazard="tsunami",
            severity=grade,
            view=self.view,
            key=key,
            name=_NAMES.get(self.class_, unknown),
            areas=[Area(self.code, self.name)],
            zones=[named(grade, shore), possible(grade, near)],
            expires_at=self.expires_at,
            height=_height(self.max_height),
            observed_height=_height(self.observed_max_height),
            arrival=wave and AlertArrival(wave.arrival_time, _word(wave.status), wave.condition),
        )
        return [alert]


def _height(height: TsunamiHeight | None) -> AlertHeight | None:
    if height is None or (height.meters is None and not height.text):
        return None
    return AlertHeight(height.meters, height.text, _word(height.bound))


def _word(member: str | None) -> str | None:
    return member and str(member)
