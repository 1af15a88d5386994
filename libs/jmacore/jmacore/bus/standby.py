"""For a connection that only listens, and may have the right to ask nothing at all.

It cannot tell a quiet bus from a server with no peers, and a plain message is not sent twice. So a
second connection listens to the same subjects at another server.
"""

import time
from collections import Counter, deque
from collections.abc import Awaitable, Callable
from typing import NamedTuple

from nats.aio.subscription import Subscription

from jmacore.bus.line import Line

_OVERDUE_SECONDS = 2
_REMEMBERED_SECONDS = 30
_LONGEST_REST = 60
_MOST_HELD_BYTES = 64 * 2**20


class Arrival(NamedTuple):
    sid: int
    subject: bytes
    reply: bytes
    data: bytes
    headers: bytes

    @property
    def mark(self) -> int:
        # Not the reply, which each server rewrites between accounts.
        return hash((self.sid, bytes(self.subject), bytes(self.data), bytes(self.headers or b"")))


class _Marks:
    """The marks of the last half minute, each as often as it was added."""

    def __init__(self) -> None:
        self._times: dict[int, deque[float]] = {}

    def add(self, mark: int) -> None:
        self._times.setdefault(mark, deque()).append(time.monotonic())

    def take(self, mark: int) -> bool:
        if times := self._times.get(mark):
            times.popleft()
            if not times:
                del self._times[mark]
        return times is not None

    def forget_old(self) -> None:
        oldest = time.monotonic() - _REMEMBERED_SECONDS
        self._times = {mark: times for mark, times in self._times.items() if times[-1] > oldest}


class _Echo(Line):
    def __init__(self, hear: Callable[[Arrival], None]) -> None:
        super().__init__()
        self.copies: dict[int, Subscription] = {}
        """By the subscription of the first connection."""
        self._originals: dict[int, int] = {}
        self._hear = hear

    async def mirror(self, subjects: dict[int, str]) -> None:
        for sid in self.copies.keys() - subjects.keys():
            copy = self.copies.pop(sid)
            del self._originals[copy._id]
            await copy.unsubscribe()
        for sid in subjects.keys() - self.copies.keys():
            self._originals[self._sid + 1] = sid
            self.copies[sid] = await self.subscribe(subjects[sid])

    async def _process_msg(
        self, sid: int, subject: bytes, reply: bytes, data: bytes, headers: bytes
    ) -> None:
        if original := self._originals.get(sid):
            self._hear(Arrival(original, subject, reply, data, headers))


class Standby:
    """Hands over what only the second connection heard, and nothing twice."""

    def __init__(self, own: Line, deliver: Callable[[Arrival], Awaitable[None]]) -> None:
        self.other: _Echo | None = None
        self._own = own
        self._deliver = deliver
        self._held: deque[tuple[float, int, Arrival]] = deque()
        self._held_bytes = 0
        self._awaited: Counter[int] = Counter()
        self._heard_here = _Marks()
        self._handed_over = _Marks()
        self._last_heard = 0.0
        self._reconnects = 0
        self._fruitless = self._rest = 0

    async def is_new(self, arrival: Arrival) -> bool:
        """For each message of the first connection, before it is delivered."""
        if self.other is None or arrival.sid not in self.other.copies:
            return True
        if self._reconnects != self._own.stats["reconnects"]:
            self._reconnects = self._own.stats["reconnects"]
            await self._hand_over(time.monotonic())
        mark, self._last_heard = arrival.mark, time.monotonic()
        if self._handed_over.take(mark):
            return False
        if self._awaited[mark]:
            self._awaited[mark] -= 1
        else:
            self._heard_here.add(mark)
        return True

    async def finds_better(self, subjects: dict[int, str], caught_up_at: float) -> bool:
        """One round. True when the other server passed a message on and this one nothing at all.
        `caught_up_at` is when the last ping that has its answer was sent."""
        self._heard_here.forget_old()
        self._handed_over.forget_old()
        before = (caught_up_at if self._own.is_connected else time.monotonic()) - _OVERDUE_SECONDS
        last_missed = await self._hand_over(before)
        if self._reconnects != self._own.stats["reconnects"]:
            self._reconnects, self._last_heard = self._own.stats["reconnects"], time.monotonic()
        elif last_missed and last_missed > self._last_heard and self._own.is_connected:
            return True
        if self._own.is_connected:
            await self._keep_another(subjects if self._own.is_clustered else {})
        return False

    async def stand_down(self) -> None:
        other, self.other = self.other, None
        if other:
            await other.hang_up()

    def _hear(self, arrival: Arrival) -> None:
        mark = arrival.mark
        if not self._heard_here.take(mark) and self._held_bytes < _MOST_HELD_BYTES:
            self._held.append((time.monotonic(), mark, arrival))
            self._held_bytes += len(arrival.data)
            self._awaited[mark] += 1

    async def _hand_over(self, before: float) -> float | None:
        """Gives when the last message that was missed had come."""
        missed_at = None
        while self._held and self._held[0][0] < before:
            at, mark, arrival = self._held.popleft()
            self._held_bytes -= len(arrival.data)
            if self._awaited[mark]:
                self._awaited[mark] -= 1
                self._handed_over.add(mark)
                missed_at = at
                await self._deliver(arrival)
            if not self._awaited[mark]:
                del self._awaited[mark]
        return missed_at

    async def _keep_another(self, subjects: dict[int, str]) -> None:
        other = self.other
        if other and not (
            subjects and other.is_connected and other.server_id != self._own.server_id
        ):
            await self.stand_down()
        if subjects and self.other is None:
            await self._open()
        if self.other:
            await self.other.mirror(subjects)

    async def _open(self) -> None:
        if self._rest:
            self._rest -= 1
            return
        self.other = _Echo(self._hear)
        if await self._own.branch(self.other):
            self._fruitless = 0
        else:
            await self.stand_down()
            self._rest = min(self._fruitless**2, _LONGEST_REST)
            self._fruitless += 1
