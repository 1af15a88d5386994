"""The source that takes files from a folder."""

import asyncio
import contextlib
import logging
import time
from dataclasses import dataclass

from opentelemetry.context import Context

from jma_receiver.handover import Handover
from jma_receiver.incidents import BACKLOG, Incidents, summarize
from jma_receiver.intake import STAGE, Arrival, PutOffError
from jma_receiver.passive import Deliveries
from jma_receiver.remains import is_other_document, was_a_telegram
from jma_receiver.source import Health, Source
from jma_receiver.sources.folder.settings import FolderSettings
from jma_receiver.sources.folder.shelf import File, first_bytes, put_away, scan
from jma_receiver.urgency import Urgency, domain_of, urgency_of
from jma_runtime.bus import Bus
from jma_runtime.files import Found, find_telegrams
from jma_runtime.telemetry import tracing
from jmacore import catalog
from jmacore.errors import NotATelegramError
from jmacore.heartbeat import Coverage

_SMALL_BYTES = 2**17
_GRACE_SECONDS = 5
_SUFFIXES = (".xml", ".gz", ".zip")
_REMARK_SECONDS = 86_400
"""A mark in the store expires, so that of a file that is still there is renewed."""

log = logging.getLogger(__name__)


@dataclass(slots=True)
class _Sighting:
    first: float
    code: str | None
    urgency: Urgency
    due: float | None = None
    """When to look at it next. None until a second scan has found it unchanged."""
    done: bool = False


class FolderSource(Source):
    name = "folder"

    def __init__(self, bus: Bus, settings: FolderSettings, deliveries: Deliveries) -> None:
        self._settings = settings
        self._deliveries = deliveries
        self._handover = Handover(bus, self.name)
        self._incidents = Incidents(self.name)
        self._files: dict[File, _Sighting] = {}
        self._queues = {urgent: asyncio.Queue[File]() for urgent in (True, False)}
        self._late: set[str] = set()
        self._scan_fault: str | None = None
        self._move_fault: str | None = None

    async def run(self) -> None:
        jobs = [self._keep_scanning(), self._deliveries.keep_sharing(self._handover)]
        await self._handover.run([*jobs, *map(self._work, self._queues.values())])

    def health(self) -> Health:
        failing = self._scan_fault or self._handover.fault
        domains = {
            domain: Coverage(
                each.as_of, each.fresh and not failing and domain not in self._late, each.since
            )
            for domain, each in self._deliveries.coverage().items()
        }
        return Health(
            domains,
            summarize(
                failing, self._handover.put_off, self._move_fault, self._incidents.recent_loss
            ),
        )

    async def _keep_scanning(self) -> None:
        while True:
            found, faults = await asyncio.to_thread(scan, self._settings.path)
            fault = f"the folder cannot be read ({faults[0].strerror})" if faults else None
            if fault and fault != self._scan_fault:
                self._incidents.error("connection", f"{faults[0].filename}: {fault}")
            self._scan_fault = fault
            self._take_stock(found)
            await asyncio.sleep(self._settings.interval)

    def _take_stock(self, found: set[File]) -> None:
        now = time.monotonic()
        known = {file: seen for file, seen in self._files.items() if file in found}
        due = [file for file, seen in known.items() if seen.due is None or seen.due <= now]
        for file in sorted(due, key=lambda file: (known[file].urgency, file.path.name)):
            seen = known[file]
            seen.due = float("inf")
            # A name with no code may hide an early warning, and a small file delays nothing.
            urgent = seen.urgency <= Urgency.SEISMIC or (not seen.code and file.size < _SMALL_BYTES)
            self._queues[urgent and file.path.suffix.lower() != ".zip"].put_nowait(file)
        for file in found - known.keys():
            code = catalog.code_in_name(file.path.name)
            known[file] = _Sighting(now, code, urgency_of(code))
        self._files = known
        waiting = [seen for seen in known.values() if not seen.done]
        late = {seen.code for seen in waiting if now - seen.first > _GRACE_SECONDS}
        self._late = {domain_of(code) for code in late if code}
        BACKLOG.labels(self.name).set(len(waiting))

    async def _work(self, queue: asyncio.Queue[File]) -> None:
        while True:
            file = await queue.get()
            if (seen := self._files.get(file)) and not self._handover.bus.stopping.is_set():
                with self._handover.in_hand():
                    await self._take(file, seen)

    async def _take(self, file: File, seen: _Sighting) -> None:
        relative = file.path.relative_to(self._settings.path)
        mark = f"{relative} {file.size} {file.modified_ns}"
        if not seen.done and not await self._handover.is_taken(mark):
            settled_at = seen.first + self._settings.settle_seconds
            settled = time.monotonic() >= settled_at
            try:
                causes = await self._store_all(file, give_up=settled)
            except PutOffError:
                seen.due = time.monotonic() + self._settings.settle_seconds
                return
            if not await _is_unchanged(file) or (causes and not settled):
                seen.due = settled_at
                return
            cause = "\n".join(causes) or None
            if not self._settings.keep and await self._put_away(file, cause):
                # An equal file in its place is a new delivery.
                self._files.pop(file, None)
                return
        await self._handover.mark_taken(mark)
        seen.done, seen.due = True, time.monotonic() + _REMARK_SECONDS

    async def _store_all(self, file: File, *, give_up: bool) -> list[str]:
        """Gives what could not be read. A telegram cut short is never well-formed, so one that
        the intake takes is whole."""
        causes, put_off = [], None
        members = find_telegrams([file.path])
        while found := await asyncio.to_thread(next, members, None):
            with tracing.tracer(STAGE).start_as_current_span(f"fetch {self.name}", Context()):
                try:
                    if cause := await self._store(file, found, give_up=give_up):
                        causes.append(f"{found.name}: {cause}")
                except PutOffError as error:
                    # A warning may follow in the same zip.
                    put_off = error
        if put_off:
            raise put_off
        return causes

    async def _store(self, file: File, found: Found, *, give_up: bool) -> str | None:
        data = None
        try:
            data = await asyncio.to_thread(found.read)
            receipt = await self._handover.store(Arrival(data, self.name, found.name))
        except NotATelegramError as error:
            if give_up and await _is_unchanged(file):
                await self._reject(file, found.name, data, str(error))
            return str(error)
        self._deliveries.record(receipt)
        return None

    async def _reject(self, file: File, name: str, data: bytes | None, cause: str) -> None:
        """`data` is None when it could not be had, as of a damaged zip or a file too large."""
        text = f"{name}: {cause}"
        is_probe = data is not None and not data.strip() and not name.lower().endswith(_SUFFIXES)
        if data is None:
            data = await asyncio.to_thread(first_bytes, file)
        arrival = Arrival(data, self.name, name)
        if is_other_document(data, name) or (is_probe and not was_a_telegram(data, name)):
            log.info("folder: no telegram in %s", text)
            return
        self._incidents.error("unreadable", text)
        self._incidents.loss(f"gave up on {text}")
        await self._handover.give_up(arrival, cause)

    async def _put_away(self, file: File, cause: str | None) -> bool:
        try:
            await asyncio.to_thread(put_away, file, self._settings.path, cause)
        except OSError as error:
            fault = f"files cannot be moved ({error.strerror}): allow it, or set --watch-keep"
            if fault != self._move_fault:
                self._incidents.error("refused", fault)
            self._move_fault = fault
            return False
        self._move_fault = None
        return True


async def _is_unchanged(file: File) -> bool:
    with contextlib.suppress(OSError):
        return await asyncio.to_thread(file.is_unchanged)
    return False
