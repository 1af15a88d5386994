"""Three local servers whose routes pass through wires that a test can cut."""

import contextlib
import itertools
import json

from jma_runtime.bus import Bus, BusSettings
from jma_runtime.store.streams import Limits
from jmacore.bus.connection import PASSING_FAULTS, Address
from tests.partitions.wires import LOOPBACK, Wires
from tests.support.nats_server import LocalServer
from tests.support.waiting import PATIENCE, free_port, until

NAMES = ("a", "b", "c")
_USERS = """
authorization {users: [
  {user: admin, password: admin}
  {user: listener, password: listener,
   permissions: {subscribe: "jma.event.tsunami.>", publish: {deny: ">"}}}
  {user: team, password: team,
   permissions: {subscribe: "_INBOX.>", publish: [
     "$JS.API.STREAM.INFO.JMA_EVENTS", "$JS.API.CONSUMER.*.JMA_EVENTS.*",
     "$JS.API.CONSUMER.MSG.NEXT.JMA_EVENTS.*", "$JS.ACK.>"]}}
]}
no_auth_user: admin
"""


class Trio:
    def __init__(self, folder):
        self._folder = folder
        self._cleanup = contextlib.ExitStack()

    def __enter__(self):
        self.wires = self._cleanup.enter_context(Wires())
        ports = {name: free_port() for name in NAMES}
        pairs = itertools.permutations(NAMES, 2)
        self._routes = {(near, far): self.wires.to(ports[far]) for near, far in pairs}
        self.servers = {}
        for name in NAMES:
            routes = [wire.url for (near, _), wire in self._routes.items() if near == name]
            # Each advertises a closed port, or its peers would find a way past the wires.
            extra = f"""{_USERS}
            server_name: {name}
            cluster {{
              name: trio, listen: "{LOOPBACK}:{ports[name]}", routes: {json.dumps(routes)}
              advertise: "{LOOPBACK}:{free_port()}", no_advertise: true
              ping_interval: "2s", ping_max: 2, pool_size: -1
            }}"""
            server = LocalServer(self._folder / name, extra)
            self.servers[name] = self._cleanup.enter_context(server)
        self.url = ",".join(server.url for server in self.servers.values())
        return self

    def __exit__(self, *_):
        self._cleanup.close()

    def one_name(self, *order):
        """An address that leads to these servers in turn."""
        return self.wires.to(*(self.servers[name].port for name in order))

    def bus(self, url=None):
        address = Address(url=url or self.url)
        return Bus(BusSettings(address=address, limits=Limits(replicas=3), wait=PATIENCE))

    @contextlib.contextmanager
    def parted(self, *names):
        """Each of these loses its peers, and keeps its clients."""
        wires = [wire for pair, wire in self._routes.items() if set(pair) & set(names)]
        for wire in wires:
            wire.cut()
        try:
            yield
        finally:
            for wire in wires:
                wire.heal()

    def violations(self):
        logs = (server.config.with_suffix(".log").read_text() for server in self.servers.values())
        return [line for log in logs for line in log.splitlines() if "Violation" in line]


def server_of(nats):
    return nats.is_connected and nats.server_name


async def leader_of(bus, stream):
    """Once every replica is in step."""

    async def settled():
        with contextlib.suppress(*PASSING_FAULTS):
            cluster = (await bus.js.stream_info(stream)).cluster
            return all(each.current for each in cluster.replicas) and cluster.leader

    return await until(settled, f"a leader of {stream}")
