"""An entry of the `quakes` view: all that is known of one quake."""

from datetime import datetime, timedelta
from typing import ClassVar

from jmacore.alerts import Alert
from jmacore.model import Model
from jmacore.quake.base import SetPhrases
from jmacore.quake.earthquake import Hypocenter, Magnitude
from jmacore.quake.scales import Intensity, LongPeriodClass
from jmacore.quake.state_alerts import quake_alerts
from jmacore.state import ExpiringState


class ShakenCity(Model):
    code: str | None
    name: str | None
    max_intensity: Intensity | None
    presumed_5_or_more: bool
    """A station there has sent no reading, and is thought to have shaken at 5- or more."""


class ShakenRegion(Model):
    code: str | None
    name: str | None
    max_intensity: Intensity | None
    cities: list[ShakenCity]
    """Empty while only an intensity flash has named the region."""


class ShakenPrefecture(Model):
    code: str | None
    name: str | None
    max_intensity: Intensity | None
    regions: list[ShakenRegion]


class QuakeState(ExpiringState, kw_only=True):
    """One quake, merged from every kind of report that shares its event id."""

    view: ClassVar[str] = "quakes"
    domains: ClassVar[tuple[str, ...]] = ("quake",)
    event_types = ("quake.report", "quake.long-period")
    longest_silence = timedelta(days=1)
    alert_hazards = ("quake",)

    event_id: str
    time: datetime
    """What the list is ordered and filtered by: `origin_time`, else `arrival_time`, else the time
    of a telegram."""
    origin_time: datetime | None
    """When the rupture began. Null while there is only an intensity flash."""
    arrival_time: datetime | None
    """When a station first detected it: the time that JMA's headlines print."""
    hypocenter: Hypocenter | None
    """Null while there is only an intensity flash, which may be for good."""
    magnitude: Magnitude | None
    max_intensity: Intensity | None
    """Null when none has been reported, as for a quake abroad."""
    max_long_period_class: LongPeriodClass | None
    prefectures: list[ShakenPrefecture]
    """Where it was felt, by code. Stations are in the `quake.report` event."""
    tsunami_comment: SetPhrases | None
    """What the newest report said of a tsunami. The `tsunami` view has what is in force."""
    comment: str | None
    """Prose written for the newest report that has any."""
    reports: list[str]
    """The codes of the kinds of telegram that the entry rests on."""
    canceled: bool
    """JMA has withdrawn every report. The other fields show what they had said."""

    def as_alerts(self) -> list[Alert]:
        return quake_alerts(self)
