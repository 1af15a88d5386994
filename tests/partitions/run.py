"""One run on the chart's containers: traffic, faults, and what went wrong."""

import asyncio
import contextlib
import os
import random
from collections import Counter
from dataclasses import dataclass, field

import httpx
from prometheus_client.parser import text_string_to_metric_families

from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline.lanes import LANES
from jma_runtime.pipeline.settling import wait_for_views
from jmacore.bus.connection import PASSING_FAULTS, Address
from jmacore.catalog import DOMAINS
from tests.containers import webhook
from tests.containers.cluster import Cluster
from tests.deploy.chart import pods
from tests.partitions import audience
from tests.partitions.audience import PATIENCE, Audience
from tests.partitions.faults import Faults, Result
from tests.reliability.outcome import read_outcome
from tests.reliability.reader import Reader
from tests.support.waiting import until

STALE_AFTER = {"tsunami": 9, "flood": 30}


@dataclass
class Report:
    results: list = field(default_factory=list)
    failures: list = field(default_factory=list)
    moves: Counter = field(default_factory=Counter)
    loads: list = field(default_factory=list)
    telegrams: int = 0
    fresh: int = 0
    doubtful: int = 0


def run(folder, image, *, faults, seed, restart=False, old_image=None, log=print):
    """With `old_image`, the services start on that one, and are upgraded before any fault."""
    with Cluster(folder, image, audience.VALUES | webhook.VALUES, audience.SECRETS) as cluster:
        one = _Run(cluster, random.Random(seed), log)
        one.start(old_image)
        asyncio.run(one.go(faults, restart))
        return one.report


class _Run:
    def __init__(self, cluster, chance, log):
        self.report = Report()
        self._cluster = cluster
        self._chance = chance
        self._log = log
        self._old = []

    def start(self, old_image):
        cluster = self._cluster
        if not old_image:
            cluster.start()
            return
        # The first release has no notifier, and its API no other probe.
        [api] = pods(cluster.manifests)["jmabus-api"]["spec"]["containers"]
        api["readinessProbe"]["httpGet"]["path"] = "/readyz"
        self._old = [pod for pod in cluster.workers if pod not in cluster.replicas("notifier")]
        cluster.start(*cluster.servers)
        cluster.start(*self._old, image=old_image)

    async def go(self, count, restart):
        cluster, report = self._cluster, self.report
        # A kept connection would stay with a replica that has left its Service.
        limits = httpx.Limits(max_keepalive_connections=0)
        async with httpx.AsyncClient(trust_env=False, verify=False, limits=limits) as http:
            self._audience = Audience(cluster, http)
            self._faults = Faults(cluster, self._audience, http, self._chance)
            receivers = [pod.url for pod in cluster.replicas("receiver")]
            reader = Reader(receivers, self._new_apis, STALE_AFTER, cluster.push_token)
            async with self._audience.listening(), reader.reading(PATIENCE):
                if self._old:
                    await self._upgrade()
                await self._faults.until_whole()
                self._note(Result("none", "-", await self._warn()))
                for _, fault in zip(range(count), self._faults.partitions(), strict=False):
                    self._note(await fault())
                    await self._faults.until_whole()
                await self._count_moves(http)
                if restart:
                    await self._restart()
            accepted = reader.sent.keys() | self._audience.sent
            report.failures += await self._faults_of_the_store(accepted)
            report.failures += [*reader.false_all_clears, *self._audience.faults()]
        report.failures += cluster.violations()
        report.telegrams, report.fresh = len(accepted), reader.fresh
        report.doubtful = reader.doubtful

    def _new_apis(self):
        return [pod.url for pod in self._cluster.replicas("api") if pod not in self._old]

    async def _warn(self, **options):
        return await self._audience.warn(self._cluster.replicas("api"), **options)

    def _note(self, result):
        self.report.results.append(result)
        self.report.loads.append(os.getloadavg()[0])
        self._log(f"{result} (load {self.report.loads[-1]:.1f})")

    async def _upgrade(self):
        """A new API comes first, so that the reader watches it over old lanes and mixed ones."""
        cluster = self._cluster
        self._note(Result("upgrade", "all old", await self._warn(by_webhook=False)))
        for half, state in (("-0", "side by side"), ("", "all new")):
            chosen = [pod for pod in self._old if pod.name.endswith(half)]
            self._chance.shuffle(chosen)
            for pod in sorted(chosen, key=lambda pod: pod not in cluster.replicas("api")):
                await self._faults.restart(pod, cluster.image)
                self._old.remove(pod)
            for _ in range(3):
                self._note(Result("upgrade", state, await self._warn(by_webhook=False)))
        await asyncio.to_thread(cluster.start, *cluster.replicas("notifier"))

    async def _restart(self):
        cluster = self._cluster
        for pod in [*cluster.servers, *self._chance.sample(cluster.workers, len(cluster.workers))]:
            apis = [api for api in cluster.replicas("api") if api is not pod]
            _, seconds = await asyncio.gather(self._faults.restart(pod), self._audience.warn(apis))
            self._note(Result("restart", pod.name, seconds))

    async def _count_moves(self, http):
        for pod in self._cluster.workers:
            text = (await http.get(f"{pod.url}/metrics")).text
            for family in text_string_to_metric_families(text):
                for sample in family.samples:
                    if sample.name == "jmabus_nats_moves_total":
                        self.report.moves[sample.labels["reason"]] += int(sample.value)

    async def _faults_of_the_store(self, accepted):
        cluster = self._cluster
        address = Address(**cluster.login("admin"))
        async with Bus(BusSettings(address=address, wait=PATIENCE)) as bus:

            async def is_idle():
                with contextlib.suppress(*PASSING_FAULTS):
                    lanes = [await bus.js.consumer_info(e.stream, e.consumer) for e in LANES]
                    return not any(each.num_pending or each.num_ack_pending for each in lanes)

            await wait_for_views(bus, DOMAINS, PATIENCE)
            await until(is_idle, "the lanes to finish", PATIENCE)
            outcome = await read_outcome(bus, None, cluster.folder / "jmabus-archive")
        return outcome.faults(accepted)
