"""An entry of the `timelines` view: what a municipality can expect over the next five days."""

from datetime import datetime, timedelta
from typing import ClassVar, Self

import msgspec
from msgspec.structs import replace

from jmacore.elements.areas import Area
from jmacore.model import Model
from jmacore.state import State
from jmacore.weather.likelihood import LikelihoodRank
from jmacore.weather.warning_kinds import WeatherPhenomenon
from jmacore.weather.warning_outlook import ExpectedClass


class ExpectedSpan(Model):
    """A stretch of time at one class: one of JMA's periods, or several in a row."""

    start: datetime | None
    end: datetime | None
    class_: ExpectedClass = msgspec.field(name="class")
    level: int | None
    """The alert level that it corresponds to, where JMA gives one."""


class ExpectedHazard(Model, kw_only=True):
    """The class that one phenomenon is expected to have, period by period."""

    phenomenon: WeatherPhenomenon
    """`wind` includes snowstorms."""
    name: str | None
    locality: str | None
    """A part of the municipality, such as 海上; null for the whole."""
    periods: list[ExpectedSpan]
    afterwards: ExpectedClass | None
    """The class that goes on beyond the last period."""
    source: str
    """`VPWP50` forecasts every hazard, and `VPWW54` only those with a warning in force."""
    expires_at: datetime


class LikelySpan(Model):
    start: datetime | None
    end: datetime | None
    rank: LikelihoodRank
    level: int | None
    """Alert level 1, when rain, landslide or storm surge is `high` or `medium`."""


class LikelyWarning(Model, kw_only=True):
    """How likely a warning is in the wider area that the municipality lies in."""

    phenomenon: WeatherPhenomenon
    """`wind` includes snowstorms. `rain` includes landslides, unless `source` is `VPFD61`."""
    name: str | None
    area: Area
    periods: list[LikelySpan]
    text: str | None
    source: str
    """`VPFD61` or `VPFD60` for the next days, and `VPFW60` for those after."""
    expires_at: datetime


class AreaTimeline(State, kw_only=True):
    """A forecast. The `warnings` view has what is in force."""

    view: ClassVar[str] = "timelines"
    domains: ClassVar[tuple[str, ...]] = ("weather",)
    event_types = ("weather.warning-timeline", "weather.likelihood", "weather.warning")
    longest_silence = timedelta(days=1)

    area: Area
    hazards: list[ExpectedHazard]
    """The expected class of each phenomenon, for a day or two."""
    likelihoods: list[LikelyWarning]
    """The likelihood of a warning, for five days."""

    def at(self, now: datetime) -> Self | None:
        expiry = self.next_expiry()
        if expiry and expiry > now:
            return self
        hazards = [each for each in self.hazards if each.expires_at > now]
        likelihoods = [each for each in self.likelihoods if each.expires_at > now]
        if not hazards and not likelihoods:
            return None
        return replace(self, hazards=hazards, likelihoods=likelihoods)

    def next_expiry(self) -> datetime | None:
        hazards = [each.expires_at for each in self.hazards]
        return min(hazards + [each.expires_at for each in self.likelihoods], default=None)
