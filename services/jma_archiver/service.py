"""The archiver: every raw telegram as a file, outside JetStream."""

import asyncio
import logging
from datetime import UTC, datetime
from pathlib import Path

from jma_archiver.archive import Archive, Keeping, is_out_of_room
from jma_runtime.bus import Bus
from jma_runtime.pipeline.lanes import ARCHIVER_LANE
from jma_runtime.pipeline.worker import Worker
from jma_runtime.serving.service import Service, run_jobs
from jma_runtime.telemetry import journey
from jmacore import headers as header
from jmacore import subjects
from jmacore.bus.stored import Stored
from jmacore.decoding import identify
from jmacore.document import parse_document

_PRUNE_SECONDS = 3600

log = logging.getLogger(__name__)


class Archiver(Service):
    name = "archiver"

    def __init__(self, bus: Bus, folder: Path, keeping: Keeping | None = None) -> None:
        self._bus = bus
        self._archive = Archive(folder, keeping)
        self._archive.open()
        self._worker = Worker(bus, ARCHIVER_LANE, self.take)

    async def is_ready(self) -> bool:
        return self._worker.running

    async def run(self) -> None:
        await run_jobs([self._worker.run()], [self._keep_pruning()])

    async def take(self, raw: Stored) -> None:
        try:
            telegram_id, path = await asyncio.to_thread(self._keep, raw)
        except OSError as error:
            if not is_out_of_room(error):
                raise
            cause = f"the archive in {self._archive.folder} has no room ({error.strerror})"
            raise OSError(f"{cause}: free some, or use --keep-days or --compress") from error
        await journey.note(self._bus, telegram_id, journey.step(self.name, "archived", str(path)))

    async def _keep_pruning(self) -> None:
        while True:
            try:
                removed = await asyncio.to_thread(self._archive.prune, datetime.now(UTC).date())
            except OSError as error:
                log.error("cannot remove old days from %s: %s", self._archive.folder, error)
            else:
                for day in removed:
                    log.info("removed %s, which is past --keep-days", day)
            await asyncio.sleep(_PRUNE_SECONDS)

    def _keep(self, raw: Stored) -> tuple[str, Path]:
        xml, headers = raw.body, raw.headers
        if header.TELEGRAM_ID in headers and header.SENT_AT in headers:
            telegram_id = headers[header.TELEGRAM_ID]
            sent_at = datetime.fromisoformat(headers[header.SENT_AT])
        else:
            telegram = identify(parse_document(xml))
            telegram_id, sent_at = telegram.id, telegram.sent_at
        code, drill = raw.subject.rpartition(".")[2], subjects.is_drill(raw.subject)
        return telegram_id, self._archive.keep(xml, telegram_id, code, sent_at, drill)
