"""Every message that the streams ever held, noted as it comes: a full store sheds its history."""

import asyncio
import contextlib
from collections import Counter, defaultdict
from dataclasses import replace

from jmacore import subjects
from jmacore.bus.reader import Reader
from jmacore.bus.tasks import cancel_all
from jmacore.headers import MESSAGE_ID, TELEGRAM_ID
from tests.reliability.outcome import stored_in

_STREAMS = (subjects.RAW_STREAM, subjects.EVENT_STREAM, subjects.CHANGE_STREAM)


class Tally:
    def __init__(self, bus):
        self._bus = bus
        self._seen = {stream: {} for stream in _STREAMS}

    @contextlib.asynccontextmanager
    async def counting(self):
        tasks = [asyncio.create_task(self._follow(stream)) for stream in _STREAMS]
        try:
            yield self
        finally:
            await cancel_all(tasks)

    async def catch_up(self):
        for stream, seen in self._seen.items():
            held = await stored_in(self._bus, stream, headers_only=True)
            seen.update((stored.sequence, stored) for stored in held)

    async def completed(self, outcome):
        """The outcome, with what has been shed."""
        await self.catch_up()
        raw, events, changes = (
            [s for _, s in sorted(each.items())] for each in self._seen.values()
        )
        revisions = defaultdict(list)
        for stored in changes:
            revisions[stored.subject].append(int(stored.headers[MESSAGE_ID].rpartition(".")[2]))
        return replace(
            outcome,
            raw=Counter(stored.headers[TELEGRAM_ID] for stored in raw),
            events=Counter(stored.headers[TELEGRAM_ID] for stored in events),
            revisions=revisions,
        )

    async def _follow(self, stream):
        async with contextlib.aclosing(Reader(self._bus.nats, stream, headers_only=True)) as reader:
            async for stored in reader:
                self._seen[stream][stored.sequence] = stored
