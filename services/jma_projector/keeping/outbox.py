"""Publishing a partition's changes: each once, and each key's in order, whoever else tries."""

from collections.abc import Sequence
from dataclasses import dataclass

import msgspec
from prometheus_client import Counter

from jma_projector.keeping.gathering import gather_all
from jma_projector.keeping.record import Pending
from jma_runtime.bus import Bus
from jma_runtime.pipeline import messages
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
            last = Last(stored.sequence, published.revision, bytes(published.state))
        self._known[key] = Last(last.sequence, last.revision)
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
        last = self._known[key]
        while last.revision < pending.revision:
            try:
                sequence = await messages.publish(
                    self._bus,
                    subjects.change(view, key),
                    bytes(pending.body),
                    headers,
                    after=last.sequence,
                )
            except ConflictError:
                last = await self.read_last(key)
            else:
                last = self._known[key] = Last(sequence, pending.revision)
                CHANGES.labels(view).inc()
