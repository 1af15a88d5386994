"""The settings that choose the receiver's sources."""

import os
from collections.abc import Callable

import click

from jma_cli.options import POSITIVE, group, listed, setting
from jma_receiver.passive import QUIET_SECONDS, Deliveries
from jma_receiver.service import Receiver
from jma_receiver.source import HEARTBEAT_SECONDS, Source
from jma_receiver.sources.push import DEFAULT_RATE, PushSource
from jma_runtime.bus import Bus
from jmacore.catalog import DOMAINS

BuildReceiver = Callable[[Bus], Receiver]


def _prepare(
    push_rate: int, carries: tuple[str, ...], quiet_after: float, heartbeat_interval: float
) -> BuildReceiver:
    def build(bus: Bus) -> Receiver:
        sources: list[Source] = []
        if token := os.environ.get("JMABUS_PUSH_TOKEN"):
            sources.append(PushSource(bus, token, Deliveries(carries, quiet_after), push_rate))
        return Receiver(bus, sources, heartbeat_interval)

    return build


source_options = group(
    "build_receiver",
    _prepare,
    setting(
        "--push-rate",
        type=click.IntRange(min=100),
        default=DEFAULT_RATE,
        help="Telegrams a second that POST /v1/ingest takes. JMABUS_PUSH_TOKEN turns it on.",
    ),
    listed(
        "--carries",
        "carries",
        DOMAINS,
        help="The domains that pushed or dropped files cover, besides those that have arrived.",
    ),
    setting(
        "--quiet-after",
        type=POSITIVE,
        default=QUIET_SECONDS,
        help="Seconds with no pushed or dropped file before those domains are stale.",
    ),
    setting("--heartbeat-interval", type=POSITIVE, default=HEARTBEAT_SECONDS, help="In seconds."),
)
