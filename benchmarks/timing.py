"""Timing that holds up on a machine with other work on it."""

import time
from collections.abc import Callable, Mapping


def best_ms(
    ways: Mapping[str, Callable[[], object]],
    rounds: int,
    clock: Callable[[], float] = time.process_time,
) -> dict[str, float]:
    """The least CPU time of each way. They take turns, so that a busy spell falls on them all."""
    best = dict.fromkeys(ways, float("inf"))
    for _ in range(rounds):
        for name, way in ways.items():
            start = clock()
            way()
            best[name] = min(best[name], (clock() - start) * 1000)
    return best
