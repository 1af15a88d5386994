"""What an operator does to a webhook by hand."""

import contextlib
from datetime import UTC, datetime

from jma_notifier.delivery import shelf
from jma_notifier.delivery.endpoint import Endpoint, Reply
from jma_notifier.forms import form_of
from jma_notifier.letters import new_id
from jma_notifier.timing import Timing
from jma_notifier.webhook import Webhook
from jma_runtime.bus import Bus


async def send_test(webhook: Webhook, timing: Timing) -> Reply:
    async with contextlib.aclosing(Endpoint(webhook, timing.timeout)) as endpoint:
        return await endpoint.post(new_id(), form_of(webhook).of_test(datetime.now(UTC)))


async def enable(bus: Bus, webhook: Webhook) -> bool:
    """False if it was not disabled. A running notifier notices within seconds."""
    bucket, key = await shelf.open_bucket(bus.js), shelf.disabled_key(webhook.name)
    if stored := await bucket.get(key):
        await bucket.drop(key, stored.sequence)
    return stored is not None
