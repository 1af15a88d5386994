"""The health of a source that is handed telegrams, and cannot ask whether it has missed any."""

from collections.abc import Collection
from datetime import UTC, datetime, timedelta

from jma_receiver.intake import Receipt
from jmacore.heartbeat import Coverage

QUIET_SECONDS = 900.0


class Deliveries:
    """The source carries the domains that it has delivered, and those that its operator declares.

    Any telegram shows that the sender is alive. After `quiet_seconds` with none, nothing does.
    """

    def __init__(
        self, declared: Collection[str] = (), quiet_seconds: float = QUIET_SECONDS
    ) -> None:
        self._domains = set(declared)
        self._quiet = timedelta(seconds=quiet_seconds)
        self._last: datetime | None = None

    def record(self, receipt: Receipt) -> None:
        self._last = datetime.now(UTC)
        if receipt.telegram.is_real:
            self._domains.add(receipt.domain)

    def coverage(self) -> dict[str, Coverage]:
        fresh = self._last is not None and datetime.now(UTC) - self._last < self._quiet
        return dict.fromkeys(sorted(self._domains), Coverage(self._last, fresh))
