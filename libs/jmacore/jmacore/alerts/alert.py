"""The alert: one danger, in the same shape whichever view it comes from."""

from datetime import datetime

from jmacore.alerts.severity import Severity
from jmacore.elements.areas import Area
from jmacore.model import Model, OpenEnum


class Reach(OpenEnum):
    """`named`: JMA's area covers the place. `possible`: JMA does not say by municipality, and the
    place is near enough to be told. This is routing, not a forecast."""

    NAMED = "named"
    POSSIBLE = "possible"
    UNKNOWN = "unknown"


class AlertName(Model):
    ja: str
    """JMA's own word."""
    en: str
    """JMA's English where it has one."""


class AlertHeight(Model):
    """A tsunami's height. With no `meters` it is in words: it is never zero."""

    meters: float | None
    text: str | None
    """In JMA's words, such as １０ｍ超, 巨大 or 観測中."""
    bound: str | None
    """`above`, `at-least` or `below` when the wave is not `meters` exactly."""


class AlertArrival(Model):
    """When the first wave, or the main shaking, comes."""

    time: datetime | None
    status: str | None
    """Of a wave: `imminent`, `presumed` or `confirmed`, and null while `time` is ahead. Of shaking:
    `expected`, `arrived`, or `not-predicted` when it may come at any moment."""
    text: str | None = None
    """`status` in JMA's words."""


class AlertZone(Model, kw_only=True, omit_defaults=True):
    """The municipalities to which an alert says one thing. A field that is left out is as in the
    alert itself."""

    severity: Severity
    reach: Reach
    municipalities: tuple[str, ...]
    """The 7-digit codes of places. Empty with `anywhere`."""
    anywhere: bool = False
    """The alert names no place, and may concern any."""
    name: AlertName | None = None
    """What the alert is called there."""
    areas: tuple[Area, ...] = ()
    """JMA's areas behind the zone."""
    intensity: str | None = None
    """The seismic intensity felt or expected there."""
    arrival: AlertArrival | None = None
    """When the shaking is expected there."""
    instruction: str | None = None
    """The response that JMA asks for there, in its words."""


class AlertPlace(Model, kw_only=True, omit_defaults=True):
    """How an alert concerns one of the places that were asked about."""

    code: str
    name: AlertName
    """The place's name."""
    severity: Severity
    reach: Reach
    intensity: str | None = None
    """The seismic intensity felt or expected there."""


class Alert(Model, kw_only=True, omit_defaults=True):
    """One danger. In an answer for places or prefectures, it says what holds at the worst hit of
    them. The fields that do not apply to its hazard are left out."""

    id: str
    """Stays the same while the alert is raised or lowered. Two entries that tell of one danger
    give the same id, and a list has it once."""
    hazard: str
    """A weather phenomenon such as `rain`, or `tsunami`, `eew`, `quake`, `volcano`, `ash`,
    `tornado`, `megaquake`, `heat`, `typhoon` or `marine`. More may be added."""
    severity: Severity
    reach: Reach
    view: str
    """The view that it comes from."""
    key: str
    """The key of its entry in that view, which has the details."""
    name: AlertName
    level: int | None
    """The alert level (警戒レベル), or the volcanic alert level."""
    areas: tuple[Area, ...]
    """What JMA issued it for: a municipality, coast, river, region, volcano or sea area."""
    prefectures: tuple[str, ...]
    """The 2-digit codes of those that it concerns. Empty at sea, and when it names no place."""
    expires_at: datetime | None
    """When it ends if no telegram renews it. Null when it stands until JMA lifts it."""
    zones: tuple[AlertZone, ...]
    """Where it applies, gravest first. Empty when it concerns no municipality, as at sea."""
    places: tuple[AlertPlace, ...] = ()
    """Which of the places asked about it concerns, gravest first."""
    time: datetime | None = None
    """When the quake or eruption happened, or the bulletin was issued."""
    headline: str | None = None
    """JMA's own words."""
    instruction: str | None = None
    """The response that JMA asks for, in its words."""
    height: AlertHeight | None = None
    """The tsunami's height, as forecast."""
    observed_height: AlertHeight | None = None
    """The highest wave seen on the coast so far. Later ones may be higher."""
    arrival: AlertArrival | None = None
    """When the first wave, or the main shaking, comes."""
    intensity: str | None = None
    """The seismic intensity felt or expected: `3`, `4`, `5-`, `5+`, `6-`, `6+`, `7`,
    `presumed-5-or-more` or `unknown`."""
    epicenter: str | None = None
    """JMA's name for where the quake began."""
    magnitude: float | None = None
    """The quake's magnitude, when JMA gives a number."""

    def stands_at(self, now: datetime) -> bool:
        return self.expires_at is None or self.expires_at > now
