"""The decoder: one typed event for each raw telegram."""

import asyncio
from collections.abc import Collection
from functools import partial

import msgspec
from opentelemetry import trace
from prometheus_client import Counter

from jma_runtime.bus import Bus
from jma_runtime.pipeline import messages
from jma_runtime.pipeline.lanes import DECODER_LANES, owner_of
from jma_runtime.pipeline.worker import Worker
from jma_runtime.serving.service import Service, run_jobs
from jma_runtime.telemetry import journey, metrics
from jma_runtime.trust import recording
from jmacore import catalog, decode, subjects
from jmacore import headers as header
from jmacore.bus import spans
from jmacore.bus.stored import Stored
from jmacore.decoding import decoder_for
from jmacore.event import Event
from jmacore.telegram import Status
from jmacore.trust import causes

STAGE = "decoder"
_DECODE_IN_THREAD_BYTES = 2**19

PROBLEMS = Counter(
    "jmabus_decode_problems", "Fields that a decoder could not read.", ["code", "problem"]
)
DECODED = Counter("jmabus_events", "Events published, by type.", ["type"])
_encode = msgspec.json.Encoder().encode


class Decoder(Service):
    name = STAGE

    def __init__(self, bus: Bus, domains: Collection[str]) -> None:
        handle = partial(decode_and_publish, bus)
        self._workers = [
            Worker(
                bus, DECODER_LANES[domain], handle, owns=_is_unowned if domain == "other" else None
            )
            for domain in domains
        ]
        # Now, so that the first warning does not wait for an import.
        for family in catalog.FAMILIES:
            if family.domain in domains:
                decoder_for(family.event_type)

    async def is_ready(self) -> bool:
        return all(worker.running for worker in self._workers)

    async def run(self) -> None:
        await run_jobs(worker.run() for worker in self._workers)


async def decode_and_publish(bus: Bus, raw: Stored) -> None:
    xml, code = raw.body, _code_of(raw.subject)
    if len(xml) > _DECODE_IN_THREAD_BYTES:
        event = await asyncio.to_thread(decode, xml, code=code)
    else:
        event = decode(xml, code=code)
    telegram = event.telegram
    headers = messages.passed_on(raw.headers) | messages.telegram_headers(telegram)
    trace.get_current_span().set_attributes(spans.telegram_attributes(headers))
    subject = subjects.event(event, drill=subjects.is_drill(raw.subject))
    headers = messages.cloud_event(
        STAGE, f"jma.event.{event.type}", telegram.id, messages.JSON, headers
    )
    headers[header.MESSAGE_ID] = messages.copy_id(telegram)
    detail = f"{len(event.problems)} problems" if event.problems else None
    # Timed before the publish, whose acknowledgement may come after the projector's work.
    decoded = journey.step(STAGE, "decoded", detail, subjects=[subject])
    sequence = await messages.send(bus, STAGE, subject, _encode(event), headers)
    if telegram.status is Status.UNKNOWN:
        # It travels as a drill, which no projector sees, and may be real.
        await recording.record(bus, causes.damaged(event, recording.received_at(headers)))
    steps = [msgspec.structs.replace(decoded, sequence=sequence)]
    if subjects.is_drill(subject):
        steps.append(journey.step("projector", "drill", "a drill or a test reaches no view"))
    await journey.note(bus, telegram.id, *steps)
    _count(event, headers)


def _count(event: Event, headers: dict[str, str]) -> None:
    DECODED.labels(event.type).inc()
    metrics.observe_delay(STAGE, event.domain, event.telegram.sent_at, headers)
    code = catalog.UNKNOWN_CODE if event.type == catalog.UNKNOWN_TYPE else event.telegram.code
    for problem in event.problems:
        PROBLEMS.labels(code, problem.code.value).inc()


def _code_of(subject: str) -> str:
    return subject.rpartition(".")[2]


def _is_unowned(subject: str) -> bool:
    return owner_of(_code_of(subject)) == "other"
