"""Each service as a process of its own, on one NATS server or on a cluster."""

import asyncio
import contextlib
import os
import subprocess
import sys
from pathlib import Path

from jma_runtime.bus import Bus, BusSettings
from jma_runtime.store.streams import Limits, stream_configs
from jmacore.bus.connection import PASSING_FAULTS, Address
from tests.support.nats_server import LocalServer
from tests.support.processes import TOKEN, Process
from tests.support.waiting import free_port, until

SERVICES = ("receiver", "decoder", "projector", "archiver", "api")
STREAMS = [config.name for config in stream_configs(Limits())]
ROOT = Path(__file__).parents[2]
PATIENCE = 120
STALE_AFTER = 4
"""Shorter than a freeze or an election, so that answers must turn stale in them."""
REMEMBERING = [sys.executable, "-m", "tests.reliability.remembering"]


class RememberingProcess(Process):
    def start(self):
        command = [*REMEMBERING, *self.arguments]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                command, env=os.environ | self.env, cwd=ROOT, stdout=log, stderr=log
            )


def local_servers(folder, count):
    ports = [free_port() for _ in range(count)]
    routes = ", ".join(f'"nats://127.0.0.1:{port}"' for port in ports)
    return {
        f"n{number}": LocalServer(
            folder / f"n{number}",
            f'server_name: n{number}\ncluster {{name: c, listen: "127.0.0.1:{port}", '
            f"routes: [{routes}]}}\n"
            if count > 1
            else "",
        )
        for number, port in enumerate(ports)
    }


class Rig:
    def __init__(self, folder, replicas, webhooks=None):
        """`webhooks` are the notifier's variables. Without them there is none."""
        self.replicas = replicas
        self.archive = folder / "archive"
        self.servers = local_servers(folder, replicas)
        self.env = {
            "JMABUS_NATS_URL": ",".join(server.url for server in self.servers.values()),
            "JMABUS_NATS_WAIT": str(PATIENCE),
            "JMABUS_REPLICAS": str(replicas),
            "JMABUS_CLOCK": "telegram",
            "JMABUS_ARCHIVE": str(self.archive),
            "JMABUS_PUSH_TOKEN": TOKEN,
            "JMABUS_STALE_AFTER": str(STALE_AFTER),
        } | (webhooks or {})
        self._folder = folder
        self.services = {name: self.process(name) for name in SERVICES}
        if webhooks:
            self.services["notifier"] = self.process("notifier")
        self.bus = Bus(
            BusSettings(
                address=Address(url=self.env["JMABUS_NATS_URL"]),
                limits=Limits(replicas=replicas),
                wait=PATIENCE,
            )
        )
        self._stack = contextlib.AsyncExitStack()

    def process(self, name):
        kind = RememberingProcess if name == "projector" else Process
        return kind(self._folder, name, env=self.env)

    async def __aenter__(self):
        async with contextlib.AsyncExitStack() as stack:
            for server in self.servers.values():
                stack.enter_context(server)
            for service in self.services.values():
                service.start()
                stack.push(service)
            await stack.enter_async_context(self.bus)
            await self.whole()
            self._stack = stack.pop_all()
        return self

    async def __aexit__(self, *_):
        await self._stack.aclose()

    async def leader_of(self, stream):
        """The name of the server that leads the stream, or None while none does."""
        with contextlib.suppress(*PASSING_FAULTS):
            return (await self.bus.js.stream_info(stream)).cluster.leader
        return None

    async def whole(self):
        """Returns once every service is ready, and every stream has all its replicas. A service
        that ended by itself fails the run."""
        for stream in STREAMS:
            await until(lambda name=stream: self._is_whole(name), stream, PATIENCE)
        for service in self.services.values():
            await asyncio.to_thread(service.wait_until_ready)

    async def _is_whole(self, stream):
        try:
            cluster = (await self.bus.js.stream_info(stream)).cluster
        except PASSING_FAULTS:
            return False
        return self.replicas == 1 or (
            cluster.leader and sum(bool(peer.current) for peer in cluster.replicas) == 2
        )
