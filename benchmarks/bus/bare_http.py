"""A bare HTTP/1.1 client. The load shares the cores with what it measures, so it must be light."""

import asyncio
import contextlib
import re
from collections.abc import AsyncIterator, Awaitable, Callable

Exchange = Callable[[bytes], Awaitable[None]]
"""Sends a whole request, and reads its answer. Raises unless that is a success."""

_LENGTH = re.compile(rb"content-length: (\d+)")


@contextlib.asynccontextmanager
async def connection(port: int) -> AsyncIterator[Exchange]:
    reader, writer = await asyncio.open_connection("127.0.0.1", port)

    async def exchange(request: bytes) -> None:
        writer.write(request)
        head = await reader.readuntil(b"\r\n\r\n")
        length = _LENGTH.search(head)
        body = await reader.readexactly(int(length[1])) if length else b""
        if not head.startswith(b"HTTP/1.1 2"):
            raise RuntimeError(f"the request failed: {(head + body).decode()}")

    with contextlib.closing(writer):
        yield exchange
