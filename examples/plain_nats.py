"""Follow the tsunami view with nats-py alone: read it over HTTP, then go on from its position."""

import asyncio
import gzip
import json
import os
import sys
from urllib.request import urlopen

import nats
from nats.js.api import ConsumerConfig, DeliverPolicy


async def main(store: str, sequence: int) -> None:
    url = os.environ.get("JMABUS_NATS_URL", "nats://127.0.0.1:4222")
    js = (await nats.connect(url, max_reconnect_attempts=-1)).jetstream()
    if (await js.stream_info("JMA_CHANGES")).config.metadata["jmabus.store"] != store:
        sys.exit("The API and NATS have different stores.")
    start = ConsumerConfig(
        deliver_policy=DeliverPolicy.BY_START_SEQUENCE, opt_start_seq=sequence + 1
    )
    changes = await js.subscribe(
        "jma.change.tsunami.*", stream="JMA_CHANGES", ordered_consumer=True, config=start
    )
    async for message in changes.messages:
        packed = message.headers.get("Content-Encoding") == "gzip"
        change = json.loads(gzip.decompress(message.data) if packed else message.data)
        actions = [each["action"] for each in change["changes"]]
        print(change["key"], change["state"] and change["state"]["class"], actions, flush=True)


with urlopen(sys.argv[1] + "/v1/tsunami") as response:
    view = json.load(response)
print({coast["code"]: coast["class"] for coast in view["data"]["coasts"]}, flush=True)
store, _, sequence = view["position"].partition(".")
asyncio.run(main(store, int(sequence)))
