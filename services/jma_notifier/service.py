"""The notifier as a service: every replica follows the alerts, and the lease's holder sends."""

import asyncio
import contextlib
import logging
import sys
from collections.abc import Sequence

from jma_notifier.delivery import reporting, shelf
from jma_notifier.delivery.channel import Office
from jma_notifier.delivery.endpoint import Endpoint
from jma_notifier.delivery.lease import Lease
from jma_notifier.delivery.memory import Memory
from jma_notifier.delivery.term import Term
from jma_notifier.timing import Timing
from jma_notifier.truth.doubts import Doubts
from jma_notifier.truth.picture import Picture
from jma_notifier.webhook import Webhook
from jma_runtime.bus import Bus
from jma_runtime.serving.service import Service, run_jobs
from jma_runtime.store.bucket import Bucket
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.errors import BusError

_MOST_FILES = 2**16

log = logging.getLogger(__name__)


class Notifier(Service):
    name = reporting.STAGE

    def __init__(self, bus: Bus, webhooks: Sequence[Webhook], timing: Timing | None = None) -> None:
        self._bus = bus
        self._timing = timing or Timing()
        self._endpoints = {each: Endpoint(each, self._timing.timeout) for each in webhooks}
        selections = {webhook.selection for webhook in webhooks}
        self._picture = Picture(bus, {view for each in selections for view in each.views})
        self._doubts = Doubts(self._picture, selections, self._timing)
        self._notes = reporting.Notes(bus)
        self._lease: Lease | None = None
        self._term: Term | None = None

    @property
    def is_active(self) -> bool:
        return bool(self._term and self._term.has_begun and self._lease and self._lease.is_held)

    async def is_ready(self) -> bool:
        stands_by = bool(self._lease and self._lease.is_standing_by and self._picture.is_loaded)
        return stands_by or bool(self._term and self._term.has_begun)

    async def run(self) -> None:
        _allow_many_connections()
        reporting.show_zeros()
        reporting.ACTIVE.labels(self.name).set_function(lambda: self.is_active)
        background = [
            self._picture.follow(),
            self._doubts.keep_judging(),
            self._notes.keep_sending(),
        ]
        try:
            await run_jobs([self._bus.stopping.wait()], [self._keep_serving(), *background])
        finally:
            await self._end_term()
            if self._lease:
                await self._lease.release()
            for endpoint in self._endpoints.values():
                await endpoint.aclose()

    async def _keep_serving(self) -> None:
        bucket = await self._open_bucket()
        self._lease = lease = Lease(bucket, self._timing.lease)
        while True:
            await lease.take()
            log.info(
                "this replica sends to the webhooks, of which there are %d", len(self._endpoints)
            )
            office = Office(
                picture=self._picture,
                doubts=self._doubts,
                lease=lease,
                memory=Memory(bucket, lease),
                notes=self._notes,
                timing=self._timing,
            )
            self._term = Term(office, self._endpoints)
            await run_jobs([lease.keep()], [self._term.run(self._bus.nats)])
            log.warning("another replica has taken over the webhooks")
            await self._end_term()

    async def _end_term(self) -> None:
        if self._term:
            await self._term.end()
            self._term = None

    async def _open_bucket(self) -> Bucket:
        while True:
            try:
                return await shelf.open_bucket(self._bus.js)
            except PASSING_FAULTS as error:
                if shelf.BUCKET in (refusal := self._bus.nats.refusal or ""):
                    raise BusError(f"this NATS user may not keep webhooks: {refusal}") from error
                log.warning("cannot open %s yet: %r", shelf.BUCKET, error)
                await asyncio.sleep(0.5)


def _allow_many_connections() -> None:
    """Each endpoint has its own, and the usual limit is 1,024 files."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _MOST_FILES if hard == resource.RLIM_INFINITY else min(hard, _MOST_FILES)
        if 0 <= soft < wanted:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
