"""The floor of the pipeline: pull a raw message and publish it again, with plain nats-py."""

import contextlib
import sys

import nats
import uvloop

from jmacore.subjects import RAW_STREAM

RAW_SUBJECT = "jma.raw.RLAY00"
EVENT_SUBJECT = "jma.event.other.relay.all"


async def relay(url: str) -> None:
    js = (await nats.connect(url)).jetstream()
    subscription = await js.pull_subscribe(RAW_SUBJECT, "relay", RAW_STREAM)
    while True:
        with contextlib.suppress(TimeoutError):
            for message in await subscription.fetch(1):
                await js.publish(EVENT_SUBJECT, message.data, headers=message.headers)
                await message.ack()


if __name__ == "__main__":
    uvloop.run(relay(sys.argv[1]))
