"""An entry of the `typhoons` view."""

from datetime import datetime, timedelta
from typing import ClassVar

from jmacore.alerts import (
    Alert,
    AlertName,
    severity,
)
from jmacore.alerts.making import make_alert, named
from jmacore.elements.areas import Area
from jmacore.model import Model
from jmacore.places import (
    places_in_area,
)
from jmacore.state import ExpiringState
from jmacore.typhoon.fix import TyphoonFix
from jmacore.typhoon.naming import TyphoonMilestone

STORM_CHANCE_TO_TELL = 30
"""The percent from which a district is told of a cyclone: the start of a band on JMA's maps."""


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
    alert_hazards = ("typhoon",)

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

    def as_alerts(self) -> list[Alert]:
        if self.ended:
            return []
        districts = [
            each.area
            for each in (self.storm_outlook.areas if self.storm_outlook else ())
            if max(filter(None, each.percents), default=0) >= STORM_CHANCE_TO_TELL
        ]
        places = (place for area in districts for place in places_in_area(area.code or ""))
        alert = make_alert(
            id=f"typhoon:{self.tc_number}",
            hazard="typhoon",
            severity=severity.TYPHOON,
            view=self.view,
            key=self.tc_number,
            name=self._name(),
            zones=[named(severity.TYPHOON, places)],
            expires_at=self.expires_at,
        )
        return [alert]

    def _name(self) -> AlertName:
        count = (self.number or "")[2:].lstrip("0")
        if not count:
            return AlertName("熱帯低気圧", "Tropical Depression")
        called = f" ({self.name})" if self.name else ""
        return AlertName(f"台風第{count}号", f"Tropical Cyclone No. {count}{called}")
