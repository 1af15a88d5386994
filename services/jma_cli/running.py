"""Running a command's coroutine, with its failures as one line."""

import asyncio
import sys
from collections.abc import Callable, Coroutine
from typing import Any, TypeVar

from nats.errors import Error as NatsError

from jma_runtime.telemetry import tracing
from jmacore.errors import BusError

T = TypeVar("T")


def run(job: Coroutine[Any, Any, T]) -> T:
    try:
        with asyncio.Runner(loop_factory=_loop_factory()) as runner:
            return runner.run(job)
    except NatsError as error:
        raise BusError(f"NATS did not answer as expected ({error}): try again") from error
    finally:
        tracing.finish()


def _loop_factory() -> Callable[[], asyncio.AbstractEventLoop] | None:
    if sys.platform == "win32":
        return None
    import uvloop

    return uvloop.new_event_loop
