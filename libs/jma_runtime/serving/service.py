"""What a process needs of each service that it runs."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Coroutine, Iterable
from typing import Any

from fastapi import FastAPI

from jmacore.bus.tasks import cancel_all

Job = Coroutine[Any, Any, object]


class Service(ABC):
    name: str

    @abstractmethod
    async def run(self) -> None:
        """Called once the bus is open. On a stop, finishes what is in hand and returns."""

    @abstractmethod
    async def is_ready(self) -> bool: ...

    def mount(self, app: FastAPI) -> None:  # noqa: B027
        """Adds the service's routes, if it has any."""

    async def foreign_metrics(self) -> dict[str, str]:
        """The metrics of other processes behind this one's port, by a name for each."""
        return {}


async def run_jobs(finishing: Iterable[Job], background: Iterable[Job] = ()) -> None:
    """Runs until all of `finishing` have returned or any job has failed, then cancels the rest."""
    awaited = {asyncio.create_task(job) for job in finishing}
    running = awaited | {asyncio.create_task(job) for job in background}
    try:
        while awaited & running:
            done, running = await asyncio.wait(running, return_when=asyncio.FIRST_COMPLETED)
            for task in done:
                task.result()
    finally:
        await cancel_all(running)
