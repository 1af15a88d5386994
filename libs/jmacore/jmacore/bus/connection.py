"""A NATS connection that says why it cannot be made, never gives up once it is, and leaves a
server that cannot serve."""

import asyncio
import contextlib
import random
import re
import ssl
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

import nats.errors
from nats.aio.msg import Msg

from jmacore.bus.answers import STREAM_INFO, is_sound
from jmacore.bus.line import PASSING_FAULTS, Line, ShunnedError, log
from jmacore.bus.scout import Scout
from jmacore.bus.standby import Arrival, Standby
from jmacore.bus.tasks import cancel_all
from jmacore.errors import BusError

__all__ = ["DEFAULT_URL", "PASSING_FAULTS", "REASONS", "Address", "Connection", "Reason", "log"]

DEFAULT_URL = "nats://127.0.0.1:4222"

Reason = Literal["no-peers", "silent", "closed"]
REASONS: tuple[Reason, ...] = get_args(Reason)

_ROUND_SECONDS = 1.0
_SILENCE_SECONDS = 3.0
_SLOWEST_BYTES_PER_SECOND = 250_000
"""A ping waits behind what was sent before it."""
_STAY_SECONDS = 5
"""The least stay at a server that answers, for each move of the last minute."""
_FIRST_ANSWER_SECONDS = 4


@dataclass(frozen=True, kw_only=True)
class Address:
    url: str = field(default=DEFAULT_URL, repr=False)
    """One server, or several with commas between."""
    user: str | None = None
    password: str | None = field(default=None, repr=False)
    credentials_file: str | None = None
    ca_file: str | None = None
    inbox_prefix: str | None = None

    def __str__(self) -> str:
        return re.sub(r"(^|,|//)[^,/]*@", r"\1", self.url)


class Connection(Line):
    def __init__(self) -> None:
        super().__init__()
        self.refusal: str | None = None
        """The server's latest permission error. The request behind it only times out."""
        self.moves: Counter[Reason] = Counter()
        """How often it has left a server, by reason."""
        self.on_leaving: set[Callable[[Reason], None]] = set()
        """Each is called when what was asked of the server can no longer be answered."""
        self._last_fault: Exception | None = None
        self._watch_fault = ""
        self._refused: set[str] = set()
        self._scout = Scout(self)
        self._standby = Standby(self, self._deliver)
        self._watchers: list[asyncio.Task[None]] = []
        self._moved_at: deque[float] = deque(maxlen=12)
        self._caught_up_at = 0.0
        self._has_been_served = False

    @property
    def has_standby(self) -> bool:
        """Whether its plain subscriptions are also heard at a second server."""
        return bool(self._standby.other and self._standby.other.copies)

    async def open(self, address: Address, *, name: str, wait: float = 3) -> None:
        """Keeps trying for `wait` seconds, then raises BusError."""
        urls = [url.strip() for url in address.url.split(",")]
        try:
            tls = ssl.create_default_context(cafile=address.ca_file) if address.ca_file else None
            await self.dial(
                random.sample(urls, len(urls)),
                wait,
                name=name,
                user=address.user,
                password=address.password,
                user_credentials=address.credentials_file,
                tls=tls,
                inbox_prefix=address.inbox_prefix or "_INBOX",
                error_cb=self._note,
                reconnected_cb=self._arrive,
                max_reconnect_attempts=-1,
                reconnect_time_wait=0.25,
                ping_interval=5,
                max_outstanding_pings=3,
            )
        except (*PASSING_FAULTS, ValueError) as error:
            cause = str(self._last_fault or error) or "no answer"
            raise BusError(
                f"cannot connect to NATS at {address} ({cause}): start one with `jmabus up`, "
                "or check JMABUS_NATS_URL and the credentials"
            ) from error
        jobs = (self._watch_line(), self._watch_server())
        self._watchers = [asyncio.create_task(job) for job in jobs]

    async def request(
        self,
        subject: str,
        payload: bytes = b"",
        timeout: float = 0.5,  # noqa: ASYNC109
        old_style: bool = False,
        headers: dict[str, Any] | None = None,
    ) -> Msg:
        ask = super().request
        if subject.startswith(STREAM_INFO) and self.is_clustered:
            if not (subject in self._scout.questions or self._is_refused(subject)):
                self._scout.questions.append(subject)
            if not self._has_been_served:
                await self._find_first_server(subject)
        return await ask(subject, payload, timeout, old_style, headers)

    async def _find_first_server(self, subject: str) -> None:
        """A program gives up on its first question, and may have started at a server with no
        peers. So that question waits a little for a move."""
        deadline = time.monotonic() + _FIRST_ANSWER_SECONDS
        while not (self._has_been_served or self._is_refused(subject)):
            with contextlib.suppress(*PASSING_FAULTS):
                self._has_been_served = is_sound((await super().request(subject, b"", 1)).data)
            if time.monotonic() > deadline:
                self._has_been_served = True
            if not self._has_been_served:
                await asyncio.sleep(0.25)

    def _is_refused(self, subject: str) -> bool:
        return subject.lower() in self._refused

    @contextlib.contextmanager
    def _outlasting_faults(self) -> Iterator[None]:
        """A watcher that ended would leave the connection at the next server that is lost."""
        try:
            yield
        except PASSING_FAULTS:
            pass
        except Exception as error:
            # Such as a write to a socket that has just closed, or is being replaced.
            if repr(error) != self._watch_fault:
                self._watch_fault = repr(error)
                log.warning("a check of the NATS server failed, and will be made again: %r", error)

    async def _watch_line(self) -> None:
        confirmed = 0
        while True:
            await asyncio.sleep(_ROUND_SECONDS)
            self.resume_reconnecting()
            if self.is_connected:
                sent, at = self.stats["out_bytes"], time.monotonic()
                patience = _SILENCE_SECONDS + (sent - confirmed) / _SLOWEST_BYTES_PER_SECOND
                with self._outlasting_faults():
                    if await self._is_answered(patience):
                        self._caught_up_at = at
                confirmed = sent

    async def _is_answered(self, patience: float) -> bool:
        """Counts short waits and not the clock, so that this process's own stall is no silence."""
        reconnects, pong = self.stats["reconnects"], await self.ping()
        step, quiet = _SILENCE_SECONDS / 6, 0.0
        while quiet < patience:
            heard = self.bytes_heard
            await asyncio.wait([pong], timeout=step)
            if pong.done() or not self.is_connected or self.stats["reconnects"] != reconnects:
                return pong.done()
            quiet = quiet + step if heard == self.bytes_heard else 0
        await self._leave("silent", f"it has sent nothing for {quiet:g} s after a ping")
        return False

    async def _watch_server(self) -> None:
        while True:
            await asyncio.sleep(_ROUND_SECONDS / (4 if self._scout.is_in_doubt else 1))
            with self._outlasting_faults():
                await self._compare_servers()

    async def _compare_servers(self) -> None:
        reconnects, scout, standby = self.stats["reconnects"], self._scout, self._standby
        plain = {} if scout.questions else self.plain_subjects
        plain = {sid: subject for sid, subject in plain.items() if not self._is_refused(subject)}
        better: Line | None = None
        if await standby.finds_better(plain, self._caught_up_at):
            better, sign = standby.other, "passes on messages that it does not"
        elif self.is_connected and await scout.finds_better():
            better, sign = scout.other, "reaches streams that it does not"
        if not self.is_connected or self.stats["reconnects"] != reconnects:
            await scout.stand_down()
        elif better and self._has_stayed():
            self._moved_at.append(time.monotonic())
            await self._leave("no-peers", f"{better.server_name} {sign}", better)
            await scout.stand_down()

    def _has_stayed(self) -> bool:
        ages = [age for at in self._moved_at if (age := time.monotonic() - at) < 60]
        return not ages or min(ages) >= _STAY_SECONDS * len(ages)

    async def _leave(self, reason: Reason, why: str, like: Line | None = None) -> None:
        self._count(reason, why)
        await self.go_elsewhere(like)

    def _count(self, reason: Reason, why: str) -> None:
        self.moves[reason] += 1
        log.warning("leaving NATS server %s (%s): %s", self.server_name, reason, why)
        for tell in list(self.on_leaving):
            tell(reason)

    async def _arrive(self) -> None:
        log.info("now at NATS server %s", self.server_name)

    async def _process_op_err(self, e: Exception) -> None:
        if self.is_connected:
            is_stale = isinstance(e, nats.errors.StaleConnectionError)
            is_silent = is_stale and not isinstance(e, nats.errors.UnexpectedEOF)
            self._count("silent" if is_silent else "closed", str(e) or type(e).__name__)
        await super()._process_op_err(e)

    async def _process_msg(
        self, sid: int, subject: bytes, reply: bytes, data: bytes, headers: bytes
    ) -> None:
        standby = self._standby
        if not standby.other or await standby.is_new(Arrival(sid, subject, reply, data, headers)):
            await super()._process_msg(sid, subject, reply, data, headers)

    async def _deliver(self, arrival: Arrival) -> None:
        await super()._process_msg(*arrival)

    async def _close(self, status: int, do_cbs: bool = True) -> None:
        watchers, self._watchers = self._watchers, []
        await cancel_all(watchers)
        await self._scout.stand_down()
        await self._standby.stand_down()
        await super()._close(status, do_cbs)

    async def _note(self, error: Exception) -> None:
        if isinstance(error, ShunnedError):
            return
        if "permissions violation" in (text := str(error).lower()):
            self.refusal = str(error)
            self._refused.update(re.findall(r'"([^"]+)"', text))
            questions = self._scout.questions
            questions[:] = [each for each in questions if not self._is_refused(each)]
            log.error("NATS refused: %s", error)
        elif self.stats["in_msgs"] and str(error) != str(self._last_fault):
            log.warning("NATS: %s", str(error) or type(error).__name__)
        self._last_fault = error
