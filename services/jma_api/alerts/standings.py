"""Judgments that many requests and streams ask for within a moment of each other."""

import time
from collections.abc import Callable
from dataclasses import replace

from jmacore.alerts import AlertSelection
from jmacore.trust import Evidence, Standing

_SECONDS = 0.25


class RecentStandings:
    """Any new entry or evidence ends them at once. Only the passing of time is seen that late."""

    def __init__(self) -> None:
        self._known: dict[AlertSelection, Standing] = {}
        self._evidence: Evidence | None = None
        self._until = 0.0

    def forget(self) -> None:
        self._known.clear()

    def of(
        self, selection: AlertSelection, evidence: Evidence, judge: Callable[[], Standing]
    ) -> Standing:
        if (now := time.monotonic()) >= self._until or evidence != self._evidence:
            self.forget()
            self._evidence = replace(evidence, accounts=dict(evidence.accounts))
            self._until = now + _SECONDS
        if (standing := self._known.get(selection)) is None:
            standing = self._known[selection] = judge()
        return standing
