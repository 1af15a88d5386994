"""The streams and buckets that make up a store, with their limits and format version."""

import logging
import secrets
from dataclasses import dataclass
from typing import Any

from nats.js import JetStreamContext
from nats.js.api import DiscardPolicy, StorageType, StreamConfig
from nats.js.errors import APIError, NotFoundError

from jmacore.bus.position import STORE_ID, latest_position
from jmacore.errors import BusError
from jmacore.subjects import CHANGE_STREAM, DEAD_STREAM, EVENT_STREAM, RAW_STREAM

FORMAT_VERSION = 1
JOURNEY_STREAM = "JMA_JOURNEYS"
STATE_BUCKET = "jma_state"
SEEN_BUCKET = "jma_seen"
META_BUCKET = "jma_meta"
STATE_STREAM = f"KV_{STATE_BUCKET}"
SEEN_STREAM = f"KV_{SEEN_BUCKET}"
META_STREAM = f"KV_{META_BUCKET}"
DEFAULT_SIZE_GB = 40
DEFAULT_RETENTION_DAYS = 7

_FORMAT = "jmabus.format"
_DAY = 86_400
_SEEN_DAYS = 30
_SMALLEST_BYTES = 2**20
_NAME_IN_USE = 10058
_NO_ROOM = (10047, 10023)

log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Limits:
    """None takes the default for a new store, and leaves an existing one as it is."""

    size_gb: float | None = None
    retention_days: float | None = None
    replicas: int | None = None


def stream_configs(limits: Limits) -> list[StreamConfig]:
    """Largest first. A full stream refuses what is new, so that nothing is dropped in silence.
    `shedding` and `reserve` keep it from filling, by shares of whatever limit it has."""
    size = (limits.size_gb or DEFAULT_SIZE_GB) * 2**30
    retention = (limits.retention_days or DEFAULT_RETENTION_DAYS) * _DAY

    def stream(name: str, subjects: list[str], share: float, **more: Any) -> StreamConfig:
        return StreamConfig(
            name=name,
            subjects=subjects,
            max_bytes=int(size * share),
            storage=StorageType.FILE,
            num_replicas=limits.replicas or 1,
            metadata={_FORMAT: str(FORMAT_VERSION)},
            discard=DiscardPolicy.NEW,
        ).evolve(**more)

    def bucket(name: str, share: float, **more: Any) -> StreamConfig:
        config = stream(f"KV_{name}", [f"$KV.{name}.>"], share, **more)
        return config.evolve(max_msgs_per_subject=1, allow_rollup_hdrs=True, deny_delete=True)

    # The long window stops a second event from a decoder that died before its acknowledgement.
    # No compression: after SIGKILLs, nats-server 2.15 failed on its own S2 blocks, and stalled.
    telegrams = {"max_age": retention, "duplicate_window": min(retention, _DAY)}
    identity = {_FORMAT: str(FORMAT_VERSION), STORE_ID: secrets.token_hex(6)}
    return [
        # An event is larger than its XML: it spells out every period, and every field that is null.
        stream(EVENT_STREAM, ["jma.event.>", "jma.drill.event.>"], 0.49, **telegrams),
        stream(RAW_STREAM, ["jma.raw.*", "jma.drill.raw.*"], 0.32, **telegrams),
        # No max_age, which would take a key's last message: the projector trims the others.
        stream(CHANGE_STREAM, ["jma.change.>"], 0.1, metadata=identity),
        bucket(STATE_BUCKET, 0.03),
        stream(DEAD_STREAM, ["jma.dead.*"], 0.02),
        stream(
            JOURNEY_STREAM,
            ["jmabus.journey.*"],
            0.02,
            max_age=retention,
            max_msgs_per_subject=100,
            discard=DiscardPolicy.OLD,
        ),
        bucket(SEEN_BUCKET, 0.015, max_age=max(retention, _SEEN_DAYS * _DAY)),
        bucket(META_BUCKET, 0.005),
    ]


async def open_store(js: JetStreamContext, limits: Limits) -> str:
    """Creates what is missing, and gives the store's id."""
    shrink = 1
    for wanted in stream_configs(limits):
        try:
            existing = (await js.stream_info(wanted.name or "")).config
        except NotFoundError:
            shrink = await _create(js, wanted, shrink, may_shrink=limits.size_gb is None)
        else:
            _check_format(existing)
            await _apply_limits(js, existing, wanted, limits)
    return (await latest_position(js)).store


async def _create(
    js: JetStreamContext, wanted: StreamConfig, shrink: int, *, may_shrink: bool
) -> int:
    while True:
        size = (wanted.max_bytes or 0) // shrink
        try:
            await js.add_stream(wanted.evolve(max_bytes=size))
        except APIError as error:
            if error.err_code in _NO_ROOM and may_shrink and size > _SMALLEST_BYTES:
                shrink *= 4
                continue
            if error.err_code != _NAME_IN_USE:
                raise _explain(error, wanted) from error
        if shrink > 1:
            log.warning("NATS has little room: %s is limited to %d MB", wanted.name, size >> 20)
        return shrink


def _check_format(existing: StreamConfig) -> None:
    found = (existing.metadata or {}).get(_FORMAT, str(FORMAT_VERSION))
    if found != str(FORMAT_VERSION):
        raise BusError(
            f"{existing.name} is in format {found}, and this release reads format "
            f"{FORMAT_VERSION}: upgrade jmabus"
        )


async def _apply_limits(
    js: JetStreamContext, existing: StreamConfig, wanted: StreamConfig, limits: Limits
) -> None:
    updated = existing.evolve()
    if limits.size_gb:
        updated.max_bytes = wanted.max_bytes
    if limits.retention_days and wanted.max_age:
        updated.max_age = wanted.max_age
        updated.duplicate_window = wanted.duplicate_window or existing.duplicate_window
    if limits.replicas:
        updated.num_replicas = wanted.num_replicas
    if updated == existing:
        return
    # NATS would make room by deleting the oldest messages.
    used = (await js.stream_info(existing.name or "")).state.bytes
    if 0 < (updated.max_bytes or 0) < used:
        raise BusError(f"{existing.name} holds more than --store-gb would allow: raise it")
    try:
        await js.update_stream(updated)
    except APIError as error:
        raise _explain(error, wanted) from error


def _explain(error: APIError, wanted: StreamConfig) -> Exception:
    """A cluster that is still forming answers 503 or "no suitable peers", which may pass."""
    if error.code == 503 or error.err_code == 10005:
        return APIError(error.code, error.description, error.err_code)
    advice = ": lower --store-gb, or give NATS more room" if error.err_code in _NO_ROOM else ""
    return BusError(f"NATS refuses the stream {wanted.name} ({error.description}){advice}")
