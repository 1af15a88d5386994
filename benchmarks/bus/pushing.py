"""Pushing telegrams as fast as the views take them."""

import asyncio
from collections.abc import Iterable

from nats.aio.msg import Msg

from benchmarks.bus.bare_http import connection
from benchmarks.bus.rig import Rig
from tests.support.processes import TOKEN, Process

_CONNECTIONS = 4
_MOST_LAG = 32
"""Telegrams between the push and the views, so that a rate is one at which no lag grows."""
_REQUEST = (
    b"POST /v1/ingest HTTP/1.1\r\nHost: bench\r\nAuthorization: Bearer %s\r\n"
    b"Content-Length: %d\r\n\r\n%s"
)


async def push_all(bench: Rig, receiver: Process, telegrams: Iterable[bytes]) -> None:
    """Returns once the views have taken them all. They must be distinct."""
    waiting, room = iter(telegrams), asyncio.Semaphore(_MOST_LAG)

    async def hear(note: Msg) -> None:
        if b'"stage":"projector"' in note.data:
            room.release()

    async def push() -> None:
        async with connection(receiver.port) as exchange:
            for xml in waiting:
                await asyncio.wait_for(room.acquire(), 120)
                await exchange(_REQUEST % (TOKEN.encode(), len(xml), xml))

    subscription = await bench.bus.nats.subscribe("jmabus.journey.*", cb=hear)
    await asyncio.gather(*(push() for _ in range(_CONNECTIONS)))
    await bench.settle()
    await subscription.unsubscribe()
