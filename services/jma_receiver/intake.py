"""The one way onto the bus, for every source: identify, drop duplicates, store."""

import asyncio
import logging
from dataclasses import dataclass
from datetime import UTC, datetime

from opentelemetry.context import Context
from prometheus_client import Counter

from jma_receiver.drills import mark_as_drill
from jma_receiver.duplicates import claim, is_stored, mark_stored
from jma_runtime.bus import Bus
from jma_runtime.pipeline import dead_letters, messages
from jma_runtime.store import reserve
from jma_runtime.store.worth import Worth, worth_of_code
from jma_runtime.telemetry import journey, metrics, tracing
from jmacore import catalog, subjects
from jmacore import headers as header
from jmacore.bus import spans
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.stored import Stored
from jmacore.decoding import identify
from jmacore.document import skim_document
from jmacore.errors import JmaError, NotATelegramError
from jmacore.packing import GZIP_MAGIC, ZIP_MAGIC
from jmacore.telegram import Status, Telegram

STAGE = "receiver"
_PARSE_IN_THREAD_BYTES = 2**19
_LONGEST_NAME = 300

RECEIVED = Counter(
    "jmabus_telegrams_received",
    "Telegrams from a source: stored, duplicate, rejected (no telegram) or refused (by NATS).",
    ["source", "outcome"],
)
log = logging.getLogger(__name__)


class RefusedError(JmaError):
    """The bus did not store the telegram: it is away or full. The source must offer it again."""


class PutOffError(RefusedError):
    """The store keeps its last room for warnings, and this is routine. None may wait behind it."""


@dataclass(frozen=True, slots=True)
class Arrival:
    """Bytes from a source, with what the source knows of them."""

    data: bytes
    source: str
    name: str | None = None
    """A URL or file name."""
    code: str | None = None
    as_drill: bool = False
    """Marks it as 訓練, in its XML, so that no later stage can take it for real."""
    backfill: bool = False


@dataclass(frozen=True, slots=True)
class Receipt:
    telegram: Telegram
    duplicate: bool

    @property
    def domain(self) -> str:
        return catalog.event_type(self.telegram.code, self.telegram.title).partition(".")[0]


class Intake:
    def __init__(self, bus: Bus) -> None:
        self._bus = bus

    def expect(self, source: str) -> None:
        """Starts the source's counters at zero, so that their first rise shows."""
        for outcome in ("stored", "duplicate", "rejected", "refused"):
            RECEIVED.labels(source, outcome)
        metrics.DEAD_LETTERS.labels(STAGE)

    async def accept(self, arrival: Arrival, parent: Context | None = None) -> Receipt:
        """Returns once the telegram is stored. Raises NotATelegramError or RefusedError."""
        outcome = "rejected"
        tracer = tracing.tracer(STAGE)
        with tracer.start_as_current_span(f"receive {arrival.source}", parent) as span:
            try:
                telegram, xml = await _identify(arrival)
                headers = _headers(arrival, telegram)
                span.set_attributes(spans.telegram_attributes(headers))
                duplicate = await self._store(telegram, xml, headers)
                outcome = "duplicate" if duplicate else "stored"
            except PutOffError:
                outcome = "refused"
                raise
            except PASSING_FAULTS as error:
                outcome = "refused"
                cause = getattr(error, "description", None) or str(error) or "no answer"
                log.error("NATS did not store %s: %s", arrival.name or "a telegram", cause)
                raise RefusedError(f"the bus did not store it ({cause})") from error
            finally:
                RECEIVED.labels(arrival.source, outcome).inc()
            receipt = Receipt(telegram, duplicate)
            span.set_attribute("jma.outcome", outcome)
            if not duplicate:
                metrics.observe_delay(STAGE, receipt.domain, telegram.sent_at, headers)
            log.info(
                "%s %s from %s", outcome, telegram.code, arrival.source, extra={"id": telegram.id}
            )
            return receipt

    async def give_up(self, arrival: Arrival, cause: str) -> None:
        """Keeps what will never be readable as a dead letter. Raises RefusedError."""
        name = (arrival.name or "-")[-_LONGEST_NAME:]
        headers = {header.SOURCE: arrival.source, header.NAME: header.escape(name)}
        given = arrival.code if catalog.is_code(arrival.code or "") else None
        if code := given or catalog.code_in_name(name):
            headers[header.CODE] = code
        subject = subjects.raw("UNKNOWN", drill=True) if arrival.as_drill else ""
        try:
            await dead_letters.bury(
                self._bus, STAGE, Stored(subject, 0, headers, arrival.data), cause
            )
        except PASSING_FAULTS as error:
            is_routine = code and worth_of_code(code) < Worth.WARNING
            put_off = is_routine and isinstance(error, reserve.NoRoomError)
            refusal = PutOffError if put_off else RefusedError
            raise refusal(f"the bus did not store it ({error!r})") from error

    async def _store(self, telegram: Telegram, xml: bytes, headers: dict[str, str]) -> bool:
        """True for a duplicate."""
        bus = self._bus
        if not bus.nats.is_connected:
            raise ConnectionError("NATS is away")
        subject = subjects.raw(telegram.code, drill=not telegram.is_real)
        # Before the claim, which a refusal would leave behind for the next try to wait on.
        try:
            await reserve.admit(bus.js, subject, telegram.code, min(len(xml), bus.nats.max_payload))
        except reserve.NoRoomError as error:
            raise PutOffError(f"the bus did not store it ({error})") from error
        copy_id = messages.copy_id(telegram)
        # A copy with no type adds nothing to one that had a type.
        adds_nothing = copy_id != telegram.id and await is_stored(bus, telegram.id)
        if adds_nothing or not await claim(bus, copy_id, len(xml)):
            detail = " ".join(
                filter(None, (headers[header.SOURCE], header.text_of(headers, header.NAME)))
            )
            await journey.note(
                bus, telegram.id, journey.step(STAGE, "duplicate", f"again from {detail}")
            )
            return True
        headers = messages.cloud_event(
            STAGE, f"jma.raw.{telegram.code}", telegram.id, messages.XML, headers
        )
        headers[header.MESSAGE_ID] = copy_id
        sequence = await messages.send(bus, STAGE, subject, xml, headers)
        await mark_stored(bus, copy_id, sequence)
        return False


async def _identify(arrival: Arrival) -> tuple[Telegram, bytes]:
    """A large telegram is parsed aside, so that an urgent one does not wait for it."""
    data = arrival.data
    packed = data.startswith((GZIP_MAGIC, ZIP_MAGIC))
    if len(data) * (30 if packed else 1) > _PARSE_IN_THREAD_BYTES:
        return await asyncio.to_thread(_read, arrival)
    return _read(arrival)


def _read(arrival: Arrival) -> tuple[Telegram, bytes]:
    document = skim_document(arrival.data)
    telegram = identify(document, code=arrival.code, name=arrival.name)
    if arrival.as_drill and telegram.status not in (Status.DRILL, Status.TEST):
        document = skim_document(mark_as_drill(document.xml))
        telegram = identify(document, code=telegram.code)
        if telegram.status is not Status.DRILL:
            raise NotATelegramError("its Control/Status cannot be changed to mark it as a drill")
    return telegram, document.xml


def _headers(arrival: Arrival, telegram: Telegram) -> dict[str, str]:
    headers = messages.telegram_headers(telegram)
    headers[header.SOURCE] = arrival.source
    headers[header.RECEIVED_AT] = datetime.now(UTC).isoformat()
    headers[header.HEADING] = header.escape((telegram.heading or telegram.title or "-")[:80])
    if arrival.name:
        headers[header.NAME] = header.escape(arrival.name[-_LONGEST_NAME:])
    if arrival.backfill:
        headers[header.BACKFILL] = "true"
    return headers
