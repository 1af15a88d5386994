"""A store with no services on it, which a test fills with messages of its own."""

import asyncio
import contextlib
import secrets

import msgspec

import jmacore
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline import messages
from jmacore import subjects
from jmacore.bus.connection import Address
from tests.support.seismic import tsunami_warning
from tests.support.waiting import PATIENCE, until


def open_store(url):
    return Bus(BusSettings(address=Address(url=url), wait=PATIENCE))


async def put(bus, subject, body, **headers):
    """As the services send it: with the contract's headers, and gzipped if it must be."""
    body = body if isinstance(body, bytes) else msgspec.json.encode(body)
    headers = {"Jma-Source": "replay", **headers}
    headers = messages.cloud_event("test", "test", secrets.token_hex(8), messages.JSON, headers)
    await until(lambda: bus.nats.is_connected)
    return await messages.send(bus, "test", subject, body, headers)


async def put_event(bus, xml):
    event = jmacore.decode(xml)
    await put(bus, subjects.event(event), event)
    return event


async def put_headline(bus, headline):
    return await put_event(bus, tsunami_warning({"210": "warning"}, headline=str(headline)))


def change(key, revision=1, *, view="warnings", **more):
    state = {"area": {"code": key, "name": f"町{revision}"}, "warnings": [], "unheard": []}
    told = [{"action": "updated"}]
    return {"view": view, "key": key, "revision": revision, "state": state, "changes": told} | more


async def put_change(bus, key, revision=1, *, view="warnings", **more):
    return await put(bus, subjects.change(view, key), change(key, revision, view=view, **more))


async def take(subscription, count):
    found = []
    async with asyncio.timeout(PATIENCE):
        async for value in subscription:
            found.append(value)
            if len(found) == count:
                break
    return found


@contextlib.asynccontextmanager
async def collecting(subscription):
    """Gives a list that grows for as long as the block lasts."""
    found = []

    async def collect():
        async for value in subscription:
            found.append(value)

    async with subscription:
        task = asyncio.create_task(collect())
        try:
            yield found
        finally:
            task.cancel()
            with contextlib.suppress(asyncio.CancelledError):
                await task


def headlines(events):
    return [event.headline for event in events]


def revisions(changes):
    return [(change.key, change.revision) for change in changes]
