"""An entry of the `eew` view: the early warning for one quake."""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import ClassVar

import msgspec

from jmacore.alerts import Alert
from jmacore.eew.shaking import EewArrival, EewClass, IntensityRange
from jmacore.eew.state_alerts import eew_alerts
from jmacore.elements.areas import Area
from jmacore.geography import MUNICIPALITIES
from jmacore.model import Model
from jmacore.quake.earthquake import Hypocenter, Magnitude
from jmacore.quake.scales import LongPeriodClass
from jmacore.state import ExpiringState


class ExpectedShaking(Model, kw_only=True):
    """The latest estimate for one quake region."""

    code: str | None
    name: str | None
    class_: EewClass = msgspec.field(name="class")
    intensity: IntensityRange | None
    arrival: EewArrival
    """Of the main shaking. With `not-predicted` it may come at any moment."""
    arrival_time: datetime | None


class EewState(ExpiringState, kw_only=True):
    """One quake's forecasts and warnings, merged. It expires a few minutes after the last."""

    view: ClassVar[str] = "eew"
    domains: ClassVar[tuple[str, ...]] = ("eew",)
    event_types = ("eew.warning", "eew.forecast")
    longest_silence = timedelta(minutes=5)
    alert_hazards = ("eew",)

    event_id: str
    class_: EewClass = msgspec.field(name="class")
    """`warning` from when any region is warned. `unknown` may be a warning."""
    emergency: bool
    """A warning of intensity 6- or more, or of long-period class 4 (特別警報)."""
    canceled: bool
    """JMA has withdrawn it. The other fields show what it had said, if that was received."""
    final: bool
    """JMA says that no further estimate will follow."""
    serial: int | None
    """The number of the latest forecast. Warnings are counted apart."""
    reported_at: datetime
    """When the estimate shown was issued."""
    origin_time: datetime | None
    hypocenter: Hypocenter | None
    """See `assumed`: it may be a placeholder."""
    magnitude: Magnitude | None
    max_intensity: IntensityRange | None
    warned_long_period_class: LongPeriodClass | None
    """The highest class of long-period motion expected, when it is 3 or 4, which are warned of."""
    regions: list[ExpectedShaking]
    """By code: those that are warned or expect intensity 4 or more."""
    warned_regions: list[Area]
    """By code: every region warned so far. JMA lifts none, even when its estimate falls."""
    text: str | None
    """JMA's prose, in a report of strong shaking with no hypocenter."""

    def municipalities(self) -> Collection[str]:
        if self.canceled:
            return ()
        named = {each.code for each in self.regions} | {each.code for each in self.warned_regions}
        named.discard(None)
        return [code for code, place in MUNICIPALITIES.items() if place.quake_region in named]

    def as_alerts(self) -> list[Alert]:
        return eew_alerts(self)
