"""Each way to part or restart the chart's containers. Each sends a warning in the middle."""

import asyncio
import contextlib
import itertools
import time
from dataclasses import dataclass, field, replace

import jmacore
from jmacore import subjects
from jmacore.bus.connection import PASSING_FAULTS
from tests.containers.pods import CLIENT_PORT, PEER_PORT
from tests.partitions.audience import PATIENCE
from tests.reliability.outcome import STATE_STREAM
from tests.support.waiting import until

_ON_THE_WAY = ("receiver", "decoder-urgent", "projector-urgent", "api")
_STREAMS = (
    subjects.RAW_STREAM,
    subjects.EVENT_STREAM,
    subjects.CHANGE_STREAM,
    STATE_STREAM,
    "KV_jma_seen",
)
_LANES = ((subjects.RAW_STREAM, "decoder-tsunami"), (subjects.EVENT_STREAM, "projector-tsunami"))
_ONE_WAY = ({"incoming": False}, {"outgoing": False})


@dataclass
class Result:
    kind: str
    victim: str
    seconds: dict = field(default_factory=dict)
    """From the fault until the warning reached each of the audience, and until other things."""

    def __str__(self):
        times = ", ".join(f"{name} {seconds:.1f}" for name, seconds in self.seconds.items())
        return f"{self.kind} {self.victim}: {times}"


class Faults:
    def __init__(self, cluster, audience, http, chance):
        self._cluster = cluster
        self._audience = audience
        self._http = http
        self._chance = chance
        self._apis = cluster.replicas("api")
        self._servers = self._in_turn(cluster.servers)
        self._components = self._in_turn(_ON_THE_WAY)

    def partitions(self):
        """Without end."""
        round_ = (self.server, self.service, self.one_way, self.server, self.replica, self.server)
        return itertools.cycle((*round_, self.server_after_server))

    async def server(self, **directions):
        """A server loses its peers, with every subscriber on it."""
        victim = next(self._servers)
        sound = self._chance.choice([each for each in self._cluster.servers if each is not victim])
        await self._audience.gather_at(victim)
        login = self._cluster.login("admin", sound)
        async with (
            jmacore.connect(**login, wait=PATIENCE) as admin,
            self._parted([victim], PEER_PORT, directions),
        ):
            seconds, election = await asyncio.gather(
                self._audience.warn(self._apis), _election(admin.nats, victim)
            )
        return Result(_named("server", directions), victim.name, seconds | {"election": election})

    async def server_after_server(self):
        """The second is cut before the first has caught up, so for a while only one is fit."""
        await self.server()
        return replace(await self.server(), kind="server, after another")

    async def replica(self, **directions):
        """One replica loses NATS, and the other has to do its work."""
        victim = self._chance.choice([p for p in self._cluster.workers if "gate" not in p.name])
        async with self._parted([victim], CLIENT_PORT, directions):
            seconds = await self._audience.warn([api for api in self._apis if api is not victim])
        return Result(_named("replica", directions), victim.name, seconds)

    async def service(self):
        """Every replica of a service loses NATS. No warning can pass, so the view must doubt."""
        component = next(self._components)
        async with self._parted(self._cluster.replicas(component), CLIENT_PORT, {}):
            warning = asyncio.create_task(self._audience.warn(self._apis))
            stale = max(await asyncio.gather(*map(self._until_stale, self._apis)))
            cut_at = time.monotonic() - stale
        healed = time.monotonic() - cut_at
        late = await warning
        late.pop("accepted")
        return Result("service", component, {"stale": stale, "after": max(late.values()) - healed})

    async def one_way(self):
        fault = self._chance.choice([self.server, self.server, self.replica])
        return await fault(**self._chance.choice(_ONE_WAY))

    async def restart(self, pod, image=None):
        """As a rolling update does it: the next waits until this one is ready."""

        def renew():
            status = pod.stop()
            assert status == 0, f"{pod.name} stopped with {status}"
            self._cluster.start(pod, image=image)

        await asyncio.to_thread(renew)
        if pod in self._cluster.servers:
            await self._until_caught_up(pod)

    async def until_whole(self):
        await asyncio.to_thread(self._cluster.wait_until_ready)
        # For a moment after its routes return, a server that is behind passes its health check.
        async with jmacore.connect(**self._cluster.login("admin"), wait=PATIENCE) as admin:
            await _until_each_group(admin.nats, _is_in_step)
        for server in self._cluster.servers:
            await self._until_caught_up(server)
        for api in self._apis:
            await self._until_stale(api, False)

    @contextlib.asynccontextmanager
    async def _parted(self, victims, port, directions):
        """For at least a few seconds, and as long as the block lasts."""
        least = asyncio.create_task(asyncio.sleep(self._chance.uniform(4, 8)))
        await asyncio.gather(*(asyncio.to_thread(v.cut, port, **directions) for v in victims))
        try:
            yield
            await least
        finally:
            await asyncio.gather(*(asyncio.to_thread(victim.heal) for victim in victims))

    async def _until_stale(self, api, stale=True):
        async def has_turned():
            answer = await self._http.get(f"{api.url}/v1/tsunami")
            if answer.status_code == 200 and answer.json()["stale"] == stale:
                return True
            await asyncio.sleep(0.1)
            return None

        start = time.monotonic()
        await until(has_turned, f"{api.name} to say stale: {stale}", PATIENCE)
        return time.monotonic() - start

    async def _until_caught_up(self, server):
        async def is_healthy():
            await asyncio.sleep(0.1)
            return await asyncio.to_thread(server.status_of, "/healthz") == 200

        await until(is_healthy, f"{server.name} to catch up", PATIENCE)

    def _in_turn(self, choices):
        return itertools.cycle(self._chance.sample(choices, len(choices)))


async def _election(nats, victim):
    """The seconds until each stream and consumer on a warning's way has another leader."""
    start = time.monotonic()
    await _until_each_group(nats, lambda group: not group.leader.endswith(victim.name))
    return time.monotonic() - start


def _is_in_step(group):
    return all(each.current and not each.lag for each in group.replicas)


async def _until_each_group(nats, holds):
    """Until each stream and consumer on a warning's way has a leader, and `holds` of it."""
    js = nats.jetstream(timeout=0.5)

    async def is_so(ask, *names):
        with contextlib.suppress(*PASSING_FAULTS):
            group = (await ask(*names)).cluster
            if group.leader and holds(group):
                return True
        await asyncio.sleep(0.1)
        return None

    groups = [(js.stream_info, name) for name in _STREAMS]
    groups += [(js.consumer_info, *lane) for lane in _LANES]
    await asyncio.gather(*(until(lambda g=g: is_so(*g), g[-1], PATIENCE) for g in groups))


def _named(kind, directions):
    if not directions:
        return kind
    return f"{kind}, {'outgoing' if 'incoming' in directions else 'incoming'} only"
