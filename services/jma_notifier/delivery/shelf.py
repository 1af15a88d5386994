"""The notifier's own bucket. It is made on first use, so any store can take webhooks."""

import logging

from nats.js import JetStreamContext
from nats.js.api import DiscardPolicy, StorageType, StreamConfig
from nats.js.errors import APIError, NotFoundError

from jma_notifier.webhook import digest
from jma_runtime.store.bucket import Bucket
from jmacore.errors import BusError
from jmacore.subjects import CHANGE_STREAM

BUCKET = "jma_webhooks"
FORMAT_VERSION = "1"
LEASE_KEY = "lease"
RETELL_KEY = "retell"
"""The webhooks that a replica told of a doubt while it was cut off from the store."""

_FORMAT = "jmabus.format"
_SIZES_MB = (256, 64, 16, 4)
_NO_ROOM = (10047, 10023)

log = logging.getLogger(__name__)


def alert_key(webhook: str, alert_id: str) -> str:
    return f"alert.{digest(webhook)}.{digest(alert_id)}"


def status_key(webhook: str) -> str:
    return f"status.{digest(webhook)}"


def disabled_key(webhook: str) -> str:
    return f"disabled.{digest(webhook)}"


async def open_bucket(js: JetStreamContext) -> Bucket:
    bucket = Bucket(js, BUCKET)
    try:
        config = (await js.stream_info(bucket.stream)).config
    except NotFoundError:
        config = await _create(js, bucket)
    if (found := (config.metadata or {}).get(_FORMAT)) != FORMAT_VERSION:
        raise BusError(
            f"{bucket.stream} is in format {found}, and this release reads format "
            f"{FORMAT_VERSION}: upgrade jmabus"
        )
    return bucket


async def _create(js: JetStreamContext, bucket: Bucket) -> StreamConfig:
    config = StreamConfig(
        name=bucket.stream,
        subjects=[bucket.prefix + ">"],
        storage=StorageType.FILE,
        num_replicas=(await js.stream_info(CHANGE_STREAM)).config.num_replicas,
        metadata={_FORMAT: FORMAT_VERSION},
        discard=DiscardPolicy.NEW,
        max_msgs_per_subject=1,
        allow_rollup_hdrs=True,
        deny_delete=True,
    )
    for size in _SIZES_MB:
        try:
            return (await js.add_stream(config.evolve(max_bytes=size << 20))).config
        except APIError as error:
            # A cluster says "no suitable peers", and gives the reason only in words.
            if error.err_code not in _NO_ROOM and "insufficient" not in str(error.description):
                raise
            log.warning("NATS has no room for %d MB of %s", size, bucket.stream)
    raise BusError(f"NATS has no room for {bucket.stream}: lower --store-gb, or give NATS more")
