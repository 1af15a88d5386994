"""How soon a server may be asked again."""

import asyncio
import random
import time


def backoff(failures: int, first: float, longest: float) -> float:
    """Doubles with each failure. Jitter keeps replicas from retrying in step."""
    return min(longest, first * 2.0 ** min(failures - 1, 30)) * random.uniform(0.75, 1)


class Pace:
    def __init__(self, per_second: float) -> None:
        self._gap = 1 / per_second
        self._next = 0.0

    async def turn(self) -> None:
        while (wait := self._next - time.monotonic()) > 0:  # noqa: ASYNC110
            await asyncio.sleep(wait)
        self._next = time.monotonic() + self._gap

    def hold(self, seconds: float) -> None:
        self._next = max(self._next, time.monotonic() + seconds)
