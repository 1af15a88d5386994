"""The real services inside the test's own event loop, on a real NATS: quicker than processes."""

import asyncio
import contextlib

import httpx

from jma_api.service import Api, ApiSettings
from jma_decoder.service import Decoder
from jma_projector.service import Projector
from jma_receiver.intake import Arrival, Intake
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline.settling import wait_for_views
from jma_runtime.serving.host import host
from jma_runtime.serving.ports import listen, url_of
from jmacore.bus.connection import Address
from jmacore.catalog import DOMAINS
from tests.support.waiting import PATIENCE, until


class Hosted:
    def __init__(self, bus, services, http, domains):
        self.bus = bus
        self.services = services
        self.http = http
        self.url = str(http.base_url)
        self.nats_url = bus.settings.address.url
        self.domains = domains

    async def offer(self, *telegrams, source="replay", **arrival):
        intake = Intake(self.bus)
        return [await intake.accept(Arrival(xml, source, **arrival)) for xml in telegrams]

    async def settle(self):
        await wait_for_views(self.bus, self.domains, PATIENCE)

    async def send(self, *telegrams, **arrival):
        """Returns once the views have taken them."""
        receipts = await self.offer(*telegrams, **arrival)
        await self.settle()
        return receipts

    async def get(self, path, **query):
        return (await self.http.get(path, params=query or None)).raise_for_status().json()


@contextlib.asynccontextmanager
async def hosted(nats_url, build, *, clock="telegram", domains=DOMAINS):
    """Runs the services that `build(bus)` gives, with a connection and a port of their own."""
    bus = Bus(BusSettings(address=Address(url=nats_url), clock=clock, wait=PATIENCE))
    services, listener = build(bus), listen("127.0.0.1", 0, "")
    client = httpx.AsyncClient(base_url=url_of(listener), trust_env=False, verify=False, timeout=30)
    hosting = asyncio.create_task(host(bus, services, listener))

    async def ready():
        if hosting.done():
            hosting.result()
        return (await client.get("/readyz")).status_code == 200

    try:
        await until(ready, "the services to be ready")
        yield Hosted(bus, services, client, domains)
    finally:
        await client.aclose()
        bus.stopping.set()
        await hosting


def pipeline(nats_url, domains=DOMAINS, *, clock="telegram", more=lambda bus: [], **api):
    """A decoder, a projector and an API."""

    def build(bus):
        stages = [Decoder(bus, domains), Projector(bus, domains)]
        return [*stages, Api(bus, ApiSettings(**api)), *more(bus)]

    return hosted(nats_url, build, clock=clock, domains=domains)
