"""dmdata.jp's API v2: the REST calls, and a socket server for each of two regions."""

import base64
import contextlib
import gzip
import hashlib
import io
import itertools
import json
import logging
import re
import secrets
import socket
import threading
import time
import zipfile
from dataclasses import dataclass, field
from datetime import UTC, datetime
from urllib.parse import parse_qs, urlsplit

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from tests.standins.server import Response, Server

KEY = "AKe.stand-in-key-0123456789"
CONTRACT = (
    "telegram.earthquake",
    "telegram.volcano",
    "telegram.weather",
    "eew.forecast",
    "eew.warning",
)
# As dmdata's list of telegrams has them. The first that matches wins.
_CODES = {
    "eew.warning": "VXSE43",
    "eew.realtime": "VXSE47",
    "eew.forecast": "VXSE4[245]",
    "telegram.earthquake": "VXSE[56].|VYSE..|VTSE..|VZSE40",
    "telegram.volcano": "VFVO..|VFSV..|VZVO40",
    "telegram.scheduled": "VPRN50|VPZU5[2-4]|VPCU51|VPCY51",
    "telegram.forecast": "VPF[DW]..|VPFG50|VP[ZC]K..|VZS[AF]..",
    "telegram.observation": "VGSK..",
    "telegram.weather": ".*",
}
# What a test finds in its log is then the receiver's alone.
_SILENT = logging.Logger("standin", logging.CRITICAL + 1)


def classification_of(code):
    return next(name for name, codes in _CODES.items() if re.fullmatch(codes, code))


@dataclass
class Socket:
    id: int
    app_name: str
    classifications: list
    test: str
    expires: float = 0
    connection: object = None
    region: str | None = None
    dead: bool = False
    """Dropped uncleanly, and still holding its slot."""
    pongs: list = field(default_factory=list)
    ping_id: str | None = None


class DmdataServer(Server):
    def __init__(self, slots=2):
        super().__init__()
        self.url = f"{self.origin}/v2"
        self.slots = slots
        self.contract = CONTRACT
        self.sockets = {}
        """The open ones, by id."""
        self.tickets = []
        self.closed_on_request = []
        self.telegrams = []
        self.bodies = {}
        self.ticket_seconds = 300
        self.ping_seconds, self.ping_timeout = 30, 120
        self.body_limit, self.body_window = 50, 300
        self.request_limit, self.request_window = 2000, 600
        """Both limits are for an address, whatever the key or the process."""
        self.page_limit = 100
        self.mute = False
        self.socket_origin = None
        self._unused = {}
        self._ids = itertools.count(1)
        self._regions = {
            name: serve(
                lambda connection, name=name: self._attend(connection, name),
                "127.0.0.1",
                0,
                subprotocols=["dmdata.v2"],
                logger=_SILENT,
            )
            for name in ("tokyo", "osaka")
        }
        self.hosts = {
            name: f"127.0.0.1:{server.socket.getsockname()[1]}"
            for name, server in self._regions.items()
        }

    def __enter__(self):
        for server in self._regions.values():
            threading.Thread(target=server.serve_forever, daemon=True).start()
        return super().__enter__()

    def __exit__(self, *_):
        self.cut()
        for server in self._regions.values():
            server.shutdown()
        super().__exit__()

    def live(self, region=None):
        with self.lock:
            sockets = list(self.sockets.values())
        return [s for s in sockets if s.connection and not s.dead and region in (None, s.region)]

    def send(self, code, xml, *, packing="gzip", test=False, form="xml", received=None, **changed):
        """Lists a telegram, and sends it on each socket that wants it. Gives its list item."""
        packed = _pack(xml, packing)
        telegram_id = hashlib.sha384(packed).hexdigest()
        now = (received or datetime.now(UTC)).isoformat()
        item = {
            "id": telegram_id,
            "classification": classification_of(code),
            "head": {"type": code, "author": "RJTD", "time": now, "test": test, "xml": True},
            "format": form,
        }
        frame = item | {
            "type": "data",
            "version": "2.0",
            "passing": [{"name": "stand-in", "time": now}],
            "compression": packing,
            "encoding": "base64" if packing else "utf-8",
            "body": base64.b64encode(packed).decode() if packing else xml.decode(),
        }
        with self.lock:
            if item["classification"].startswith("telegram."):
                item |= {"serial": len(self.telegrams), "receivedTime": now}
                item["url"] = f"{self.origin}/v1/{telegram_id}"
                self.bodies[f"/v1/{telegram_id}"] = xml
                self.telegrams.append(item)
        # A classification whose contract has ended goes silent, with no error.
        for each in self.live() if item["classification"] in self.contract else ():
            if item["classification"] in each.classifications and not (test and each.test == "no"):
                self.tell(each, frame | changed)
        return item

    def tell(self, target, message):
        if not self.mute:
            with contextlib.suppress(ConnectionClosed):
                target.connection.send(message if isinstance(message, str) else json.dumps(message))

    def error(self, code, region=None):
        for each in self.live(region):
            self._end(each, code)

    def cut(self, region=None, *, hold_slot=False):
        """Drops connections with no closing handshake."""
        for each in self.live(region):
            each.dead = hold_slot
            if not hold_slot:
                self.sockets.pop(each.id, None)
            with contextlib.suppress(OSError):
                each.connection.socket.shutdown(socket.SHUT_RDWR)

    def occupy(self, app_name):
        """Takes a slot, as a socket of another program does."""
        held = Socket(next(self._ids), app_name, [], "no")
        self.sockets[held.id] = held
        return held

    def body_requests(self):
        return [request for request in list(self.requests) if request.path.startswith("/v1/")]

    def respond(self, request):
        expected = "Basic " + base64.b64encode(f"{KEY}:".encode()).decode()
        if (given := request.headers.get("Authorization")) != expected:
            # A careless server repeats the credentials.
            return _error(401, f"not accepted: {given}")
        if _recent(self.requests, request, self.request_window) > self.request_limit:
            return _error(429, "too many requests")
        match request.method, request.path.split("/")[1:]:
            case "POST", ["v2", "socket"]:
                return self._ticket(json.loads(request.body))
            case "GET", ["v2", "socket"]:
                sockets = list(self.sockets.values())
                return _ok(
                    items=[{"id": s.id, "appName": s.app_name, "status": "open"} for s in sockets]
                )
            case "DELETE", ["v2", "socket", number] if int(number) in self.sockets:
                self.closed_on_request.append(int(number))
                self._end(self.sockets[int(number)], 4808)
                return Response(204)
            case "GET", ["v2", "telegram"]:
                return self._list(request.query)
            case "GET", ["v1", _] if request.path in self.bodies:
                if _recent(self.body_requests(), request, self.body_window) > self.body_limit:
                    return Response(429, b"Too Many Requests")
                return Response(200, self.bodies[request.path])
        return _error(404, "not found")

    def _ticket(self, asked):
        if not asked.get("classifications") or len(asked.get("appName", "").encode()) > 24:
            return _error(400, "bad input")
        if not set(asked["classifications"]) <= set(self.contract):
            return _error(402, "no contract")
        if len(self.sockets) >= self.slots:
            return _error(409, "connections full")
        ticket = "Tik." + secrets.token_hex(16)
        waiting = Socket(
            next(self._ids), asked.get("appName"), asked["classifications"], asked.get("test", "no")
        )
        waiting.expires = time.monotonic() + self.ticket_seconds
        self._unused[ticket] = waiting
        self.tickets.append(ticket)
        origin = self.socket_origin or f"ws://{self.hosts['tokyo']}"
        url = f"{origin}/v2/websocket?ticket={ticket}"
        endpoint = {"id": waiting.id, "url": url, "protocol": ["dmdata.v2"], "expiration": 300}
        return _ok(ticket=ticket, websocket=endpoint, classifications=waiting.classifications)

    def _list(self, query):
        direction, _, serial = query.get("cursorToken", f"older.{2**31}").partition(".")
        if direction not in ("older", "newer") or int(query.get("limit", 20)) > 100:
            return _error(400, "bad input")
        items = [
            item
            for item in reversed(self.telegrams)
            if item["classification"] in query.get("classification", item["classification"])
            and (query.get("test") == "including" or not item["head"]["test"])
            and (item["serial"] < int(serial)) == (direction == "older")
        ]
        page = items[: min(int(query.get("limit", 20)), self.page_limit)]
        more = {"nextToken": f"older.{page[-1]['serial']}"} if len(page) < len(items) else {}
        newer = f"newer.{len(self.telegrams)}"
        return _ok(items=page, nextPooling=newer, nextPoolingInterval=1500, **more)

    def _attend(self, connection, region):
        ticket = parse_qs(urlsplit(connection.request.path).query).get("ticket", [""])[0]
        with self.lock:
            own = self._unused.pop(ticket, None) or Socket(0, "", [], "no")
            own.connection, own.region = connection, region
            if time.monotonic() > own.expires:
                return self._end(own, 4404 if ticket else 4400, f"bad ticket {ticket}")
            if len(self.sockets) >= self.slots:
                return self._end(own, 4409)
            self.sockets[own.id] = own
            start = {"type": "start", "socketId": own.id, "classifications": own.classifications}
            self.tell(own, start | {"test": own.test, "appName": own.app_name, "types": None})
        try:
            self._converse(own)
        except ConnectionClosed as closed:
            own.dead = closed.rcvd is None
        if not own.dead:
            self.sockets.pop(own.id, None)
        return None

    def _converse(self, own):
        pinged = time.monotonic()
        while True:
            waited = time.monotonic() - pinged
            if own.ping_id and waited > self.ping_timeout:
                self._end(own, 4891)
            elif not own.ping_id and waited > self.ping_seconds:
                own.ping_id, pinged = secrets.token_hex(4), time.monotonic()
                self.tell(own, {"type": "ping", "pingId": own.ping_id})
            try:
                text = own.connection.recv(0.05)
            except TimeoutError:
                continue
            message = json.loads(text) if isinstance(text, str) else {}
            if message.get("type") == "ping":
                self.tell(own, {"type": "pong", "pingId": message.get("pingId")})
            elif message.get("type") != "pong":
                self._end(own, 4641)
            elif message.get("pingId") != own.ping_id:
                self._end(own, 4640)
            else:
                own.pongs.append(own.ping_id)
                own.ping_id = None

    def _end(self, target, code, text="the socket ends"):
        self.sockets.pop(target.id, None)
        if target.connection:
            self.tell(target, {"type": "error", "error": text, "code": code, "close": True})
            threading.Thread(target=target.connection.close, daemon=True).start()


def _recent(requests, last, seconds):
    return sum(r.address == last.address and r.at > last.at - seconds for r in requests)


def _pack(xml, packing):
    if packing != "zip":
        return gzip.compress(xml, 1, mtime=0) if packing else xml
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("telegram.xml", xml)
    return packed.getvalue()


def _reply(code, **fields):
    common = {"responseId": secrets.token_hex(8), "responseTime": datetime.now(UTC).isoformat()}
    return Response(code, json.dumps(common | fields).encode())


def _ok(**fields):
    return _reply(200, status="ok", **fields)


def _error(code, message):
    return _reply(code, status="error", error={"message": message, "code": code})
