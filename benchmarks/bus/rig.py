"""A bus to measure: a server, the services asked for, and a connection of the benchmark's own."""

import asyncio
import contextlib
import statistics
import subprocess
import sys
import tempfile
from collections.abc import AsyncIterator, Iterable, Sequence
from pathlib import Path

import httpx

from jma_runtime.bus import Bus, BusSettings
from jma_runtime.lanes import URGENT_DOMAINS
from jma_runtime.settling import wait_for_views
from jmacore.bus.connection import Address
from jmacore.catalog import DOMAINS
from tests.support.nats_server import LocalServer
from tests.support.processes import TOKEN, Process

URGENT = ("--domain", ",".join(URGENT_DOMAINS))
GENERAL = ("--domain", ",".join(each for each in DOMAINS if each not in URGENT_DOMAINS))
_PUSHES_AT_ONCE = 4


class Rig:
    def __init__(self, folder: Path, url: str, bus: Bus, stack: contextlib.AsyncExitStack) -> None:
        self.folder = folder
        self.url = url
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
async def rig(*, telegram_clock: bool = False) -> AsyncIterator[Rig]:
    async with contextlib.AsyncExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        url = stack.enter_context(LocalServer(folder)).url
        clock = "telegram" if telegram_clock else "wall"
        bus = await stack.enter_async_context(
            Bus(BusSettings(address=Address(url=url), clock=clock))
        )
        yield Rig(folder, url, bus, stack)


async def push_all(receiver: Process, telegrams: Iterable[bytes]) -> None:
    waiting = iter(telegrams)

    async def push() -> None:
        headers = {"Authorization": f"Bearer {TOKEN}"}
        async with httpx.AsyncClient(headers=headers, trust_env=False, verify=False) as client:
            for xml in waiting:
                url = f"{receiver.url}/v1/ingest"
                (await client.post(url, content=xml, timeout=60)).raise_for_status()

    await asyncio.gather(*(push() for _ in range(_PUSHES_AT_ONCE)))


def resident_mb(process: Process) -> float:
    kilobytes = subprocess.check_output(["ps", "-o", "rss=", "-p", str(process.process.pid)])
    return int(kilobytes) / 1024


def percentile_ms(seconds: Sequence[float], percent: int) -> float:
    return statistics.quantiles(seconds, n=100, method="inclusive")[percent - 1] * 1000
