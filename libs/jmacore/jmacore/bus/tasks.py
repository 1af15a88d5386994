"""Ending tasks that use NATS."""

import asyncio
from collections.abc import Iterable
from typing import Any

_GRACE_SECONDS = 0.5


async def cancel_all(tasks: Iterable[asyncio.Task[Any]]) -> None:
    """Cancels again and again, since nats-py swallows a cancellation that meets a reply."""
    running = set(tasks)
    while running := {task for task in running if not task.done()}:
        for task in running:
            task.cancel()
        await asyncio.wait(running, timeout=_GRACE_SECONDS)
