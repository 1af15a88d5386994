"""What the entries of every view have, and how a change to one is told."""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, ClassVar, Self

import msgspec

from jmacore.alerts.alert import Alert
from jmacore.model import Model, OpenEnum

if TYPE_CHECKING:
    from jmacore.places import Place


class State(Model):
    """One entry of a view.

    It carries all that is needed to age it, so that a reader applies expiry without waiting for
    the change that announces it.
    """

    view: ClassVar[str]
    """The view's name, as in its route and its change subjects."""
    domains: ClassVar[tuple[str, ...]]
    """The domains whose events feed the view."""
    event_types: ClassVar[tuple[str, ...]] = ()
    """The types of event that feed the view."""
    longest_silence: ClassVar[timedelta | None] = None
    """How long one of its warnings can stand with no new telegram; None for no limit. When a source
    has missed nothing for longer, silence is an all-clear."""
    alert_hazards: ClassVar[tuple[str, ...]] = ()
    """Those of the alerts that its entries give. Empty for a view that holds no danger."""
    on_land: ClassVar[bool] = True
    """False when its alerts concern no municipality."""

    @classmethod
    def keys_for(cls, place: "Place") -> Collection[str] | None:
        """The keys of the entries whose alerts may concern the place; None when any may."""
        return None

    def as_alerts(self) -> list[Alert]:
        """The dangers that the entry holds, each with an id of its own. See `alerts_at`."""
        return []

    def alerts_at(self, now: datetime) -> list[Alert]:
        """Those in force at `now`. An alert may end long before its entry leaves the view."""
        aged = self.at(now)
        return [alert for alert in aged.as_alerts() if alert.stands_at(now)] if aged else []

    def municipalities(self) -> Collection[str]:
        """The 7-digit codes of the municipalities for which the entry has something in force."""
        return ()

    def at(self, now: datetime) -> Self | None:
        """What is left of the entry at `now`, or None when nothing is."""
        return self

    def next_expiry(self) -> datetime | None:
        """The earliest time at which `at` gives something else."""
        return None


class ExpiringState(State, kw_only=True):
    """An entry that lapses as a whole."""

    expires_at: datetime | None
    """When the entry leaves the view, if no telegram renews it. Null for never."""

    def at(self, now: datetime) -> Self | None:
        return None if self.expires_at is not None and self.expires_at <= now else self

    def next_expiry(self) -> datetime | None:
        return self.expires_at


class Action(OpenEnum):
    ISSUED = "issued"
    RAISED = "raised"
    LOWERED = "lowered"
    UPDATED = "updated"
    LIFTED = "lifted"
    CANCELED = "canceled"
    EXPIRED = "expired"
    UNKNOWN = "unknown"


class Difference(Model):
    """One thing that happened to an entry."""

    action: Action
    """`lifted` is JMA's all-clear. `canceled` withdraws a telegram sent in error, and `expired`
    is the passing of time: neither says that the danger is over."""
    what: str | None = None
    """The part of the entry concerned, such as the phenomenon `rain`; null for the whole."""
    name: str | None = None
    """JMA's name for it."""
    before: str | None = msgspec.field(default=None, name="from")
    """The class, level or intensity before."""
    after: str | None = msgspec.field(default=None, name="to")
    """The class, level or intensity after."""
