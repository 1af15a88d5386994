"""What is sent, and what an endpoint knows by it. Pure."""

import secrets
from collections.abc import Callable
from datetime import datetime

from msgspec.structs import replace

from jmacore.alerts import Alert, AlertChange
from jmacore.model import Model
from jmacore.state import Action

Gist = Callable[[Alert], object]
"""As much of an alert as a format shows."""


class Cause(Model, kw_only=True):
    """The telegram behind an entry's last change."""

    telegram_id: str | None = None
    code: str | None = None
    sent_at: datetime | None = None
    traceparent: str | None = None
    is_replay: bool = False


class Letter(Model, kw_only=True):
    """One change to one alert, for one webhook. It is the same at each try."""

    id: str
    timestamp: datetime
    change: AlertChange
    cause: Cause

    @property
    def leaves(self) -> Alert | None:
        """What its reader then takes to be in force."""
        return None if self.change.ended else self.change.alert


class AlertMemo(Model, kw_only=True, omit_defaults=True):
    """What one endpoint knows of one alert."""

    told: Alert | None = None
    """What it has acknowledged as in force."""
    unsure: Letter | None = None
    """The last letter that it may have read since, though it acknowledged none."""
    refused: Letter | None = None
    """A later one that it certainly has not read. It is kept for its id."""

    @property
    def heard(self) -> Alert | None:
        """The alert of whose end it must be told."""
        return self.unsure.change.alert if self.unsure else self.told

    def knows(self, truth: Alert | None, gist: Gist) -> bool:
        return self.unsure is None and _same(self.told, truth, gist)

    def letter_for(self, truth: Alert | None, gist: Gist) -> Letter | None:
        """An earlier letter that is still true."""
        earlier = filter(None, (self.refused, self.unsure))
        return next((each for each in earlier if _same(each.leaves, truth, gist)), None)

    def starting_point(self, truth: Alert | None) -> Alert | None:
        """What a new letter is a change from. In doubt, an alert is issued again."""
        return self.heard if truth is None or self.told else None

    def sending(self, letter: Letter) -> "AlertMemo":
        return AlertMemo(told=None if letter.change.ended else self.told, unsure=letter)

    def after_refusal(self, letter: Letter) -> "AlertMemo":
        return replace(self, refused=None if letter == self.unsure else letter)

    def moved(self, now: datetime) -> "AlertMemo":
        """For a new URL, behind which may be a new reader or the old one."""
        if not (alert := self.heard):
            return AlertMemo()
        cause = self.unsure.cause if self.unsure else Cause()
        change = AlertChange(Action.ISSUED, alert)
        return AlertMemo(unsure=Letter(id=new_id(), timestamp=now, change=change, cause=cause))


class Doubt(Model):
    """As much of a `Standing` as is worth a message when it changes."""

    stale: bool = False
    views: tuple[str, ...] = ()
    """Those that a gap touches, when it is not stale."""

    @property
    def is_open(self) -> bool:
        return self.stale or bool(self.views)


class GapNote(Model):
    id: str
    cause: str
    closed_by: str


class StatusLetter(Model, kw_only=True):
    id: str
    timestamp: datetime
    doubt: Doubt
    as_of: datetime | None
    missing: tuple[str, ...]
    gaps: tuple[GapNote, ...]
    is_replay: bool


class StatusMemo(Model, kw_only=True):
    told: Doubt | None = Doubt()
    """None when that is not known."""
    letter: StatusLetter | None = None
    """The last that was tried, until one is acknowledged."""


def new_id() -> str:
    return f"msg_{secrets.token_hex(16)}"


def _same(one: Alert | None, other: Alert | None, gist: Gist) -> bool:
    return one == other or bool(one and other and gist(one) == gist(other))
