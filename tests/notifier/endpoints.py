"""Endpoints on loopback that answer as they are told, and keep what they read."""

import asyncio
import base64
import json
import time
from dataclasses import dataclass

import httpx
from standardwebhooks import Webhook as Verifier

from jma_notifier.webhook import Webhook
from jmacore.alerts import AlertSelection
from tests.support.waiting import free_port, until

KEY = b"a secret of thirty-two bytes, no"
SECRET = "whsec_" + base64.b64encode(KEY).decode()
PATH = "/services/T000/a-private-path"
HANG = "hang"


@dataclass
class Request:
    path: str
    headers: dict
    body: bytes
    at: float
    answer: object = None

    @property
    def id(self):
        return self.headers["webhook-id"]

    @property
    def message(self):
        """Raises unless the signature holds."""
        return Verifier(SECRET).verify(self.body, self.headers)

    @property
    def text(self):
        return json.loads(self.body)["text"]


class Listener:
    """`answer` is a status, a status with headers, HANG, or a function of the request that gives
    one. Until it is started, and after it is stopped, it refuses connections."""

    def __init__(self, answer=200):
        self.answer = answer
        self.requests = []
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}{PATH}"
        self._server = None
        self._talks = set()

    async def __aenter__(self):
        await self.start()
        return self

    async def __aexit__(self, *_):
        await self.stop()

    async def start(self):
        self._server = await asyncio.start_server(self._talk, "127.0.0.1", self.port, backlog=4096)

    async def stop(self):
        if self._server:
            self._server.close()
        for talk in self._talks:
            talk.cancel()
        await asyncio.gather(*self._talks, return_exceptions=True)

    def webhook(self, name="sites", places=(), *, format="json", lang="ja", **filters):
        selection = AlertSelection.of(places, **filters)
        url = httpx.URL(self.url)
        return Webhook(
            name=name, url=url, secrets=(KEY,), selection=selection, format=format, lang=lang
        )

    @property
    def read(self):
        """The messages that it took in, each once. One on which it hung was read too."""
        taken = {each.id: each for each in self.requests if each.answer in (200, HANG)}
        return [each.message for each in taken.values()]

    @property
    def news(self):
        alerts = (each for each in self.read if each["type"].startswith("alert."))
        return [(each["type"], each["data"]["alert"]["id"]) for each in alerts]

    @property
    def statuses(self):
        return [each["type"] for each in self.read if each["type"].startswith("status.")]

    @property
    def in_force(self):
        """What a reader that goes by the messages alone believes: each alert's severity."""
        known = {}
        for data in (each["data"] for each in self.read if each["type"].startswith("alert.")):
            known[data["alert"]["id"]] = None if data["ended"] else data["alert"]["severity"]
        return {id: severity for id, severity in known.items() if severity}

    async def knows(self, alerts):
        try:
            await until(lambda: self.in_force == alerts)
        except AssertionError:
            raise AssertionError(f"{self.in_force} is not {alerts}, after {self.news}") from None

    async def has_had(self, count):
        await until(lambda: len(self.requests) >= count, f"{count} requests")

    def take(self, request):
        self.requests.append(request)

    async def _talk(self, reader, writer):
        self._talks.add(asyncio.current_task())
        try:
            while True:
                request = await _read_request(reader)
                answer = self.answer(request) if callable(self.answer) else self.answer
                status, headers = answer if isinstance(answer, tuple) else (answer, {})
                request.answer = status
                self.take(request)
                if status == HANG:
                    await reader.read()
                    return
                lines = (f"{k}: {v}\r\n" for k, v in ({"content-length": 0} | headers).items())
                writer.write(f"HTTP/1.1 {status} X\r\n{''.join(lines)}\r\n".encode())
        except (asyncio.IncompleteReadError, ConnectionError, asyncio.CancelledError):
            pass
        finally:
            writer.close()
            self._talks.discard(asyncio.current_task())


def write_webhooks(folder, urls, **settings):
    """A file with a webhook for each of `urls`, which is by name, and its secret beside it."""
    (folder / "secret").write_text(SECRET + "\n")
    tables = (
        {"name": name, "url": url, "secret_file": "secret", **settings}
        for name, url in urls.items()
    )
    lines = (
        "[[webhook]]\n" + "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items())
        for table in tables
    )
    (file := folder / "webhooks.toml").write_text("\n".join(lines))
    return file


async def _read_request(reader):
    first, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
    headers = {name.lower(): value for name, value in (line.split(": ", 1) for line in lines)}
    body = await reader.readexactly(int(headers["content-length"]))
    return Request(first.split()[1], headers, body, time.perf_counter())
