"""An entry of the `typhoons` view."""

from datetime import datetime, timedelta
from typing import ClassVar

from jmacore.elements.areas import Area
from jmacore.model import Model
from jmacore.state import ExpiringState
from jmacore.typhoon.fix import TyphoonFix
from jmacore.typhoon.naming import TyphoonMilestone


class DistrictStormChance(Model):
    """The chance of a storm in one district."""

    area: Area
    percents: list[int | None]
    """One for each of the outlook's `until` times; null when unreadable."""


class StormOutlook(Model):
    """The chance of wind of 50 knots or more, between an analysis and each later time."""

    analyzed_at: datetime | None
    until: list[datetime]
    """The end of each span, in the order of each district's `percents`."""
    areas: list[DistrictStormChance]
    """Districts whose chance is 0 throughout are left out."""


class TyphoonState(ExpiringState, kw_only=True):
    """A tropical cyclone that JMA is tracking, or has just stopped tracking."""

    view: ClassVar[str] = "typhoons"
    domains: ClassVar[tuple[str, ...]] = ("typhoon",)
    event_types = ("typhoon.track", "typhoon.wind-probability")
    longest_silence = timedelta(days=1)

    tc_number: str
    """Such as `TC0910`. The cyclone has it before it has a name or a typhoon number."""
    name: str | None
    name_kana: str | None
    number: str | None
    """The year and the count within it: `0908` is typhoon 8 of 2009."""
    milestone: TyphoonMilestone | None
    """What the latest telegram marks; with `ended`, why it ended."""
    ended: bool
    """JMA has stopped tracking it. What is left of it can still be dangerous."""
    analysis: TyphoonFix | None
    estimate: TyphoonFix | None
    """One hour after the analysis, while the cyclone is near Japan."""
    forecasts: list[TyphoonFix]
    """The newest forecast, less the times that the analysis has passed."""
    forecast_from: datetime | None
    """The time of the analysis that `forecasts` rest on."""
    storm_outlook: StormOutlook | None
