"""What the sockets have delivered, held in memory until it is stored."""

import asyncio
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

from opentelemetry.context import Context
from opentelemetry.trace import SpanKind

from jma_receiver.handover import Handover
from jma_receiver.incidents import Incidents
from jma_receiver.intake import STAGE, Arrival, PutOffError
from jma_receiver.sources.dmdata.wire import Frame, is_xml
from jma_receiver.urgency import Urgency, domain_of, urgency_of
from jma_runtime.pipeline.lanes import URGENT_DOMAINS
from jma_runtime.serving.service import Job
from jma_runtime.telemetry import tracing
from jmacore import catalog
from jmacore.errors import NotATelegramError

LANE_BYTES = 32 * 2**20
"""For each urgency. As bodies come gzipped, this is days of them."""
_REMEMBERED_IDS = 4096
_GRACE_SECONDS = 5
_PUT_OFF_SECONDS = 1


@dataclass(frozen=True, slots=True)
class _Held:
    frame: Frame
    domain: str
    since: float

    @property
    def size(self) -> int:
        return len(self.frame.body or "") + 1024


class _Lane:
    def __init__(self) -> None:
        self.held: deque[_Held] = deque()
        self.size = 0
        self.filled = asyncio.Event()


class Inbox:
    """A lane for each urgency, so that an early warning never waits for a large telegram."""

    def __init__(
        self,
        handover: Handover,
        incidents: Incidents,
        *,
        on_miss: Callable[[], None],
        on_early_warning_lost: Callable[[str], None],
    ) -> None:
        self._on_early_warning_lost = on_early_warning_lost
        self._handover = handover
        self._incidents = incidents
        self._on_miss = on_miss
        self._put_off = _Lane()
        self._lanes: dict[Urgency | None, _Lane] = {urgency: _Lane() for urgency in Urgency}
        self._lanes[None] = self._put_off
        self._stored: deque[str | int] = deque(maxlen=_REMEMBERED_IDS)

    def __len__(self) -> int:
        return sum(len(lane.held) for lane in self._lanes.values())

    def jobs(self) -> list[Job]:
        return [self._drain(lane) for lane in self._lanes.values()]

    def waiting_domains(self, seconds: float = _GRACE_SECONDS) -> set[str]:
        """Those of the lanes that are held up for this long."""
        limit = time.monotonic() - seconds
        late = (lane for lane in self._lanes.values() if lane.held and lane.held[0].since <= limit)
        return {each.domain for lane in late for each in lane.held}

    def put(self, frame: Frame) -> None:
        if not is_xml(frame.format):
            return
        held = _Held(frame, domain_of(frame.head.type), time.monotonic())
        self._hold(held, self._lanes[urgency_of(frame.head.type)])

    def _hold(self, held: _Held, lane: _Lane) -> None:
        lane.held.append(held)
        lane.size += held.size
        lane.filled.set()
        # The first is in hand, and the newest says the most.
        while lane.size > LANE_BYTES and len(lane.held) > 2:
            dropped = lane.held[1]
            del lane.held[1]
            lane.size -= dropped.size
            if dropped.domain == "eew":
                self._on_early_warning_lost("an early warning was dropped: too many wait for NATS")
            else:
                self._incidents.error("refused", "too much waits for NATS: one is left to backfill")
                self._on_miss()

    async def _drain(self, lane: _Lane) -> None:
        while True:
            await lane.filled.wait()
            with self._handover.in_hand():
                while lane.held:
                    held = lane.held[0]
                    try:
                        # Both regions send each telegram, under one id.
                        if held.frame.id not in self._stored:
                            await self._store(held.frame)
                    except PutOffError:
                        if lane is self._put_off:
                            await asyncio.sleep(_PUT_OFF_SECONDS)
                            continue
                        # Of an urgent domain only a drill is put off, and no view waits for that.
                        domain = "" if held.domain in URGENT_DOMAINS else held.domain
                        self._hold(replace(held, domain=domain), self._put_off)
                    lane.size -= lane.held.popleft().size
                lane.filled.clear()

    async def _store(self, frame: Frame) -> None:
        source = self._handover.source
        code = frame.head.type if catalog.is_code(frame.head.type or "") else None
        name = None if frame.id is None else str(frame.id)
        as_drill = bool(frame.head.test)
        with tracing.tracer(STAGE).start_as_current_span(
            f"fetch {source}", Context(), SpanKind.CONSUMER, {"jma.listing": "socket"}
        ):
            try:
                await self._handover.store(Arrival(frame.content(), source, name, code, as_drill))
            except NotATelegramError as error:
                self._incidents.error("unreadable", f"{code or 'a telegram'}: {error}")
                self._incidents.loss(f"{code or 'a telegram'} came unreadable over the socket")
                arrival = Arrival(_as_sent(frame), source, name, code, as_drill)
                await self._handover.give_up(arrival, str(error))
                self._on_miss()
                return
        if frame.id is not None:
            self._stored.append(frame.id)
            # Early warnings are never listed, so backfill need not know of them.
            if domain_of(code) != "eew":
                await self._handover.mark_taken(str(frame.id))


def _as_sent(frame: Frame) -> bytes:
    try:
        return frame.content()
    except NotATelegramError:
        return (frame.body or "").encode()
