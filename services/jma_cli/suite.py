"""The whole suite on one machine: an embedded NATS, two processes of lanes, and one HTTP port."""

import asyncio
import contextlib
import fcntl
import socket
import sys
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import httpx

from jma_api.service import Api, ApiSettings
from jma_archiver.archive import Keeping
from jma_archiver.service import Archiver
from jma_cli.children import Child
from jma_cli.first_start import fit_to_disk, room_for_the_store
from jma_cli.settings import Listen
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline.lanes import GENERAL_DOMAINS, URGENT_DOMAINS
from jma_runtime.serving.host import host, stop_on_signals
from jma_runtime.serving.ports import listen, url_of
from jma_runtime.serving.service import Job, Service, run_jobs
from jma_runtime.store.embedded import server_binary, server_config
from jma_runtime.telemetry import logs
from jmacore.bus.connection import Address
from jmacore.errors import JmaError

_LOOPBACK = "127.0.0.1"
_NATS_START_SECONDS = 120
_LANE_GROUPS = {"urgent": URGENT_DOMAINS, "general": GENERAL_DOMAINS}


@dataclass(frozen=True, kw_only=True)
class Suite:
    data: Path
    nats_port: int
    listen: Listen
    settings: BusSettings
    api: ApiSettings
    build_receiver: Callable[[Bus], Service]
    when_ready: Callable[[Bus, str], Awaitable[None]]
    """Called with the bus and the HTTP URL once every service runs."""
    build_notifier: Callable[[Bus], Service] | None = None
    keeping: Keeping = field(default_factory=Keeping)
    is_live: bool = False

    async def run(self) -> None:
        with _claim(self.data) as lock, self.listen() as listener:
            with listen(_LOOPBACK, self.nats_port, "--nats-port") as probe:
                port = probe.getsockname()[1]
            address = Address(url=f"nats://{_LOOPBACK}:{port}")
            limits = fit_to_disk(
                self.data, self.settings.limits, self.keeping, is_live=self.is_live
            )
            keeping = replace(self.keeping, leave_free=room_for_the_store(limits))
            bus = Bus(
                replace(self.settings, address=address, limits=limits, wait=_NATS_START_SECONDS)
            )
            stop_on_signals(bus)
            own = [
                self.build_receiver(bus),
                Archiver(bus, self.data / "archive", keeping),
                Api(bus, self.api),
            ]
            if self.build_notifier:
                own.append(self.build_notifier(bus))
            async with _embedded_nats(self.data, port, lock) as nats:
                lanes: Service = _Lanes(
                    bus, nats, lambda: self._announce(bus, [*own, lanes], listener)
                )
                await host(bus, [*own, lanes], listener)

    async def _announce(
        self, bus: Bus, services: Sequence[Service], listener: socket.socket
    ) -> None:
        for service in services:
            while not await service.is_ready():  # noqa: ASYNC110
                await asyncio.sleep(0.05)
        await self.when_ready(bus, url_of(listener))


class _Lanes(Service):
    """The decoders and projectors, with the urgent domains in a process of their own."""

    name = "lanes"

    def __init__(self, bus: Bus, nats: Child, announce: Callable[[], Job]) -> None:
        self._bus = bus
        self._nats = nats
        self._announce = announce
        self._listeners = {name: listen(_LOOPBACK, 0, "") for name in _LANE_GROUPS}
        self._children = [self._child(name) for name in _LANE_GROUPS]
        # Plain HTTP on loopback: no proxy applies, and loading certificates would only cost time.
        self._http = httpx.AsyncClient(timeout=3, trust_env=False, verify=False)

    async def run(self) -> None:
        try:
            for child in self._children:
                child.start()
            keeping = [child.keep_alive() for child in (self._nats, *self._children)]
            await run_jobs([self._bus.stopping.wait()], [*keeping, self._announce()])
        finally:
            await asyncio.gather(*(child.stop() for child in self._children))
            await self._http.aclose()

    async def is_ready(self) -> bool:
        running = all(child.is_running for child in self._children)
        return running and len(await self._ask("/readyz")) == len(self._children)

    async def foreign_metrics(self) -> dict[str, str]:
        return await self._ask("/metrics")

    async def _ask(self, path: str) -> dict[str, str]:
        answers = {}
        for name, listener in self._listeners.items():
            with contextlib.suppress(httpx.HTTPError):
                response = await self._http.get(url_of(listener) + path)
                answers[name] = response.raise_for_status().text
        return answers

    def _child(self, name: str) -> Child:
        descriptor, settings = self._listeners[name].fileno(), self._bus.settings
        command = [sys.executable, "-P", "-m", "jma_cli", "lanes", *logs.current_flags()]
        command += ["--domain", ",".join(_LANE_GROUPS[name]), "--http-fd", str(descriptor)]
        command += ["--nats-url", settings.address.url, "--nats-wait", "60"]
        return Child(
            f"the {name} lanes", [*command, "--clock", settings.clock], keep_open=[descriptor]
        )


@contextlib.contextmanager
def _claim(data: Path) -> Iterator[int]:
    """Two servers on one store would ruin it. The last one may still be on its way out."""
    try:
        data.mkdir(parents=True, exist_ok=True)
        lock = (data / "lock").open("w")
    except OSError as error:
        raise JmaError(f"cannot use {data} ({error.strerror}): choose another --data") from error
    with lock:
        deadline = time.monotonic() + 3
        while True:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if time.monotonic() > deadline:
                    raise JmaError(f"another jmabus uses {data}: choose another --data") from None
                time.sleep(0.05)
        yield lock.fileno()


@contextlib.asynccontextmanager
async def _embedded_nats(data: Path, port: int, lock: int) -> AsyncIterator[Child]:
    config, log_file = data / "nats.conf", data / "nats.log"
    config.write_text(server_config((data / "nats").absolute(), port), "utf-8")
    with log_file.open("wb") as output:
        command = [server_binary(), "-c", str(config)]
        nats = Child("nats-server", command, keep_open=[lock], output=output)
        nats.start()
        try:
            while not _accepts(port):
                if not nats.is_running:
                    last_words = log_file.read_text("utf-8", "replace").strip().rpartition("\n")[2]
                    raise JmaError(f"nats-server did not start ({last_words}): see {log_file}")
                await asyncio.sleep(0.02)
            yield nats
        finally:
            await nats.stop()


def _accepts(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((_LOOPBACK, port)) == 0
