"""One socket, kept open. It never waits for NATS, so pings are answered whatever happens there."""

import asyncio
import itertools
import logging
import time
from collections.abc import Callable
from datetime import UTC, datetime
from typing import NoReturn

import msgspec
from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import ConnectionClosed, InvalidStatus, WebSocketException
from websockets.typing import Subprotocol

from jma_receiver.fetching import USER_AGENT, FetchError, name_of
from jma_receiver.incidents import Incidents
from jma_receiver.sources.dmdata.api import Api
from jma_receiver.sources.dmdata.ownership import Owner
from jma_receiver.sources.dmdata.settings import DmdataSettings
from jma_receiver.sources.dmdata.wire import Frame
from jma_runtime.backoff import backoff
from jmacore.packing import MAX_BYTES

_REFUSALS = {
    401: "the key is not accepted",
    402: "a classification is not in the contract: set --dmdata-classification",
    403: "the key lacks a scope, or this address is not allowed",
    4807: "the contract has ended",
}
_FULL = (409, 4409)
_MEANINGS = {
    **dict.fromkeys(_FULL, "all of the contract's sockets are in use"),
    4404: "the ticket is not accepted",
    4503: "the server is restarting",
    4808: "the socket was closed on request",
    4891: "a ping was not answered in time",
}
_LONGEST_RETRY_FACTOR = 30
_STEADY_RETRY_FACTOR = 10
_decode_frame = msgspec.json.Decoder(Frame).decode

log = logging.getLogger(__name__)
# The library logs the request line, with the ticket, at debug level.
_SILENT = logging.Logger("jmabus.dmdata.socket", logging.CRITICAL + 1)


class _ConnectWithoutRedirects(connect):
    def process_redirect(self, exc: Exception) -> Exception:
        return exc


class Link:
    def __init__(
        self,
        settings: DmdataSettings,
        number: int,
        api: Api,
        incidents: Incidents,
        *,
        on_start: Callable[["Link"], None],
        on_data: Callable[[Frame], None],
        on_garbage: Callable[[], None],
    ) -> None:
        self.classifications: list[str] = []
        """What the server has granted; empty while there is no socket."""
        self.opened_at: datetime | None = None
        self.heard_at: datetime | None = None
        self._settings = settings
        self._region = settings.regions[number] if settings.regions else None
        self._owner = Owner(settings.name, number)
        self._api = api
        self._incidents = incidents
        self._on_start, self._on_data, self._on_garbage = on_start, on_data, on_garbage
        self._cause = "not connected yet"
        self._heard = 0.0
        self._started: float | None = None

    @property
    def name(self) -> str:
        return self._owner.app_name

    @property
    def is_alive(self) -> bool:
        silence = time.monotonic() - self._heard
        return bool(self.classifications) and silence < self._settings.silence_seconds / 3

    @property
    def fault(self) -> str | None:
        if self.is_alive:
            return None
        return self._label("the server is silent" if self.classifications else self._cause)

    async def keep_open(self) -> None:
        first, failures, refusals = self._settings.retry_seconds, 0, 0
        while True:
            self._started = None
            try:
                await self._open_and_listen()
            except FetchError as error:
                meaning = _REFUSALS.get(error.status) or _MEANINGS.get(error.status)
                self._cause = f"{error} ({meaning})" if meaning else str(error)
                self._incidents.error(error.kind, self._label(self._cause))
                refusals = 0 if self._started else refusals
                lasted = time.monotonic() - (self._started or time.monotonic())
                failures = 1 if lasted > _STEADY_RETRY_FACTOR * first else failures + 1
                if error.status in _FULL and await self._close_stale_sockets():
                    failures = 1
                wait = backoff(failures, first / 2, _LONGEST_RETRY_FACTOR * first)
                if error.status in _REFUSALS:
                    refusals += 1
                    wait = self._settings.wait_after_refusal(refusals)
                    log.error("dmdata: %s; next try in %.0f s", self._label(self._cause), wait)
                await asyncio.sleep(max(wait, error.retry_after))

    def _label(self, text: str) -> str:
        return f"socket {self._region}: {text}" if self._region else f"socket: {text}"

    async def _open_and_listen(self) -> NoReturn:
        url = await self._api.socket_url(self._owner.app_name, self._region)
        try:
            async with _ConnectWithoutRedirects(
                url,
                subprotocols=[Subprotocol("dmdata.v2")],
                user_agent_header=USER_AGENT,
                open_timeout=self._settings.timeout,
                close_timeout=1,
                max_size=2 * MAX_BYTES,
                logger=_SILENT,
            ) as socket:
                try:
                    await self._listen(socket)
                finally:
                    self.classifications = []
        except TimeoutError:
            raise FetchError("connection", "no answer in time") from None
        except ConnectionClosed as error:
            code = error.rcvd.code if error.rcvd else 1006
            raise FetchError("connection", f"closed with {code}", code) from None
        except InvalidStatus as error:
            status = error.response.status_code
            text = f"the handshake got HTTP {status}"
            raise FetchError("status", text, status if status in _FULL else 0) from None
        except (WebSocketException, OSError, ValueError, ImportError) as error:
            raise FetchError("connection", f"the connection failed ({name_of(error)})") from None

    async def _listen(self, socket: ClientConnection) -> NoReturn:
        silence, pings = self._settings.silence_seconds, itertools.count(1)
        self._heard = time.monotonic()
        while True:
            try:
                async with asyncio.timeout(silence / 8):
                    message = await socket.recv(decode=False)
            except TimeoutError:
                if not self.classifications or time.monotonic() - self._heard > silence:
                    raise
                await _send(socket, "ping", f"jmabus-{next(pings)}")
                continue
            self._heard = time.monotonic()
            try:
                frame = _decode_frame(message)
            except (ValueError, RecursionError):
                self._on_garbage()
            else:
                await self._handle(socket, frame)
            if self.classifications:
                self.heard_at = datetime.now(UTC)

    async def _handle(self, socket: ClientConnection, frame: Frame) -> None:
        match frame.type:
            case "data":
                self._on_data(frame)
            case "ping":
                await _send(socket, "pong", frame.ping_id)
            case "start":
                self.classifications = frame.classifications or [*self._settings.classifications]
                self._started, self.opened_at = time.monotonic(), datetime.now(UTC)
                log.info("dmdata: %s", self._label(f"open as {self._owner.app_name}"))
                self._on_start(self)
            case "error" if frame.close or frame.code in _REFUSALS:
                raise FetchError("status", f"error {frame.code}", frame.code or 0)
            case "error":
                self._incidents.error("status", self._label(f"error {frame.code}"))

    async def _close_stale_sockets(self) -> bool:
        try:
            sockets = await self._api.open_sockets()
            stale = [each.id for each in sockets if self._owner.left_behind(each.app_name)]
            for socket_id in stale:
                await self._api.close_socket(socket_id)
                log.info("dmdata: closed a stale socket of this receiver")
        except FetchError as error:
            self._incidents.error(error.kind, self._label(f"closing stale sockets: {error}"))
            return False
        return bool(stale)


async def _send(socket: ClientConnection, kind: str, ping_id: str | int | None) -> None:
    await socket.send(msgspec.json.encode({"type": kind, "pingId": ping_id}), text=True)
