"""After a partition, a consumer that was given up for lost may answer under the reader's name."""

import pytest
from nats.js.api import AckPolicy

from jmacore.bus.reader import Reader, consumer_config
from tests.support.waiting import until


@pytest.mark.parametrize("is_stream_new", [False, True])
async def test_the_next_message_is_the_first_that_was_not_read(bus, is_stream_new):
    js = bus.js
    await js.add_stream(name="S", subjects=["s"])
    await js.publish("s", b"first")
    async with Reader(bus.nats, "S", name="screen") as reader:
        assert (await until(reader.next)).data == b"first"
        await js.delete_consumer("S", "screen")
        assert await reader.next() is None
        await js.delete_consumer("S", "screen")
        if is_stream_new:
            await js.delete_stream("S")
            await js.add_stream(name="S", subjects=["s"])
        await js.add_consumer("S", consumer_config("screen", [], 1), ack_policy=AckPolicy.NONE)
        await js.publish("s", b"second")
        assert (await until(reader.next)).data == b"second"
