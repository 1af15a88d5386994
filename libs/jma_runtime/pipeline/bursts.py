"""Storing many messages in one go, with one wait for all their acknowledgements.

nats-py gives each publish a task, a timer and a random inbox, which cost more than a change does.
"""

import asyncio
import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakKeyDictionary

import msgspec
import nats.errors
from nats.aio.client import Client as Nats
from nats.aio.msg import Msg

from jma_runtime.store.bucket import EXPECTED_SEQUENCE

_SILENCE_SECONDS = 3


class Letter(NamedTuple):
    subject: str
    data: bytes
    headers: dict[str, str]
    after: int
    """The sequence of the subject's last message, or 0."""


class _Ack(msgspec.Struct):
    seq: int = 0
    error: msgspec.Raw = msgspec.Raw()


_read_ack = msgspec.json.Decoder(_Ack).decode


@dataclass(slots=True)
class _Burst:
    count: int
    answers: dict[int, int | None] = field(default_factory=dict)
    answered: asyncio.Event = field(default_factory=asyncio.Event)


class _Inbox:
    def __init__(self, subject: str) -> None:
        self.subject = subject
        self.numbers = itertools.count()
        self.bursts: dict[str, _Burst] = {}

    async def take(self, message: Msg) -> None:
        _, number, index = message.subject.rsplit(".", 2)
        if burst := self.bursts.get(number):
            # It is empty when no stream listens.
            ack = _read_ack(message.data or b"{}")
            burst.answers[int(index)] = None if ack.error else ack.seq or None
            if len(burst.answers) == burst.count:
                burst.answered.set()


_inboxes: WeakKeyDictionary[Nats, _Inbox] = WeakKeyDictionary()


async def publish_all(connection: Nats, letters: Sequence[Letter]) -> list[int | None]:
    """Each letter's sequence, or None where it was refused: publish that one alone to learn why.

    Raises a passing fault when the server falls silent. Any of them may then have been stored.
    """
    if not letters:
        return []
    inbox = await _inbox_of(connection)
    number = str(next(inbox.numbers))
    burst = inbox.bursts[number] = _Burst(len(letters))
    try:
        for index, (subject, data, headers, after) in enumerate(letters):
            reply = f"{inbox.subject}.{number}.{index}"
            await connection.publish(
                subject, data, reply, headers | {EXPECTED_SEQUENCE: str(after)}
            )
        await _wait_for(burst)
    finally:
        del inbox.bursts[number]
    return [burst.answers[index] for index in range(len(letters))]


async def _inbox_of(connection: Nats) -> _Inbox:
    if connection not in _inboxes:
        inbox = _Inbox(connection.new_inbox())
        await connection.subscribe(f"{inbox.subject}.*.*", cb=inbox.take)
        _inboxes.setdefault(connection, inbox)
    return _inboxes[connection]


async def _wait_for(burst: _Burst) -> None:
    while not burst.answered.is_set():
        heard = len(burst.answers)
        try:
            async with asyncio.timeout(_SILENCE_SECONDS):
                await burst.answered.wait()
        except TimeoutError:
            if len(burst.answers) == heard:
                raise nats.errors.TimeoutError from None
