"""What goes wrong at a source, for the log, the metrics and the heartbeat."""

import logging
import time
from typing import Literal, get_args

from prometheus_client import Counter, Gauge

Kind = Literal["connection", "status", "throttled", "unreadable", "refused"]

ERRORS = Counter(
    "jmabus_source_errors",
    "Failed attempts of a source: connection, status, throttled, unreadable or refused.",
    ["source", "kind"],
)
GAPS = Counter("jmabus_source_gaps", "Periods that a source could not make up for.", ["source"])
BACKLOG = Gauge(
    "jmabus_source_backlog", "Telegrams that a source knows of and has not yet stored.", ["source"]
)
_LOSS_SHOWN_SECONDS = 3600

log = logging.getLogger(__name__)


class Incidents:
    """Every text given here is published, so it must hold no secret."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._loss, self._loss_shown_until = "", 0.0
        GAPS.labels(source)
        for kind in get_args(Kind):
            ERRORS.labels(source, kind)

    @property
    def recent_loss(self) -> str | None:
        return self._loss if time.monotonic() < self._loss_shown_until else None

    def error(self, kind: Kind, text: str) -> None:
        ERRORS.labels(self._source, kind).inc()
        log.warning("%s: %s", self._source, text)

    def gap(self, text: str, *, lasting: bool = True) -> None:
        """A lasting gap also stays in the heartbeat for a while."""
        GAPS.labels(self._source).inc()
        log.error("%s: %s", self._source, text)
        if lasting:
            self.loss(text)

    def loss(self, text: str) -> None:
        self._loss, self._loss_shown_until = text, time.monotonic() + _LOSS_SHOWN_SECONDS


def summarize(*faults: str | None) -> str | None:
    return "; ".join(dict.fromkeys(filter(None, faults))) or None
