"""The shape of a view: a pure fold from events to a ledger, and from the ledger to entries."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Any, ClassVar, Generic, TypeVar

from jmacore.event import Event
from jmacore.state import Action, Difference, State

L = TypeVar("L")
S = TypeVar("S", bound=State)

HORIZON = timedelta(days=90)
"""How long quakes are listed, and self-expiring entries remembered, after their last telegram."""


class View(ABC, Generic[L, S]):
    """A view is cut into partitions, each stored as one ledger and written as a whole.

    A ledger keeps the order key of the telegram behind each fact, cancellations and "nothing in
    force" included, so that folding is commutative and idempotent. Every entry belongs to exactly
    one partition, whichever telegram names it. Nothing here does I/O or reads a clock.
    """

    state_type: type[S]
    ledger_type: type[L]
    """Stored as JSON: a later release must still be able to read it."""
    horizon: ClassVar[timedelta | None] = None
    """A partition with no entry left is dropped this long after its last telegram. Only for views
    whose every entry expires sooner, since a late telegram then finds nothing to outrank it."""

    is_one_partition: ClassVar[bool] = False
    """Then any entry that was announced shows that a ledger which is absent has been lost."""

    @property
    def name(self) -> str:
        return self.state_type.view

    @abstractmethod
    def split(self, event: Event) -> Mapping[str, L]:
        """What the event alone says, as a ledger for each partition that it touches.

        Empty for an event that is not this view's. Drills never get here.
        """

    @abstractmethod
    def merge(self, left: L, right: L) -> L:
        """Commutative, associative and idempotent. Neither argument is modified.

        Where the two hold different readings of one telegram, `left` wins: a rebuild rests on it.
        """

    @abstractmethod
    def entries(self, partition: str, ledger: L) -> Mapping[str, S]:
        """The entries by key, before expiry. Any difference in one is announced as a change."""

    @abstractmethod
    def differences(
        self, key: str, before: S | None, after: S | None, ledger: L
    ) -> list[Difference]:
        """What a telegram did to an entry; `before` and `after` are unequal.

        Empty gives a plain `updated`, or, for an entry that is new, no announcement at all.
        """

    def expiries(self, before: S, after: S | None) -> list[Difference]:
        """What the passing of time did to an entry."""
        return [Difference(Action.EXPIRED)]

    def salvaged(self, key: str, before: S, after: S | None, ledger: L) -> S | None:
        """What to show when `after` comes from a ledger that has lost what `before` rested on."""
        told = {each.action for each in self.differences(key, before, after, ledger)}
        news = told & {Action.ISSUED, Action.RAISED}
        ends = told & {Action.LIFTED, Action.LOWERED, Action.CANCELED}
        return before if after is None or (ends and not news) else after


AnyView = View[Any, Any]


def direction(before: float | None, after: float | None) -> Action:
    """How a rank has moved; None is one that is not known."""
    if before is None or after is None or before == after:
        return Action.UPDATED
    return Action.RAISED if after > before else Action.LOWERED


def fold(view: View[L, S], events: Iterable[Event]) -> dict[str, L]:
    """The ledgers that these events give, by partition."""
    ledgers: dict[str, L] = {}
    for event in events:
        for partition, ledger in view.split(event).items():
            known = ledgers.get(partition)
            ledgers[partition] = ledger if known is None else view.merge(known, ledger)
    return ledgers


def entries_at(view: View[L, S], partition: str, ledger: L | None, now: datetime) -> dict[str, S]:
    if ledger is None:
        return {}
    aged = {key: state.at(now) for key, state in view.entries(partition, ledger).items()}
    return {key: state for key, state in aged.items() if state is not None}
