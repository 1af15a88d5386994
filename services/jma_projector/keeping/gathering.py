"""Running jobs side by side."""

import asyncio
from collections.abc import Awaitable, Iterable
from typing import TypeVar, cast

from jmacore.bus.connection import PASSING_FAULTS

T = TypeVar("T")


async def gather_all(jobs: Iterable[Awaitable[T]]) -> list[T]:
    """Like `gather`, but every job has ended when an error is raised. A passing fault goes before
    any other, since the jobs that it stopped are still to be done."""
    started = list(jobs)
    if len(started) < 2:
        return [await job for job in started]
    results = await asyncio.gather(*started, return_exceptions=True)
    if errors := [each for each in results if isinstance(each, BaseException)]:
        raise max(errors, key=lambda error: isinstance(error, PASSING_FAULTS))
    return cast(list[T], results)
