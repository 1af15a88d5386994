"""What a history is made of."""

from datetime import datetime

from jmacore.alerts import AlertName, AlertPlace, Reach, Severity
from jmacore.elements.areas import Area
from jmacore.model import Model
from jmacore.state import Action


class CitedTelegram(Model):
    id: str
    code: str
    sent_at: datetime
    file: str


class Span(Model, kw_only=True):
    """One alert, for as long as its severity, its level and the asked places under it stayed."""

    id: str
    hazard: str
    severity: Severity
    level: int | None
    name: AlertName
    reach: Reach
    intensity: str | None
    areas: tuple[Area, ...]
    places: tuple[AlertPlace, ...]
    start: datetime
    began_earlier: bool
    """The files lack the telegram that began it, or may: `start` is when they first show it."""
    end: datetime | None = None
    """Null when it is still in force."""
    ended: Action | None = None
    start_telegram: CitedTelegram | None
    end_telegram: CitedTelegram | None = None
    """Null when time alone ended it."""
    in_doubt: bool = False
    """The files cannot speak for some of its time."""


class Blank(Model):
    """A time that the files cannot speak for."""

    cause: str
    detail: str
    start: datetime | None
    end: datetime | None
    """Null for one that nothing in the files ends."""
