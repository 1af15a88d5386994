"""nats-py's client, with what it takes to choose a server."""

import asyncio
import contextlib
import copy
import logging
import socket
import struct
from collections.abc import Awaitable
from typing import Any

import nats.errors
from nats.aio.client import Client as Nats
from nats.aio.client import Srv
from nats.protocol.parser import Parser

PASSING_FAULTS = (nats.errors.Error, TimeoutError, OSError)
"""Errors that say nothing about the message in hand."""

_BRANCH_TRIES = 4
_BRANCH_SECONDS = 2.5
_SHUNNED_GREETINGS = 8
"""One name may lead to one server alone, which is then better than none."""
_RESET_ON_CLOSE = struct.pack("ii", 1, 0)

log = logging.getLogger("jmacore")


class ShunnedError(nats.errors.Error):
    """The address led to the very server that is to be avoided."""


class _CountingParser(Parser):
    heard = 0

    async def parse(self, data: bytes = b"") -> None:
        self.heard += len(data)
        await super().parse(data)


class Line(Nats):
    def __init__(self) -> None:
        super().__init__()
        self._ps: _CountingParser = _CountingParser(self)
        self._settings: dict[str, Any] = {}
        self._shunned: list[str] = []

    @property
    def server_id(self) -> str:
        return str(self._server_info.get("server_id", ""))

    @property
    def server_name(self) -> str:
        return str(self._server_info.get("server_name", ""))

    @property
    def is_clustered(self) -> bool:
        return bool(self._server_info.get("cluster"))

    @property
    def bytes_heard(self) -> int:
        """With those of a message that is still arriving."""
        return self._ps.heard

    @property
    def plain_subjects(self) -> dict[int, str]:
        """By subscription. Not the inboxes, nor a share of a queue."""
        inboxes = self._inbox_prefix.decode() + "."
        return {
            sid: each.subject
            for sid, each in self._subs.items()
            if not (each.queue or each.subject.startswith(inboxes))
        }

    async def dial(self, urls: list[str], seconds: float, **settings: Any) -> None:
        """Tries the servers in the order given."""
        self._settings = settings
        await _within(seconds, self.connect(urls, dont_randomize=True, **settings))

    async def ping(self) -> asyncio.Future[Any]:
        """Gives the pong, which never comes if the connection is lost first."""
        pong: asyncio.Future[Any] = asyncio.get_running_loop().create_future()
        await self._send_ping(pong)
        return pong

    async def branch(self, line: "Line") -> bool:
        """Connects `line`, with the same login, to another server. It will not reconnect."""
        others = [each for each in self._server_pool if each is not self._current_server]
        settings = self._settings | {
            "name": f"{self.options['name']}-second",
            "error_cb": _ignore,
            "allow_reconnect": False,
            "max_reconnect_attempts": 1,
        }
        # A server that does not answer is tried last the next time.
        others.sort(key=lambda each: each.last_attempt or 0)
        for server in [*others, *self._server_pool[-1:] * _BRANCH_TRIES][:_BRANCH_TRIES]:
            server.last_attempt = asyncio.get_running_loop().time()
            line._server_pool, line._shunned = [_afresh(server)], [self.server_id]
            try:
                await line.dial([], _BRANCH_SECONDS, **settings)
            except PASSING_FAULTS:
                line.drop_socket()
            else:
                return True
        return False

    async def hang_up(self) -> None:
        """Closes without waiting for a server that may never answer."""
        self._pending, self._pending_data_size = [], 0
        self.drop_socket()
        if self._flush_queue:
            with contextlib.suppress(*PASSING_FAULTS):
                await self.close()

    async def go_elsewhere(self, like: "Line | None") -> None:
        """With `like`, to any server but this one, and first to the address that it used."""
        if like and (url := like.connected_url):
            self._shunned = [self.server_id] * _SHUNNED_GREETINGS
            self._server_pool.sort(key=lambda each: each.uri.netloc != url.netloc)
        await self.force_reconnect()
        # No answer can come now, and each asker has its own way to try again.
        for answer in self._resp_map.values():
            if not answer.done():
                answer.set_exception(nats.errors.TimeoutError())

    def drop_socket(self) -> None:
        """A polite close waits for the other end. And the system would go on sending what is
        left, to arrive out of date when the network heals."""
        if writer := getattr(self._transport, "_io_writer", None):
            # uvloop raises ValueError for a socket that is closed already.
            with contextlib.suppress(OSError, AttributeError, ValueError):
                held = writer.get_extra_info("socket")
                held.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _RESET_ON_CLOSE)
            with contextlib.suppress(AttributeError):
                writer.transport.abort()

    def resume_reconnecting(self) -> None:
        """nats-py stops trying for good at an error that it does not expect, and tells nobody."""
        task = self._reconnection_task
        if task and task.done() and not (self.is_connected or self.is_closed):
            fault = None if task.cancelled() else task.exception()
            log.warning("reconnecting to NATS stopped (%r), and starts again", fault)
            self._status = self.RECONNECTING
            self._reconnection_task = asyncio.create_task(self._attempt_reconnect())

    async def _attempt_reconnect(self) -> None:
        self.drop_socket()
        await super()._attempt_reconnect()

    async def _connect_to_server(self, s: Srv) -> None:
        self.drop_socket()
        await super()._connect_to_server(s)

    async def _process_info(self, info: dict[str, Any], initial_connection: bool = False) -> None:
        if initial_connection and info.get("server_id") in self._shunned:
            self._shunned.pop()
            raise ShunnedError
        self._shunned = []
        await super()._process_info(info, initial_connection)


def _afresh(server: Srv) -> Srv:
    fresh = copy.copy(server)
    fresh.reconnects, fresh.last_attempt = 0, None
    return fresh


async def _ignore(_: Exception) -> None:
    pass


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
