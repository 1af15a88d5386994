"""A NATS connection that says why it cannot be made, and never gives up once it is."""

import asyncio
import logging
import re
import ssl
from collections.abc import Awaitable
from dataclasses import dataclass, field

import nats.errors
from nats.aio.client import Client as Nats

from jmacore.errors import BusError

DEFAULT_URL = "nats://127.0.0.1:4222"
PASSING_FAULTS = (nats.errors.Error, TimeoutError, OSError)
"""Errors that say nothing about the message in hand."""

log = logging.getLogger("jmacore")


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


class Connection(Nats):
    def __init__(self) -> None:
        super().__init__()
        self.refusal: str | None = None
        """The server's latest permission error. The request behind it only times out."""
        self._last_fault: Exception | None = None

    async def open(self, address: Address, *, name: str, wait: float = 3) -> None:
        """Keeps trying for `wait` seconds, then raises BusError."""
        try:
            tls = ssl.create_default_context(cafile=address.ca_file) if address.ca_file else None
            await _within(
                wait,
                self.connect(
                    [url.strip() for url in address.url.split(",")],
                    name=name,
                    user=address.user,
                    password=address.password,
                    user_credentials=address.credentials_file,
                    tls=tls,
                    inbox_prefix=address.inbox_prefix or "_INBOX",
                    error_cb=self._note,
                    max_reconnect_attempts=-1,
                    reconnect_time_wait=0.25,  # type: ignore[arg-type]
                    ping_interval=5,
                    max_outstanding_pings=3,
                ),
            )
        except (*PASSING_FAULTS, ValueError) as error:
            cause = str(self._last_fault or error) or "no answer"
            raise BusError(
                f"cannot connect to NATS at {address} ({cause}): start one with `jmabus up`, "
                "or check JMABUS_NATS_URL and the credentials"
            ) from error

    async def _note(self, error: Exception) -> None:
        if "permissions violation" in str(error).lower():
            self.refusal = str(error)
            log.error("NATS refused: %s", error)
        elif self.stats["in_msgs"] and str(error) != str(self._last_fault):
            log.warning("NATS: %s", str(error) or type(error).__name__)
        self._last_fault = error


async def _within(seconds: float, job: Awaitable[None]) -> None:
    """Not `asyncio.timeout`, which cancels once: nats-py's `wait_for` can swallow that on Python
    3.11, and would then go on trying for ever."""
    task = asyncio.ensure_future(job)
    try:
        await asyncio.wait([task], timeout=seconds)
    finally:
        while task.cancel():
            await asyncio.wait([task], timeout=0.05)
    if task.cancelled():
        raise TimeoutError
    task.result()
