"""The archiver: every raw telegram as a file, outside JetStream."""

import asyncio
from datetime import datetime
from pathlib import Path

from jma_archiver.archive import Archive
from jma_runtime.bus import Bus
from jma_runtime.pipeline.lanes import ARCHIVER_LANE
from jma_runtime.pipeline.worker import Worker
from jma_runtime.serving.service import Service
from jma_runtime.telemetry import journey
from jmacore import headers as header
from jmacore import subjects
from jmacore.bus.stored import Stored
from jmacore.decoding import identify
from jmacore.document import parse_document


class Archiver(Service):
    name = "archiver"

    def __init__(self, bus: Bus, folder: Path) -> None:
        self._bus = bus
        self._archive = Archive(folder)
        self._archive.open()
        self._worker = Worker(bus, ARCHIVER_LANE, self.take)

    async def is_ready(self) -> bool:
        return self._worker.running

    async def run(self) -> None:
        await self._worker.run()

    async def take(self, raw: Stored) -> None:
        telegram_id, path = await asyncio.to_thread(self._keep, raw)
        await journey.note(self._bus, telegram_id, journey.step(self.name, "archived", str(path)))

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
