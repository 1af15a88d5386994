"""Publishing a partition's changes: each once, and each key's in order, whoever else tries."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec
from prometheus_client import Counter

from jma_projector.keeping.gathering import gather_all
from jma_projector.keeping.record import Pending
from jma_runtime.bus import Bus
from jma_runtime.pipeline import messages
from jma_runtime.pipeline.lineage import Forebear
from jma_runtime.store.bucket import ConflictError
from jmacore import subjects
from jmacore.bus.stored import get_stored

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
            await gather_all(self._publish(each, cause) for each in unsent)

    async def _publish(self, pending: Pending, cause: dict[str, str]) -> None:
        view, key = self._view, pending.key
        message_id = f"{view}.{subjects.token(key)}.{pending.revision}"
        headers = messages.cloud_event(
            STAGE, f"jma.change.{view}", message_id, messages.JSON, cause
        )
        last, body = self._known[key], bytes(pending.body)
        while last.revision < pending.revision:
            sent = headers
            if last.forebear:
                sent = headers | last.forebear.header_for(headers, body, self._bus.meta.now())
            try:
                sequence = await messages.publish(
                    self._bus, subjects.change(view, key), body, sent, after=last.sequence
                )
            except ConflictError:
                last = await self.read_last(key)
            else:
                forebear = Forebear.of(sequence, sent, body)
                last = self._known[key] = Last(sequence, pending.revision, forebear=forebear)
                CHANGES.labels(view).inc()
