"""Requests between jmabus's own processes, on core NATS. They are no part of the contract."""

import asyncio
import contextlib
import time
from collections.abc import Awaitable, Callable

from nats.aio.msg import Msg
from nats.errors import NoRespondersError

from jma_runtime.bus import Bus
from jmacore.bus.connection import PASSING_FAULTS

ROLL_CALL = "jmabus.control.roll-call"
"""Asks every source for a heartbeat now."""

_CATCH_UP_SECONDS = 10
_LEAST_PATIENCE_SECONDS = 60


async def offer_catch_up(bus: Bus, who: str, catch_up: Callable[[], Awaitable[None]]) -> None:
    async def answer(message: Msg) -> None:
        with contextlib.suppress(*PASSING_FAULTS):
            await catch_up()
            await message.respond(b"")

    await bus.nats.subscribe(f"jmabus.control.catch-up.{who}", cb=answer)


async def ask_to_catch_up(bus: Bus, who: str, patience: float = 0) -> None:
    """Returns once one such service has taken in all that is stored, or if none runs."""
    deadline = time.monotonic() + max(patience, _LEAST_PATIENCE_SECONDS)
    seconds = _CATCH_UP_SECONDS
    while True:
        try:
            await bus.nats.request(f"jmabus.control.catch-up.{who}", timeout=seconds)
        except NoRespondersError:
            return
        except PASSING_FAULTS:
            if time.monotonic() > deadline:
                raise
            # A busy service answers in turn: at a fixed pace, every answer could come too late.
            seconds += _CATCH_UP_SECONDS
            await asyncio.sleep(0.25)
        else:
            return
