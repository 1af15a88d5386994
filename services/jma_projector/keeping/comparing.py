"""What to announce when an entry differs from what was last announced."""

from datetime import datetime

from jma_projector.view import L, S, View
from jmacore.state import Action, Difference


def announcement(
    view: View[L, S], key: str, before: S | None, after: S | None, ledger: L | None, now: datetime
) -> tuple[S | None, list[Difference]] | None:
    """The state to show and what happened to it, or None when there is nothing to tell."""
    if before == after:
        return None
    aged = None if before is None else before.at(now)
    told = view.expiries(before, aged) if before is not None and aged != before else []
    if aged != after:
        found = [] if ledger is None else view.differences(key, aged, after, ledger)
        if aged is None and not found:
            return (None, told) if before is not None else None
        told += found or [Difference(Action.UPDATED)]
    return after, told
