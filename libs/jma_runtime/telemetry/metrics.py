"""The metrics that more than one stage keeps."""

import time
from collections.abc import Mapping
from datetime import datetime

from prometheus_client import Counter, Gauge, Histogram, disable_created_metrics

from jmacore.headers import BACKFILL, SOURCE

disable_created_metrics()  # type: ignore[no-untyped-call]

NATS_CONNECTED = Gauge("jmabus_nats_connected", "1 while this process is connected to NATS.")
DEAD_LETTERS = Counter("jmabus_dead_letters", "Messages that a stage could not handle.", ["stage"])
RETRIES = Counter("jmabus_retries", "Messages put back after a passing fault.", ["stage"])
PROCESS_DURATION = Histogram(
    "jmabus_process_duration_seconds",
    "Time that a stage spends on one message.",
    ["stage"],
    buckets=(0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10),
)
_DELAY = Histogram(
    "jmabus_telegram_delay_seconds",
    "From JMA's send time to the end of a stage. Replays and backfill are left out.",
    ["stage", "domain"],
    buckets=(0.5, 1, 2, 5, 15, 30, 60, 120, 300, 900),
)


def observe_delay(stage: str, domain: str, sent_at: datetime, headers: Mapping[str, str]) -> None:
    if headers.get(SOURCE) != "replay" and BACKFILL not in headers:
        _DELAY.labels(stage, domain).observe(max(0, time.time() - sent_at.timestamp()))
