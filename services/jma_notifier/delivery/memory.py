"""What each endpoint was told: in this process, and in the store for the next."""

import asyncio
import contextlib
import logging
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime, timedelta

import msgspec

from jma_notifier.delivery import shelf
from jma_notifier.delivery.lease import Lease
from jma_notifier.letters import AlertMemo, StatusMemo
from jma_notifier.webhook import Webhook
from jma_runtime.store.bucket import Bucket, ConflictError
from jmacore.bus.connection import Connection
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.model import Model

_WRITES_AT_ONCE = 64
_ORPHANS_KEPT = timedelta(days=30)

log = logging.getLogger(__name__)


class Record(Model, kw_only=True, omit_defaults=True):
    """One key's value. With neither memo, it says that the endpoint answered 410."""

    webhook: str
    address: str
    saved_at: datetime
    alert_id: str | None = None
    alert: AlertMemo | None = None
    status: StatusMemo | None = None


class Memory:
    """Only the lease's holder writes, and what it has in mind overrules what is stored."""

    def __init__(self, bucket: Bucket, lease: Lease) -> None:
        self._bucket = bucket
        self._lease = lease
        self._revisions: dict[str, int | None] = {}
        """None after a write whose answer was lost."""
        # Apart, so that neither weather nor bookkeeping is ahead of an urgent alert.
        self._turns = {urgent: asyncio.Semaphore(_WRITES_AT_ONCE) for urgent in (True, False)}

    async def load(
        self, nats: Connection, webhooks: Mapping[str, Webhook]
    ) -> dict[str, list[Record]]:
        """By webhook. One that has left the file is remembered for a while, in case it returns."""
        found: dict[str, Stored] = {}
        async with Reader(nats, self._bucket.stream) as reader:
            async for stored in reader.backlog():
                found[stored.subject.removeprefix(self._bucket.prefix)] = stored
        records = defaultdict(list)
        for key in found.keys() - {shelf.LEASE_KEY, shelf.RETELL_KEY}:
            self._revisions[key] = found[key].sequence
            try:
                record = msgspec.json.decode(found[key].data, type=Record)
            except msgspec.DecodeError:
                log.error("%s in %s cannot be read, and is taken as untold", key, shelf.BUCKET)
                continue
            if record.webhook in webhooks:
                records[record.webhook].append(record)
            elif datetime.now(UTC) - record.saved_at > _ORPHANS_KEPT:
                await self._write(key, None)
        return records

    async def save_alert(
        self, webhook: Webhook, id: str, memo: AlertMemo, *, urgent: bool = False
    ) -> None:
        record = None if memo == AlertMemo() else _record(webhook, alert_id=id, alert=memo)
        await self._write(shelf.alert_key(webhook.name, id), record, urgent=urgent)

    async def save_status(self, webhook: Webhook, memo: StatusMemo) -> None:
        await self._write(shelf.status_key(webhook.name), _record(webhook, status=memo))

    async def save_disabled(self, webhook: Webhook) -> None:
        await self._write(shelf.disabled_key(webhook.name), _record(webhook))

    async def is_disabled(self, webhook: Webhook) -> bool:
        return await self._bucket.get(shelf.disabled_key(webhook.name)) is not None

    async def ask_to_retell(self, names: Iterable[str]) -> None:
        """The one write that needs no lease."""
        while True:
            stored = await self._bucket.get(shelf.RETELL_KEY)
            value = msgspec.json.encode(sorted({*names, *_names_in(stored)}))
            with contextlib.suppress(ConflictError):
                await self._bucket.put(
                    shelf.RETELL_KEY, value, after=stored.sequence if stored else 0
                )
                return

    async def take_retellings(self) -> list[str]:
        if stored := await self._bucket.get(shelf.RETELL_KEY):
            await self._bucket.drop(shelf.RETELL_KEY, stored.sequence)
        return _names_in(stored)

    async def _write(self, key: str, record: Record | None, *, urgent: bool = False) -> None:
        async with self._turns[urgent]:
            while True:
                if (revision := self._revisions.get(key, 0)) is None:
                    stored = await self._bucket.get(key)
                    revision = stored.sequence if stored else 0
                # After the read: a process that froze here must not overwrite its successor.
                await self._lease.held()
                self._revisions[key] = None
                if record is None:
                    if revision:
                        await self._bucket.drop(key, revision)
                    del self._revisions[key]
                    return
                with contextlib.suppress(ConflictError):
                    value = msgspec.json.encode(record)
                    self._revisions[key] = await self._bucket.put(key, value, after=revision)
                    return


def _record(
    webhook: Webhook,
    *,
    alert_id: str | None = None,
    alert: AlertMemo | None = None,
    status: StatusMemo | None = None,
) -> Record:
    return Record(
        webhook=webhook.name,
        address=webhook.address,
        saved_at=datetime.now(UTC),
        alert_id=alert_id,
        alert=alert,
        status=status,
    )


def _names_in(stored: Stored | None) -> list[str]:
    return msgspec.json.decode(stored.data, type=list[str]) if stored else []
