"""The right to send, which one replica holds at a time.

No two clocks are compared. The holder trusts its lease for less time than the others wait, counted
from before its write, so a process that was frozen knows on waking that it must not send.
"""

import asyncio
import contextlib
import logging
import secrets
import time
from datetime import UTC, datetime

import msgspec

from jma_notifier.delivery.shelf import LEASE_KEY
from jma_runtime.store.bucket import Bucket, ConflictError
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.model import Model

_RENEWALS = 6
_TRUSTED_SHARE = 0.75

log = logging.getLogger(__name__)


class _Claim(Model):
    holder: str | None
    """None after a clean stop."""
    seconds: float
    renewed_at: datetime


class Lease:
    def __init__(self, bucket: Bucket, seconds: float) -> None:
        self.is_standing_by = False
        self.is_cut_off = False
        """The last renewal did not reach the store."""
        self.unattended = 0.0
        """For how many seconds before this term its holder was dead or cut off."""
        self._bucket = bucket
        self._seconds = seconds
        self._id = secrets.token_hex(8)
        self._revision = 0
        self._trusted_until = 0.0
        self._renewed = asyncio.Event()

    @property
    def is_held(self) -> bool:
        return time.monotonic() < self._trusted_until

    async def held(self) -> None:
        while not self.is_held:
            self._renewed.clear()
            await self._renewed.wait()

    async def take(self) -> None:
        """Returns when it is this replica's."""
        seen: tuple[int, float] | None = None
        while True:
            try:
                claim = await self._read()
                if not seen or seen[0] != self._revision:
                    seen = self._revision, time.monotonic()
                other = claim if claim and claim.holder not in (None, self._id) else None
                if not other or time.monotonic() - seen[1] > other.seconds:
                    await self._write(self._id)
                    now = datetime.now(UTC)
                    self.unattended = (now - other.renewed_at).total_seconds() if other else 0
                    self.is_standing_by = False
                    return
                self.is_standing_by = True
            except ConflictError:
                pass
            except PASSING_FAULTS as error:
                # The holder could not renew either, and is given its full time again.
                seen = None
                log.warning("cannot ask for the lease: %r", error)
            await asyncio.sleep(self._seconds / _RENEWALS / 2)

    async def keep(self) -> None:
        """Returns when another replica has taken it."""
        while True:
            await asyncio.sleep(self._seconds / _RENEWALS)
            try:
                await self._renew(self._id)
            except ConflictError:
                self._trusted_until, self.is_cut_off = 0, False
                return
            except PASSING_FAULTS as error:
                if not self.is_cut_off:
                    log.warning("cannot renew the lease, so alerts wait: %r", error)
                self.is_cut_off = True

    async def release(self) -> None:
        was_held, self._trusted_until = self.is_held, 0
        with contextlib.suppress(ConflictError, *PASSING_FAULTS):
            if was_held:
                await self._renew(None)

    async def _renew(self, holder: str | None) -> None:
        while True:
            try:
                return await self._write(holder)
            except ConflictError:
                # A write of its own whose answer was lost.
                claim = await self._read()
                if not claim or claim.holder != self._id:
                    raise

    async def _read(self) -> _Claim | None:
        stored = await self._bucket.get(LEASE_KEY)
        claim = msgspec.json.decode(stored.data, type=_Claim) if stored else None
        self._revision = stored.sequence if stored else 0
        return claim

    async def _write(self, holder: str | None) -> None:
        start, claim = time.monotonic(), _Claim(holder, self._seconds, datetime.now(UTC))
        value = msgspec.json.encode(claim)
        self._revision = await self._bucket.put(LEASE_KEY, value, after=self._revision)
        if holder:
            self._trusted_until, self.is_cut_off = start + self._seconds * _TRUSTED_SHARE, False
            self._renewed.set()
