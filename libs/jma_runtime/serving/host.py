"""Running services in one process, from the first connection to a clean stop."""

import asyncio
import contextlib
import gc
import logging
import signal
import socket
from collections.abc import Iterator, Sequence

import uvicorn

from jma_runtime.bus import Bus
from jma_runtime.serving.http_protocol import LenientProtocol
from jma_runtime.serving.ports import url_of
from jma_runtime.serving.service import Service, run_jobs
from jma_runtime.serving.web import create_app
from jma_runtime.telemetry import metrics

_STOP_SECONDS = 15

log = logging.getLogger(__name__)


def stop_on_signals(bus: Bus) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, bus.stopping.set)


class _Server(uvicorn.Server):
    @contextlib.contextmanager
    def capture_signals(self) -> Iterator[None]:
        yield


async def host(bus: Bus, services: Sequence[Service], listener: socket.socket) -> None:
    """Serves HTTP from before NATS is reached until the services have stopped."""
    config = uvicorn.Config(
        create_app(bus, services),
        log_config=None,
        access_log=False,
        lifespan="off",
        http=LenientProtocol,
        ws="none",
        server_header=False,
        proxy_headers=False,
        # Longer than a proxy's usual minute, or it would reuse connections as they close.
        timeout_keep_alive=75,
        timeout_graceful_shutdown=3,
    )
    server = _Server(config)
    metrics.NATS_CONNECTED.set_function(lambda: bus.nats.is_connected)
    serving = asyncio.create_task(server.serve([listener]))
    working = asyncio.create_task(_work(bus, services, url_of(listener)))
    stopped = asyncio.create_task(bus.stopping.wait())
    try:
        await asyncio.wait([working, stopped], return_when=asyncio.FIRST_COMPLETED)
        server.should_exit = True
        await asyncio.wait([working], timeout=_STOP_SECONDS if bus.is_up else 0.5)
        if working.done():
            working.result()
    finally:
        bus.stopping.set()
        server.should_exit = True
        working.cancel()
        await asyncio.wait([working, serving], timeout=5)
        await bus.close()


async def _work(bus: Bus, services: Sequence[Service], url: str) -> None:
    await bus.open()
    await bus.meta.claim_clock()
    # What is loaded by now stays for good: the collector need not walk it again.
    gc.freeze()
    log.info("%s on %s", ", ".join(service.name for service in services), url)
    await run_jobs([service.run() for service in services], [bus.guard(), bus.meta.follow()])
