"""One try at one endpoint. No result quotes its URL, or what it answered."""

import asyncio
import base64
import contextlib
import ipaddress
import socket
import ssl
import time
import urllib.request
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from functools import cache
from importlib.metadata import version
from typing import Literal

import httpx

from jma_notifier.signing import signed_headers
from jma_notifier.webhook import Webhook

Outcome = Literal["delivered", "refused", "throttled", "rejected", "failed", "timeout", "gone"]

_LONGEST_REPLY = 2**16
_REPLY_SECONDS = 1
_LONGEST_RETRY_AFTER = 3600
_LIMITS = httpx.Limits(max_connections=None, max_keepalive_connections=4, keepalive_expiry=50)
_HEADERS = {
    "content-type": "application/json",
    "user-agent": f"jmabus/{version('jmabus')}",
    "accept-encoding": "identity",
}


@dataclass(frozen=True, slots=True)
class Reply:
    outcome: Outcome
    detail: str
    status: int | None = None
    retry_after: float = 0

    @property
    def is_success(self) -> bool:
        return self.outcome == "delivered"

    @property
    def may_have_read(self) -> bool:
        """A gateway's 504 or a lost answer says nothing of what lies behind it."""
        return self.outcome in ("delivered", "failed", "timeout")


class Endpoint:
    """It has connections of its own, so that none waits for another endpoint's."""

    def __init__(self, webhook: Webhook, timeout: float) -> None:
        url = webhook.url
        self._secrets = webhook.secrets
        self._timeout = timeout
        self._url = url.copy_with(userinfo=b"") if url.userinfo else url
        self._headers = dict(_HEADERS)
        if url.userinfo:
            login = base64.b64encode(f"{url.username}:{url.password}".encode()).decode()
            self._headers["authorization"] = f"Basic {login}"
        # A bare transport follows no redirect, keeps no cookie and logs no URL.
        self._transport = httpx.AsyncHTTPTransport(
            verify=_trusted(), limits=_LIMITS, proxy=proxy_for(url)
        )

    async def aclose(self) -> None:
        await self._transport.aclose()

    async def post(self, id: str, body: bytes, traceparent: str | None = None) -> Reply:
        headers = self._headers | signed_headers(self._secrets, id, int(time.time()), body)
        if traceparent:
            headers["traceparent"] = traceparent
        # Sooner than the whole, since a try that never connected is known not to have been read.
        limits = {"timeout": {"connect": self._timeout / 2}}
        request = httpx.Request("POST", self._url, headers=headers, content=body, extensions=limits)
        try:
            async with asyncio.timeout(self._timeout):
                response = await self._transport.handle_async_request(request)
        except TimeoutError:
            return Reply("timeout", f"no answer in {self._timeout:g} s")
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            return Reply("refused", f"cannot connect: {_cause(error)}")
        except (httpx.TransportError, OSError) as error:
            return Reply("failed", f"no whole answer: {_cause(error)}")
        await _discard(response)
        return _reply(response)


def proxy_for(url: httpx.URL) -> str | None:
    """From HTTPS_PROXY and the like. A proxy's loopback is not this machine's."""
    with contextlib.suppress(ValueError):
        if url.host == "localhost" or ipaddress.ip_address(url.host).is_loopback:
            return None
    proxies = urllib.request.getproxies()
    proxy = proxies.get(url.scheme) or proxies.get("all")
    if not proxy or urllib.request.proxy_bypass(url.netloc.decode()):
        return None
    return proxy if "://" in proxy else f"http://{proxy}"


@cache
def _trusted() -> ssl.SSLContext:
    return httpx.create_ssl_context()


async def _discard(response: httpx.Response) -> None:
    """The status has decided. A short body is read only so that the connection can be kept."""
    with contextlib.suppress(TimeoutError, httpx.TransportError, OSError):
        async with contextlib.aclosing(response), asyncio.timeout(_REPLY_SECONDS):
            async for _ in response.aiter_raw():
                if response.num_bytes_downloaded > _LONGEST_REPLY:
                    break


def _reply(response: httpx.Response) -> Reply:
    status = response.status_code
    named: dict[int, Outcome] = {410: "gone", 429: "throttled"}
    by_class: dict[int, Outcome] = {2: "delivered", 3: "rejected", 4: "rejected"}
    outcome = named.get(status) or by_class.get(status // 100, "failed")
    note = ", and no redirect is followed" if status // 100 == 3 else ""
    wait = 0 if outcome == "delivered" else _seconds(response.headers.get("retry-after", ""))
    return Reply(outcome, f"it answered {status}{note}", status, min(wait, _LONGEST_RETRY_AFTER))


def _seconds(retry_after: str) -> float:
    with contextlib.suppress(ValueError, OverflowError):
        if retry_after.replace(".", "", 1).isdecimal():
            return float(retry_after)
        return max(0, parsedate_to_datetime(retry_after).timestamp() - time.time())
    return 0


def _cause(error: BaseException) -> str:
    """Not the error's own words, which may quote the request or the answer."""
    inner: BaseException | None = error
    while inner:
        if isinstance(inner, ssl.SSLCertVerificationError):
            return f"its certificate is not trusted ({inner.verify_message})"
        if isinstance(inner, socket.gaierror):
            return "its host is not known"
        if isinstance(inner, ConnectionRefusedError):
            return "the connection is refused"
        inner = inner.__cause__ or inner.__context__
    return type(error).__name__
