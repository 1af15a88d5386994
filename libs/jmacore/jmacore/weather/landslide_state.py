"""The entry of the `landslides` view."""

from collections.abc import Collection
from datetime import timedelta

import msgspec

from jmacore.model import Model
from jmacore.state import State
from jmacore.weather.warning_kinds import WeatherClass


class LandslideMunicipality(Model, kw_only=True):
    """A municipality, or a part of one, under the landslide alert."""

    code: str | None
    """Null when the telegram's was unreadable."""
    name: str | None
    class_: WeatherClass = msgspec.field(name="class")
    """`danger`, or `unknown` for a kind that could not be read."""
    level: int | None
    """The matching alert level, 4; null for an unknown kind."""


class LandslideState(State, kw_only=True):
    """The landslide alerts (土砂災害警戒情報) of one forecast area. They never expire."""

    view = "landslides"
    domains = ("weather",)
    event_types = ("weather.landslide",)
    longest_silence = timedelta(days=3)

    forecast_area: str
    """The 6-digit code of the prefecture, or of a part of Hokkaido, Kagoshima or Okinawa; the
    entry's key."""
    prefecture: str
    """Its 2-digit code."""
    alerts: list[LandslideMunicipality]
    """Those in force, by code. Empty once all are lifted."""

    def municipalities(self) -> Collection[str]:
        return [alert.code for alert in self.alerts if alert.code]
