"""Requests between jmabus's own processes, on core NATS. They are no part of the contract."""

import contextlib
from collections.abc import Awaitable, Callable

from nats.aio.msg import Msg
from nats.errors import NoRespondersError

from jma_runtime.bus import Bus
from jmacore.bus.connection import PASSING_FAULTS

ROLL_CALL = "jmabus.control.roll-call"
"""Asks every source for a heartbeat now."""

_CATCH_UP_SECONDS = 10
_TRIES = 6


async def offer_catch_up(bus: Bus, who: str, catch_up: Callable[[], Awaitable[None]]) -> None:
    async def answer(message: Msg) -> None:
        with contextlib.suppress(*PASSING_FAULTS):
            await catch_up()
            await message.respond(b"")

    await bus.nats.subscribe(f"jmabus.control.catch-up.{who}", cb=answer)


async def ask_to_catch_up(bus: Bus, who: str) -> None:
    """Returns once one such service has taken in all that is stored, or if none runs."""
    for tries_left in reversed(range(_TRIES)):
        try:
            await bus.nats.request(f"jmabus.control.catch-up.{who}", timeout=_CATCH_UP_SECONDS)
        except NoRespondersError:
            return
        except PASSING_FAULTS:
            if not tries_left:
                raise
        else:
            return
