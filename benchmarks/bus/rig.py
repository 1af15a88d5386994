"""A bus to measure: a server, the services asked for, and a connection of the benchmark's own."""

import asyncio
import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import AsyncIterator, Sequence
from pathlib import Path

from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline.lanes import GENERAL_DOMAINS, URGENT_DOMAINS
from jma_runtime.pipeline.settling import wait_for_views
from jma_runtime.store.streams import Limits
from jmacore.bus.connection import Address
from jmacore.catalog import DOMAINS
from tests.support.nats_server import LocalServer
from tests.support.processes import TOKEN, Process

URGENT = ("--domain", ",".join(URGENT_DOMAINS))
GENERAL = ("--domain", ",".join(GENERAL_DOMAINS))


class Rig:
    def __init__(
        self, folder: Path, server: LocalServer, bus: Bus, stack: contextlib.AsyncExitStack
    ) -> None:
        self.folder = folder
        self.server = server
        self.url: str = server.url
        self.bus = bus
        self._stack = stack

    async def start(self, *arguments: str | Path) -> Process:
        settings = {
            "JMABUS_NATS_URL": self.url,
            "JMABUS_PUSH_TOKEN": TOKEN,
            "JMABUS_CLOCK": self.bus.settings.clock,
        }
        process = Process(self.folder, *arguments, env=settings)
        return await asyncio.to_thread(self._stack.enter_context, process)

    def start_module(self, module: str, *arguments: object) -> None:
        """One of the benchmarks' own helpers, in a process of its own."""
        process = subprocess.Popen([sys.executable, "-m", module, *map(str, arguments)])
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)

    async def settle(self, domains: Sequence[str] = DOMAINS) -> None:
        await wait_for_views(self.bus, domains, 120)


@contextlib.asynccontextmanager
async def rig(*, telegram_clock: bool = False, size_gb: float | None = None) -> AsyncIterator[Rig]:
    async with contextlib.AsyncExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        server = stack.enter_context(LocalServer(folder))
        clock = "telegram" if telegram_clock else "wall"
        address, limits = Address(url=server.url), Limits(size_gb=size_gb)
        settings = BusSettings(address=address, limits=limits, clock=clock)
        bus = await stack.enter_async_context(Bus(settings))
        yield Rig(folder, server, bus, stack)


def resident_mb(process: Process) -> float:
    return _statistic(process, 24) * os.sysconf("SC_PAGE_SIZE") / 1e6


def cpu_seconds(process: Process | LocalServer) -> float:
    return (_statistic(process, 14) + _statistic(process, 15)) / os.sysconf("SC_CLK_TCK")


def _statistic(process: Process | LocalServer, field: int) -> int:
    """By its number in Linux's proc_pid_stat(5)."""
    after_name = Path(f"/proc/{process.process.pid}/stat").read_text().rpartition(")")[2]
    return int(after_name.split()[field - 3])


def percentile_ms(seconds: Sequence[float], percent: int) -> float:
    return statistics.quantiles(seconds, n=100, method="inclusive")[percent - 1] * 1000
