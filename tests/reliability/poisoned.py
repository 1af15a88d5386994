"""`jmabus`, with a decoder that dies on a telegram whose headline is POISON."""

import asyncio
import os
import signal

from jma_cli.main import main
from jma_decoder import service

_decode_and_publish = service.decode_and_publish


async def decode_or_die(bus, raw):
    if b"POISON" in raw.body:
        await asyncio.sleep(0.05)
        os.kill(os.getpid(), signal.SIGKILL)
    if b"BYSTANDER" in raw.body:
        await asyncio.sleep(0.1)
    await _decode_and_publish(bus, raw)


if __name__ == "__main__":
    service.decode_and_publish = decode_or_die
    main()
