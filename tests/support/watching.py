"""Looking at the bus as a plain NATS client does."""

import contextlib
import json

import nats

from jmacore.bus.reader import Reader
from jmacore.subjects import CHANGE_STREAM
from jmacore.views import VIEW_NAMES

LIST_ROUTES = (
    "/v1/warnings",
    "/v1/areas",
    "/v1/tsunami",
    "/v1/quakes",
    "/v1/eew",
    "/v1/volcanoes",
    "/v1/typhoons",
    "/v1/marine",
    "/v1/rivers",
    "/v1/landslides",
    "/v1/bulletins",
    "/v1/forecasts",
)


@contextlib.asynccontextmanager
async def overheard(nats_url, subject):
    """The messages that a plain subscriber hears, as a list that grows."""
    heard, client = [], await nats.connect(nats_url)

    async def hear(message):
        heard.append(message)

    await client.subscribe(subject, cb=hear)
    await client.flush()
    try:
        yield heard
    finally:
        await client.close()


async def stored(bus, stream, *filters):
    async with Reader(bus.nats, stream, filters) as reader:
        return [message async for message in reader.backlog()]


async def changes(bus, *filters):
    return [json.loads(message.body) for message in await stored(bus, CHANGE_STREAM, *filters)]


def actions(change):
    return [each["action"] for each in change["changes"]]


async def announced(bus):
    """Each view's entries as its changes give them. Checks that no revision is skipped."""
    views, revisions = {name: {} for name in VIEW_NAMES}, {}
    for change in await changes(bus):
        view, key = change["view"], change["key"]
        revisions[view, key] = revisions.get((view, key), 0) + 1
        assert change["revision"] == revisions[view, key]
        views[view][key] = change["state"]
        if change["state"] is None:
            del views[view][key]
    return views


async def server_sent(response):
    """Each event of an SSE response, as its id and its data."""
    last_id = None
    async for line in response.aiter_lines():
        field, _, value = line.partition(": ")
        if field == "id":
            last_id = value
        elif field == "data":
            yield last_id, json.loads(value)
