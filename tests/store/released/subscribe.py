"""A subscriber's program, written against the first release: `subscribe.py URL WHAT [COUNT]`."""

import asyncio
import sys
from datetime import UTC, datetime

import msgspec

import jmacore
from jmacore.views import VIEW_NAMES

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)


async def events(bus, count):
    """The last one stays unacknowledged, and so comes again."""
    heard = []
    async for event in bus.events(durable="team", since=LONG_AGO):
        heard.append([event.telegram.id, type(event).__name__])
        if len(heard) == int(count):
            return heard
    return None


async def changes(bus, after):
    async for change in bus.changes("tsunami", after=after):
        return [change.key, change.revision, type(change.state).__name__]
    return None


async def views(bus):
    entries = {}
    for view in VIEW_NAMES:
        async for snapshot in bus.follow(view):
            entries[view] = snapshot.entries
            break
    return entries


async def main(url, what, *arguments):
    async with asyncio.timeout(60), jmacore.connect(url, wait=30) as bus:
        print(msgspec.json.encode(await globals()[what](bus, *arguments)).decode())


asyncio.run(main(*sys.argv[1:]))
