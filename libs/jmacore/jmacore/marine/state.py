"""The entries of the `marine` view."""

from datetime import datetime, timedelta
from typing import Self

from msgspec.structs import replace

from jmacore.alerts import (
    Alert,
    AlertName,
    severity,
)
from jmacore.alerts.making import make_alert
from jmacore.elements.areas import Area
from jmacore.marine.conditions import SeaConditions
from jmacore.marine.high_seas_item import SeaWarning
from jmacore.marine.kinds import MarineKind
from jmacore.model import Model
from jmacore.state import State

_ENGLISH = {
    MarineKind.ICING: "Marine Ice Accretion Warning",
    MarineKind.FOG: "Marine Dense Fog Warning",
    MarineKind.SWELL: "Marine Swell Warning",
    MarineKind.WIND: "Marine Near Gale Warning",
    MarineKind.GALE: "Marine Gale Warning",
    MarineKind.STORM: "Marine Storm Warning",
    MarineKind.TYPHOON: "Marine Typhoon Warning",
}


class MarineWarningInForce(Model):
    kind: MarineKind
    """`unknown` is in force too, and passes every filter on kind."""
    code: str | None
    name: str | None
    expires_at: datetime
    """When it leaves the view, if no telegram renews it."""
    conditions: SeaConditions | None = None
    """Of a regional warning: the wind, visibility, swell or icing expected."""
    high_seas: SeaWarning | None = None
    """Of a high-seas warning: its cause, its winds and where it applies."""


class MarineState(State, kw_only=True):
    """The warnings in force in one sea area around Japan, or on the high seas (code 9999)."""

    view = "marine"
    domains = ("marine",)
    event_types = ("marine.regional-warning", "marine.high-seas-warning")
    longest_silence = timedelta(days=1)
    alert_hazards = ("marine",)
    on_land = False

    area: Area
    """A region's own code, such as 3000, holds only warnings whose area was unreadable."""
    region: Area | None
    """The region that the area lies in; null for the high seas."""
    warnings: list[MarineWarningInForce]
    """The worst wind first."""
    complete: bool
    """True when `warnings` rests on JMA's full picture, so that an empty list is an all-clear.
    False after a warning expired or its telegram was canceled, and while only extra or faulty
    telegrams have been heard."""

    def at(self, now: datetime) -> Self:
        left = [warning for warning in self.warnings if warning.expires_at > now]
        if len(left) == len(self.warnings):
            return self
        return replace(self, warnings=left, complete=False)

    def next_expiry(self) -> datetime | None:
        return min((warning.expires_at for warning in self.warnings), default=None)

    def as_alerts(self) -> list[Alert]:
        """One for each phenomenon, by its worst warning: the high seas may have several."""
        key = self.area.code or ""
        alerts: dict[str, Alert] = {}
        for warning in self.warnings:
            kind = warning.kind
            if kind.phenomenon not in alerts and (grade := severity.of_marine(kind)):
                english = _ENGLISH.get(kind, "Marine Warning of Unknown Kind")
                alerts[kind.phenomenon] = make_alert(
                    id=f"marine:{key}:{kind.phenomenon}",
                    hazard="marine",
                    severity=grade,
                    view=self.view,
                    key=key,
                    name=AlertName(warning.name or "海上警報", english),
                    areas=[self.area],
                    expires_at=warning.expires_at,
                )
        return list(alerts.values())
