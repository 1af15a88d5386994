"""The views in memory, as of one position of the change stream."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeVar, cast

from jmacore.state import State

S = TypeVar("S", bound=State)
T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Standing:
    """How far an answer can be trusted."""

    as_of: datetime | None
    stale: bool
    mode: str
    position: str
    missing: tuple[str, ...] = ()


Judge = Callable[[Iterable[str]], Standing]
"""Gives the standing of an answer that rests on these domains."""


class Mirror:
    def __init__(self) -> None:
        self.sequence = 0
        self._entries: dict[str, dict[str, State]] = defaultdict(dict)
        self._derived: dict[str, dict[object, object]] = defaultdict(dict)
        self._heard: set[str] = set()

    def put(self, view: str, key: str, state: State | None) -> None:
        self._heard.add(view)
        self._derived.pop(view, None)
        if state is None:
            self._entries[view].pop(key, None)
        else:
            self._entries[view][key] = state

    def mark_heard(self, view: str) -> None:
        """A telegram of the view has been taken, even if it left no entry."""
        self._heard.add(view)

    def has_heard(self, view: str) -> bool:
        return view in self._heard

    def stored(self, state_type: type[S]) -> Mapping[str, S]:
        """The entries as last announced: some may have expired since."""
        return cast(Mapping[str, S], self._entries[state_type.view])

    def derived(self, state_type: type[S], build: Callable[[Mapping[str, S]], T]) -> T:
        """`build` over the stored entries, remembered until the view next changes."""
        known: dict[object, Any] = self._derived[state_type.view]
        if build not in known:
            known[build] = build(self.stored(state_type))
        return cast(T, known[build])
