"""A loopback HTTP server that keeps a log of requests and fails when told to."""

import contextlib
import gzip
import threading
import time
from collections import Counter, defaultdict, deque
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.message import Message
from email.utils import format_datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

ERROR_PAGE = "<!DOCTYPE html>\n<html><head><title>404｜気象庁</title></head></html>".encode()


@dataclass
class Request:
    method: str
    path: str
    query: dict
    headers: Message
    body: bytes
    address: str
    at: float = field(default_factory=time.monotonic)
    status: int | None = None


@dataclass
class Response:
    status: int = 200
    body: bytes = b""
    headers: dict = field(default_factory=dict)


def cut_in_half(response):
    """A whole reply with half a document in it."""
    return Response(response.status, response.body[: len(response.body) // 2], response.headers)


def drop_midway(response):
    """The connection ends before the promised length."""
    length = {"Content-Length": len(response.body)}
    return Response(200, cut_in_half(response).body, response.headers | length)


def disconnect(_):
    return None


def answer(status, body=b"", **headers):
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    return lambda _: Response(status, body, named)


class Server:
    """A fault is a function from the right response to the one that is sent."""

    def __init__(self):
        self.requests = []
        self.bytes_to = Counter()
        """By the client's address."""
        self.broken = {}
        """Faults by path, that last until they are removed."""
        self.lock = threading.RLock()
        self.released = threading.Event()
        self._faults = defaultdict(deque)
        self._http = _Listener(("127.0.0.1", 0), _Handler)
        self._http.standin = self
        self.origin = f"http://127.0.0.1:{self._http.server_port}"

    def __enter__(self):
        threading.Thread(target=self._http.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.released.set()
        self._http.shutdown()
        self._http.server_close()

    @property
    def bytes_sent(self):
        return self.bytes_to.total()

    def respond(self, request):
        return Response(404, ERROR_PAGE)

    def clock(self):
        return datetime.now(UTC)

    def fail(self, path, *faults):
        """One for each of the next requests."""
        self._faults[path].extend(faults)

    def faults_left(self):
        return sum(map(len, self._faults.values()))

    def hang(self, response):
        """A fault: no answer until `released` is set."""
        self.released.wait()
        return response

    def asked(self, path, status=None):
        return [r for r in list(self.requests) if r.path == path and status in (None, r.status)]

    def serve(self, request):
        with self.lock:
            self.requests.append(request)
            queued = self._faults[request.path]
            fault = queued.popleft() if queued else self.broken.get(request.path)
            response = self.respond(request)
            date = format_datetime(self.clock(), usegmt=True)
        if fault:
            response = fault(response)
        elif response.status == 200 and "gzip" in request.headers.get("Accept-Encoding", ""):
            response.body = gzip.compress(response.body, 1)
            response.headers["Content-Encoding"] = "gzip"
        if response:
            request.status = response.status
            response.headers = {"Date": date} | response.headers
            with self.lock:
                self.bytes_to[request.address] += len(response.body)
        return response


class _Listener(ThreadingHTTPServer):
    request_queue_size = 64


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        self.close_connection = True
        url = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        query, address = dict(parse_qsl(url.query)), self.client_address[0]
        request = Request(self.command, url.path, query, self.headers, body, address)
        if response := self.server.standin.serve(request):
            with contextlib.suppress(ConnectionError):
                self.send_response_only(response.status)
                for name, value in {
                    "Content-Length": len(response.body),
                    **response.headers,
                }.items():
                    self.send_header(name, str(value))
                self.send_header("Connection", "close")
                self.end_headers()
                self.wfile.write(response.body)

    do_POST = do_DELETE = do_GET

    def log_message(self, *_):
        pass
