"""Telling a server that has lost its peers from an election, by asking another server too."""

import asyncio
import contextlib
from collections.abc import Collection

from nats.aio.client import Client as Nats

from jmacore.bus.answers import is_sound
from jmacore.bus.line import PASSING_FAULTS, Line

_ANSWER_SECONDS = 0.75
_LONGEST_ANSWER_SECONDS = 20


async def count_sound(line: Line, questions: Collection[str], *, patient: bool) -> int:
    """How many of these streams the line's server can reach. A `patient` count waits for all that
    is queued on the line, so that a busy one is not taken for a broken one."""

    async def ask(subject: str) -> bool:
        with contextlib.suppress(*PASSING_FAULTS):
            return is_sound((await Nats.request(line, subject, b"", _LONGEST_ANSWER_SECONDS)).data)
        return False

    if not questions:
        return 0
    asked = [asyncio.create_task(ask(subject)) for subject in questions]
    try:
        _, late = await asyncio.wait(asked, timeout=_ANSWER_SECONDS)
        if late and patient:
            await _catch_up(line)
            await asyncio.wait(late, timeout=0.05)
        return sum(each.done() and each.result() for each in asked)
    finally:
        for each in asked:
            each.cancel()


async def _catch_up(line: Line) -> None:
    reconnects = line.stats["reconnects"]
    if line.is_connected:
        pong = await line.ping()
        while not pong.done() and line.is_connected and line.stats["reconnects"] == reconnects:
            await asyncio.wait([pong], timeout=0.25)


class Scout:
    """Asks only what the connection's owner has asked and was not refused, so it needs no rights.

    The second connection is open only while the first is in doubt."""

    _WINS_NEEDED = 2
    _ROUNDS_AT_ONE_SERVER = 10
    _LONGEST_REST = 30

    def __init__(self, own: Line) -> None:
        self.questions: list[str] = []
        self.other: Line | None = None
        self._own = own
        self._rounds = self._wins = self._fruitless = self._rest = 0

    @property
    def is_in_doubt(self) -> bool:
        return self._rounds > 0

    async def finds_better(self) -> bool:
        """One round. True once another server has reached more streams, twice in a row."""
        if not (self.questions and self._own.is_clustered):
            return False
        if not self.is_in_doubt:
            self.questions.append(self.questions.pop(0))
            if await count_sound(self._own, self.questions[-1:], patient=True):
                return False
        self._rounds += 1
        await self._keep_another()
        questions = list(self.questions)
        lines = [self._own, *filter(None, [self.other])]
        here, *there = await asyncio.gather(
            *(count_sound(line, questions, patient=line is self._own) for line in lines)
        )
        if here == len(questions):
            await self.stand_down()
        self._wins = self._wins + 1 if there and there[0] > here else 0
        return self._wins >= self._WINS_NEEDED

    async def stand_down(self) -> None:
        self._rounds = self._wins = self._fruitless = self._rest = 0
        await self._hang_up()

    async def _keep_another(self) -> None:
        if self.other and not self._wins:
            is_due = self._rounds % self._ROUNDS_AT_ONE_SERVER == 0
            if is_due or not self.other.is_connected:
                await self._hang_up()
        if self.other:
            return
        if self._rest:
            self._rest -= 1
            return
        self.other = Line()
        if not await self._own.branch(self.other):
            await self._hang_up()
            self._rest = min(self._fruitless, self._LONGEST_REST)
            self._fruitless += 1

    async def _hang_up(self) -> None:
        other, self.other = self.other, None
        if other:
            await other.hang_up()
