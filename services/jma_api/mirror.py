"""The views in memory, as of one position of the change stream."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar, cast

from jma_api.alerts.live import LiveAlerts
from jmacore.state import Difference, State

S = TypeVar("S", bound=State)
T = TypeVar("T")


class Mirror:
    def __init__(self) -> None:
        self.sequence = 0
        self.alerts = LiveAlerts()
        self._entries: dict[str, dict[str, State]] = defaultdict(dict)
        self._derived: dict[str, dict[object, object]] = defaultdict(dict)

    def put(
        self, view: str, key: str, state: State | None, differences: Sequence[Difference] = ()
    ) -> None:
        self.alerts.put(view, key, state, differences)
        self._derived.pop(view, None)
        if state is None:
            self._entries[view].pop(key, None)
        else:
            self._entries[view][key] = state

    def stored(self, state_type: type[S]) -> Mapping[str, S]:
        """The entries as last announced: some may have expired since."""
        return cast(Mapping[str, S], self._entries[state_type.view])

    def derived(self, state_type: type[S], build: Callable[[Mapping[str, S]], T]) -> T:
        """`build` over the stored entries, remembered until the view next changes."""
        known: dict[object, Any] = self._derived[state_type.view]
        if build not in known:
            known[build] = build(self.stored(state_type))
        return cast(T, known[build])
