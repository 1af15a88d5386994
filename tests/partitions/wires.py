"""TCP proxies on loopback that can fall silent, as a network does."""

import asyncio
import contextlib
import itertools
import threading

from tests.support.waiting import free_port

LOOPBACK = "127.0.0.1"


class Wire:
    """Passes each new connection to the next of its targets, as one name in front of them does."""

    def __init__(self, *targets):
        self.port = free_port()
        self.url = f"nats://{LOOPBACK}:{self.port}"
        self.accepted = 0
        self.bytes_per_second = None
        self._passes = {"up": True, "down": True}
        self.lead_to(*targets)

    def lead_to(self, *ports):
        self._targets = itertools.cycle(ports)

    def cut(self, *, up=True, down=True):
        """Holds the bytes back, and tells nobody."""
        self._passes = {"up": not up, "down": not down}

    def heal(self):
        self.cut(up=False, down=False)

    async def carry(self, near_reader, near_writer):
        self.accepted += 1
        with contextlib.suppress(OSError, asyncio.CancelledError), contextlib.closing(near_writer):
            far_reader, far_writer = await asyncio.open_connection(LOOPBACK, next(self._targets))
            await asyncio.gather(
                self._copy("up", near_reader, far_writer),
                self._copy("down", far_reader, near_writer),
            )

    async def _copy(self, direction, reader, writer):
        with contextlib.suppress(OSError), contextlib.closing(writer):
            while True:
                data = await reader.read(self.bytes_per_second or 2**16)
                while not self._passes[direction]:  # noqa: ASYNC110 - another thread sets it
                    await asyncio.sleep(0.02)
                if not data:
                    return
                for piece in self._pieces(data):
                    writer.write(piece)
                    await writer.drain()
                    if rate := self.bytes_per_second:
                        await asyncio.sleep(len(piece) / rate)

    def _pieces(self, data):
        size = 1024 if self.bytes_per_second else len(data)
        return [data[start : start + size] for start in range(0, len(data), size)]


class Wires:
    """Runs the wires in a thread, so that they outlast a test's event loop, and its stalls."""

    def __enter__(self):
        started = threading.Event()

        async def run():
            self._loop, self._closing = asyncio.get_running_loop(), asyncio.Event()
            started.set()
            await self._closing.wait()
            for listener in self._listeners:
                listener.close()

        self._listeners = []
        self._thread = threading.Thread(target=asyncio.run, args=[run()], daemon=True)
        self._thread.start()
        started.wait()
        return self

    def __exit__(self, *_):
        self._loop.call_soon_threadsafe(self._closing.set)
        self._thread.join()

    def to(self, *ports):
        wire = Wire(*ports)
        listening = asyncio.start_server(wire.carry, LOOPBACK, wire.port)
        self._listeners.append(asyncio.run_coroutine_threadsafe(listening, self._loop).result())
        return wire
