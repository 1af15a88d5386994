"""The health of a source that is handed telegrams, and cannot ask whether it has missed any."""

import asyncio
from collections.abc import Collection
from datetime import UTC, datetime, timedelta

from jma_receiver.handover import Handover, Span
from jma_receiver.intake import Receipt
from jmacore.heartbeat import Coverage

QUIET_SECONDS = 900.0
_SHARE_SECONDS = 10


class Deliveries:
    """The source carries the domains that it has delivered, and those that its operator declares.

    Any telegram shows that the sender is alive. After `quiet_seconds` with none, nothing does.
    Only for a declared domain does a run of deliveries show that nothing was missed.
    """

    def __init__(
        self, declared: Collection[str] = (), quiet_seconds: float = QUIET_SECONDS
    ) -> None:
        self._declared = sorted(set(declared))
        self._domains = set(declared)
        self._quiet = timedelta(seconds=quiet_seconds)
        self._run: Span | None = None
        self._unshared = asyncio.Event()

    def record(self, receipt: Receipt) -> None:
        now = datetime.now(UTC)
        self._run = self._joined(self._run, Span(now, now))
        self._unshared.set()
        if receipt.telegram.is_real:
            self._domains.add(receipt.domain)

    def coverage(self) -> dict[str, Coverage]:
        since, last = (self._run.since, self._run.to) if self._run else (None, None)
        fresh = last is not None and datetime.now(UTC) - last < self._quiet
        return {
            domain: Coverage(last, fresh, since if domain in self._declared else None)
            for domain in sorted(self._domains)
        }

    async def keep_sharing(self, handover: Handover) -> None:
        """A sender tries again and files wait, so a run goes on through a restart, and through
        deliveries to another replica."""
        key = f"run.{'-'.join(self._declared)}"
        while self._declared:
            await self._unshared.wait()
            self._unshared.clear()
            stored = await handover.load(key, Span)
            if self._run:
                self._run = self._joined(stored, self._run)
                if not stored or stored.to <= self._run.to:
                    await handover.save(key, self._run)
            await asyncio.sleep(min(_SHARE_SECONDS, self._quiet.total_seconds() / 10))

    def _joined(self, other: Span | None, run: Span) -> Span:
        if other and run.since - other.to < self._quiet:
            return Span(min(other.since, run.since), run.to)
        return run
