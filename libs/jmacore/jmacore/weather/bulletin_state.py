"""The entry of the `bulletins` view."""

from collections.abc import Collection
from datetime import datetime, timedelta

import msgspec

from jmacore import geography
from jmacore.alerts import (
    Alert,
    AlertName,
    severity,
)
from jmacore.alerts.making import anywhere, make_alert, named, places_named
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


_ALERTS = {
    BulletinKind.TORNADO: ("tornado", AlertName("竜巻注意情報", "Tornado Advisory")),
    BulletinKind.RECORD_RAIN: ("rain", AlertName("記録的短時間大雨", "Record-Breaking Heavy Rain")),
    BulletinKind.RAINBAND: ("rain", AlertName("線状降水帯発生", "Linear Rainband Formed")),
    BulletinKind.RAINBAND_IMMINENT: (
        "rain",
        AlertName("線状降水帯直前予測", "Linear Rainband Imminent"),
    ),
    BulletinKind.HEAVY_SNOW: ("snow", AlertName("短時間大雪", "Intense Snowfall")),
    BulletinKind.NANKAI: (
        "megaquake",
        AlertName("南海トラフ地震臨時情報", "Nankai Trough Earthquake Extra Information"),
    ),
    BulletinKind.SUBSEQUENT_QUAKE: (
        "megaquake",
        AlertName(
            "北海道・三陸沖後発地震注意情報",
            "Off the Coast of Hokkaido and Sanriku Subsequent Earthquake Advisory",
        ),
    ),
}
_KEYWORDS = {
    NankaiKeyword.INVESTIGATING: AlertName("調査中", "Under Analysis"),
    NankaiKeyword.MEGAQUAKE_CAUTION: AlertName("巨大地震注意", "Megathrust Earthquake Attention"),
    NankaiKeyword.MEGAQUAKE_ALERT: AlertName("巨大地震警戒", "Megathrust Earthquake Alert"),
}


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
    alert_hazards = ("tornado", "rain", "snow", "megaquake", "unknown")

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

    def as_alerts(self) -> list[Alert]:
        grade = severity.of_bulletin(self.kind, self.keyword)
        if grade is None:
            return []
        unlisted = AlertName(self.title or "気象防災速報", "Weather Bulletin")
        hazard, name = _ALERTS.get(self.kind, ("unknown", unlisted))
        if self.keyword and (keyword := _KEYWORDS.get(self.keyword)):
            name = AlertName(f"{name.ja}（{keyword.ja}）", f"{name.en} ({keyword.en})")
        places = places_named(self.municipality_codes)
        # A tornado advisory's key changes with its areas, while the danger stays the same.
        home = hazard == "tornado" and geography.forecast_area_of(self.municipality_codes)
        alert = make_alert(
            id=f"tornado:{home}" if home else f"bulletin:{self.key}",
            hazard=hazard,
            severity=grade,
            view=self.view,
            key=self.key,
            name=name,
            areas=self.areas,
            zones=[named(grade, places) if places else anywhere(grade)],
            expires_at=self.expires_at,
            time=self.reported_at,
            headline=self.headline,
        )
        return [alert]
