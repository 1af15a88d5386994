"""The entry of the `bulletins` view."""

from collections.abc import Collection
from datetime import datetime, timedelta

import msgspec

from jmacore.elements.areas import Area
from jmacore.elements.measures import Measure
from jmacore.model import Model, OpenEnum
from jmacore.quake.nankai import NankaiKeyword
from jmacore.state import ExpiringState


class BulletinKind(OpenEnum):
    TORNADO = "tornado"
    RECORD_RAIN = "record-rain"
    RAINBAND = "rainband"
    RAINBAND_IMMINENT = "rainband-imminent"
    HEAVY_SNOW = "heavy-snow"
    NANKAI = "nankai"
    NANKAI_COMMENTARY = "nankai-commentary"
    SUBSEQUENT_QUAKE = "subsequent-quake"
    UNKNOWN = "unknown"


class BulletinObservation(Model):
    """An amount of rain or snow that a bulletin reports."""

    place: str | None
    measure: Measure
    time: datetime | None
    """When the amount was observed."""


class BulletinState(ExpiringState, kw_only=True):
    """A bulletin that JMA never lifts. Only a tornado advisory's `expires_at` is JMA's own; for
    the rest it is how long the bulletin is listed, not how long the danger lasts."""

    view = "bulletins"
    domains = ("weather", "quake")
    event_types = (
        "weather.tornado",
        "weather.record-rain",
        "weather.flash",
        "quake.nankai",
        "quake.subsequent-advisory",
    )
    longest_silence = timedelta(days=7)

    key: str
    kind: BulletinKind
    """`unknown` is a flash on a subject that is not known: see `tags` and `headline`."""
    title: str | None
    headline: str | None
    reported_at: datetime
    areas: list[Area] = msgspec.field(default_factory=list)
    """JMA's weather areas that it is issued for."""
    municipality_codes: list[str] = msgspec.field(default_factory=list)
    """The municipalities in those areas. Empty when JMA does not give the bulletin by area, as
    for the Nankai Trough: it may then concern any."""
    sightings: list[Area] = msgspec.field(default_factory=list)
    """Where a tornado or a violent gust has been seen."""
    tags: list[str] = msgspec.field(default_factory=list)
    """A flash's keywords."""
    observations: list[BulletinObservation] = msgspec.field(default_factory=list)
    keyword: NankaiKeyword | None = None
    keyword_name: str | None = None
    """Such as 巨大地震警戒."""
    text: str | None = None
    """JMA's explanation, in the bulletins on earthquakes."""
    next_advisory: str | None = None
    """When the next bulletin is due."""

    def municipalities(self) -> Collection[str]:
        return self.municipality_codes
