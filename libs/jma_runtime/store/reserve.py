"""The last part of each stream, which only warnings may use.

NATS knows one limit for a stream, so the publishers keep the reserve. Each goes by what it last
saw of a stream and has sent since, and so asks the server only now and then.
"""

import asyncio
import contextlib
import logging
import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import nats.errors
from nats.js import JetStreamContext
from nats.js.errors import APIError
from prometheus_client import Counter

from jma_runtime.store.streams import (
    META_STREAM,
    SEEN_STREAM,
    STATE_STREAM,
    Limits,
    stream_configs,
)
from jma_runtime.store.worth import Worth, worth_of, worth_of_code
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.subjects import CHANGE_STREAM, DEAD_STREAM, EVENT_STREAM, RAW_STREAM

REFUSE_ABOVE = 0.8
"""The receiver takes no routine telegram while any stream on its way is fuller than this."""
RESERVE_ABOVE = 0.9
"""No routine telegram is taken or passed on that would fill a stream beyond this."""

_LOOK_SECONDS = 2
_LOOK_AFTER_SHARE = 0.02
_COMPLAIN_SECONDS = 10
_STORE_FAILED = 10077
_VIEW_STREAMS = (CHANGE_STREAM, STATE_STREAM, META_STREAM)
_WHOLE_WAY = (RAW_STREAM, EVENT_STREAM, SEEN_STREAM, *_VIEW_STREAMS)
_STREAM_BY_PREFIX = {
    ".".join(pattern.split(".")[:2]): config.name or ""
    for config in stream_configs(Limits())
    for pattern in (config.subjects or [])[:1]
}
_CURES = {
    RAW_STREAM: "check that every decoder and the archiver run and that the archive has room, or ",
    EVENT_STREAM: "check that every projector runs, or ",
    DEAD_STREAM: "retry or drop the letters that `jmabus dead list` shows, or ",
}

REFUSED = Counter(
    "jmabus_store_refusals",
    "Writes put off for want of room: routine ones at the reserve, or any at the limit.",
    ["stream", "at"],
)
for _stream in (*_WHOLE_WAY, DEAD_STREAM):
    REFUSED.labels(_stream, "reserve")
    REFUSED.labels(_stream, "limit")

log = logging.getLogger(__name__)
_complained: dict[tuple[str, str], float] = {}


class NoRoomError(nats.errors.Error):
    """One of PASSING_FAULTS: whoever holds the message keeps it, and tries again."""

    def __init__(self, stream: str, state: str) -> None:
        super().__init__(f"{stream} {state}: {_CURES.get(stream, '')}raise --store-gb")
        self.stream = stream


@dataclass(slots=True)
class _Level:
    held: int = 0
    limit: float = math.inf
    seen_at: float = -math.inf
    sent: int = 0
    """The bytes of the telegrams that this process has let pass since."""

    def refuses(self, share: float, size: int) -> bool:
        return self.held > share * self.limit or self.held + size > RESERVE_ABOVE * self.limit


class Reserve:
    def __init__(self) -> None:
        self._levels = {name: _Level() for name in _STREAM_BY_PREFIX.values()}
        self._looking: dict[str, asyncio.Task[None]] = {}

    async def admit(self, js: JetStreamContext, subject: str, code: str | None, size: int) -> None:
        """Before a publish. Raises NoRoomError for a routine telegram. A warning never waits."""
        stream = stream_of(subject)
        if stream == DEAD_STREAM:
            # With no code, it may be a warning's.
            is_routine = code is not None and worth_of_code(code) < Worth.WARNING
        else:
            is_telegram = stream in (RAW_STREAM, EVENT_STREAM)
            is_routine = is_telegram and worth_of(subject, code) < Worth.WARNING
        if is_routine and stream == RAW_STREAM:
            for name in _WHOLE_WAY:
                await self._check(js, name, REFUSE_ABOVE, size if name == stream else 0)
        elif is_routine:
            await self._check(js, stream, RESERVE_ABOVE, size)
        if stream:
            self._levels[stream].sent += size

    async def admit_to_views(
        self, js: JetStreamContext, subject: str, code: str | None, size: int
    ) -> None:
        """Before an event is folded, and not before each change: a routine change that was left
        owing would hold up the next warning of its partition."""
        if worth_of(subject, code) < Worth.WARNING:
            for name in _VIEW_STREAMS:
                await self._check(js, name, RESERVE_ABOVE, 0)
            self._levels[STATE_STREAM].sent += size

    async def _check(self, js: JetStreamContext, stream: str, share: float, size: int) -> None:
        level = self._levels[stream]
        unseen = level.sent + size
        is_near = level.refuses(share, unseen) or unseen > _LOOK_AFTER_SHARE * level.limit
        if is_near or level.seen_at == -math.inf:
            await self._look(js, stream)
            if level.refuses(share, size):
                state = (
                    f"is {level.held / level.limit:.0%} full and keeps the rest for warnings, "
                    "so routine telegrams are refused"
                )
                raise _complain(NoRoomError(stream, state), "reserve")
        elif time.monotonic() - level.seen_at > _LOOK_SECONDS and stream not in self._looking:
            self._looking[stream] = asyncio.create_task(self._look_aside(js, stream))

    async def _look(self, js: JetStreamContext, stream: str) -> None:
        level = self._levels[stream]
        counted = level.sent
        info = await js.stream_info(stream)
        limit = info.config.max_bytes or 0
        level.held, level.limit = info.state.bytes, limit if limit > 0 else math.inf
        level.seen_at, level.sent = time.monotonic(), max(0, level.sent - counted)

    async def _look_aside(self, js: JetStreamContext, stream: str) -> None:
        try:
            with contextlib.suppress(*PASSING_FAULTS):
                await self._look(js, stream)
        finally:
            del self._looking[stream]


_reserves: WeakKeyDictionary[JetStreamContext, Reserve] = WeakKeyDictionary()


async def admit(js: JetStreamContext, subject: str, code: str | None, size: int) -> None:
    await _reserve_of(js).admit(js, subject, code, size)


async def admit_to_views(js: JetStreamContext, subject: str, code: str | None, size: int) -> None:
    await _reserve_of(js).admit_to_views(js, subject, code, size)


def _reserve_of(js: JetStreamContext) -> Reserve:
    return _reserves.get(js) or _reserves.setdefault(js, Reserve())


def stream_of(subject: str) -> str:
    return _STREAM_BY_PREFIX.get(".".join(subject.replace(".drill.", ".", 1).split(".")[:2]), "")


@contextlib.contextmanager
def naming_the_full_stream(subject: str) -> Iterator[None]:
    """Around a write. NATS's own refusal says neither which stream is full nor what to do."""
    try:
        yield
    except APIError as error:
        if error.err_code == _STORE_FAILED and "maximum bytes" in (error.description or ""):
            state = f"is full ({error.description}), and refuses warnings too"
            raise _complain(NoRoomError(stream_of(subject), state), "limit") from error
        raise


def _complain(error: NoRoomError, at: str) -> NoRoomError:
    REFUSED.labels(error.stream, at).inc()
    if time.monotonic() - _complained.get((error.stream, at), -math.inf) > _COMPLAIN_SECONDS:
        _complained[error.stream, at] = time.monotonic()
        log.error("%s", error)
    return error
