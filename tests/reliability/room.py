"""Taking away a stream's room."""

import contextlib


@contextlib.asynccontextmanager
async def full(bus, stream):
    """The stream has no room for one more message while the block lasts."""
    info = await bus.js.stream_info(stream)
    await bus.js.update_stream(info.config.evolve(max_bytes=info.state.bytes + 1))
    yield
    await bus.js.update_stream(info.config)
