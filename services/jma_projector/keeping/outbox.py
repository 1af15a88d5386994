"""Publishing a partition's changes: each once, and each key's in order, whoever else tries."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec
from prometheus_client import Counter

from jma_projector.keeping.gathering import gather_all
from jma_projector.keeping.record import Pending
from jma_runtime.bus import Bus
from jma_runtime.pipeline import messages
from jma_runtime.pipeline.bursts import Letter, publish_all
from jma_runtime.pipeline.lineage import Forebear
from jma_runtime.store.bucket import ConflictError
from jma_runtime.telemetry import tracing
from jmacore import subjects
from jmacore.bus.stored import get_stored
from jmacore.headers import MESSAGE_ID, TRACEPARENT

STAGE = "projector"
CHANGES = Counter("jmabus_changes", "Changes published.", ["view"])


@dataclass(frozen=True, slots=True)
class Last:
    """A key's last message. Zeros when it has none."""

    sequence: int = 0
    revision: int = 0
    state: bytes = b"null"
    forebear: Forebear | None = None


class _Published(msgspec.Struct):
    revision: int
    state: msgspec.Raw


class Outbox:
    def __init__(self, bus: Bus, view: str) -> None:
        self._bus = bus
        self._view = view
        self._published = CHANGES.labels(view)
        self._known: dict[str, Last] = {}

    async def read_last(self, key: str) -> Last:
        subject = subjects.change(self._view, key)
        last = Last()
        if stored := await get_stored(self._bus.js, subjects.CHANGE_STREAM, subject):
            published = msgspec.json.decode(stored.body, type=_Published)
            forebear = Forebear.of(stored.sequence, stored.headers, stored.body)
            last = Last(stored.sequence, published.revision, bytes(published.state), forebear)
        self._known[key] = Last(last.sequence, last.revision, forebear=last.forebear)
        return last

    async def flush(self, outbox: Sequence[Pending], cause: dict[str, str]) -> None:
        await gather_all(self.read_last(each.key) for each in outbox if each.key not in self._known)
        unsent = [each for each in outbox if self._known[each.key].revision < each.revision]
        if not unsent:
            return
        view = self._view
        subject = (
            subjects.change(view, unsent[0].key) if len(unsent) == 1 else f"jma.change.{view}.>"
        )
        with messages.sending(STAGE, subject, cause, len(unsent)):
            if len(unsent) > 1:
                unsent = await self._publish_together(unsent, cause)
            await gather_all(self._publish(each, cause) for each in unsent)

    async def _publish_together(
        self, unsent: list[Pending], cause: dict[str, str]
    ) -> list[Pending]:
        """Gives those that are left: the ones that may need packing, and the ones refused."""
        small = self._bus.nats.max_payload // 4
        common = self._headers(cause) | {TRACEPARENT: tracing.traceparent()}
        together = [each for each in unsent if len(each.body) < small]
        letters = [self._letter(each, common) for each in together]
        sequences = await publish_all(self._bus.nats, letters)
        for pending, letter, sequence in zip(together, letters, sequences, strict=True):
            if sequence:
                self._note(pending, letter, sequence)
        return [each for each in unsent if self._known[each.key].revision < each.revision]

    async def _publish(self, pending: Pending, cause: dict[str, str]) -> None:
        common = self._headers(cause)
        while self._known[pending.key].revision < pending.revision:
            subject, body, headers, after = letter = self._letter(pending, common)
            try:
                sequence = await messages.publish(self._bus, subject, body, headers, after=after)
            except ConflictError:
                await self.read_last(pending.key)
            else:
                self._note(pending, letter, sequence)

    def _headers(self, cause: dict[str, str]) -> dict[str, str]:
        """Less the id."""
        return messages.cloud_event(STAGE, f"jma.change.{self._view}", "", messages.JSON, cause)

    def _letter(self, pending: Pending, common: dict[str, str]) -> Letter:
        view, key, body = self._view, pending.key, bytes(pending.body)
        message_id = f"{view}.{subjects.token(key)}.{pending.revision}"
        headers, last = common | {"ce-id": message_id, MESSAGE_ID: message_id}, self._known[key]
        if last.forebear:
            headers |= last.forebear.header_for(headers, body, self._bus.meta.now())
        return Letter(subjects.change(view, key), body, headers, last.sequence)

    def _note(self, pending: Pending, letter: Letter, sequence: int) -> None:
        forebear = Forebear.of(sequence, letter.headers, letter.data)
        self._known[pending.key] = Last(sequence, pending.revision, forebear=forebear)
        self._published.inc()
