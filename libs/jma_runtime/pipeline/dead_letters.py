"""What a stage could not handle, kept whole with its cause."""

import hashlib
import logging
from datetime import datetime

from jma_runtime.bus import Bus
from jma_runtime.pipeline import messages
from jma_runtime.telemetry import journey, metrics
from jmacore import headers as header
from jmacore import subjects
from jmacore.bus.reader import Reader
from jmacore.bus.stored import Stored
from jmacore.errors import LimitExceededError
from jmacore.model import Model

_CUT_BYTES = 2**18

log = logging.getLogger(__name__)


class DeadLetter(Model, kw_only=True):
    sequence: int
    stage: str
    at: datetime | None
    cause: str | None
    subject: str | None
    """Where the message was taken from."""
    telegram_id: str | None
    code: str | None
    source: str | None
    name: str | None

    @classmethod
    def of(cls, stored: Stored) -> "DeadLetter":
        headers = stored.headers
        time = headers.get("ce-time")
        return cls(
            sequence=stored.sequence,
            stage=stored.subject.rpartition(".")[2],
            at=datetime.fromisoformat(time) if time else None,
            cause=header.text_of(headers, header.CAUSE),
            subject=header.text_of(headers, header.ORIGINAL_SUBJECT),
            telegram_id=headers.get(header.TELEGRAM_ID),
            code=headers.get(header.CODE),
            source=headers.get(header.SOURCE),
            name=header.text_of(headers, header.NAME),
        )


async def bury(bus: Bus, stage: str, original: Stored, cause: str) -> None:
    headers = messages.passed_on(original.headers)
    headers |= {
        name: original.headers[name]
        for name in (header.NAME, header.CONTENT_ENCODING)
        if name in original.headers
    }
    headers[header.CAUSE] = header.escape(cause)
    if original.subject:
        headers[header.ORIGINAL_SUBJECT] = header.escape(original.subject)
    # With the name, since a source may give up on many files with one and the same error page.
    digest = hashlib.sha256(original.data + headers.get(header.NAME, "").encode()).hexdigest()[:32]
    message_id = f"{stage}.{original.sequence}.{digest}"
    headers = messages.cloud_event(
        stage, "jma.dead", message_id, "application/octet-stream", headers
    )
    subject = subjects.dead(stage)
    try:
        sequence = await messages.send(bus, stage, subject, original.data, headers)
    except LimitExceededError:
        headers[header.CAUSE] = header.escape(f"(only the start is kept) {cause}")
        sequence = await messages.send(bus, stage, subject, original.data[:_CUT_BYTES], headers)
    metrics.DEAD_LETTERS.labels(stage).inc()
    telegram_id = headers.get(header.TELEGRAM_ID)
    log.error("dead letter %d at the %s: %s", sequence, stage, cause, extra={"id": telegram_id})
    if telegram_id:
        step = journey.step(stage, "dead-letter", cause, subjects=[subject], sequence=sequence)
        await journey.note(bus, telegram_id, step)


async def list_dead_letters(bus: Bus) -> list[DeadLetter]:
    async with Reader(bus.nats, subjects.DEAD_STREAM, headers_only=True) as reader:
        return [DeadLetter.of(stored) async for stored in reader.backlog()]
