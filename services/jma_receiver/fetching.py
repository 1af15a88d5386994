"""HTTP requests that are bounded in time and size, and follow no redirect."""

import asyncio
import contextlib
import ssl
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from functools import cache
from importlib.metadata import version

import httpx
from prometheus_client import Counter

from jma_receiver.incidents import Kind
from jmacore.errors import JmaError, LimitExceededError, NotATelegramError
from jmacore.packing import check_size, gunzip

USER_AGENT = f"jmabus/{version('jmabus')}"
_LONGEST_RETRY_AFTER = 900.0
_WHOLE_BODY_TIMEOUTS = 6

DOWNLOADED = Counter("jmabus_source_downloaded_bytes", "Bytes fetched over HTTP.", ["source"])


class FetchError(JmaError):
    """Its text is ours alone: a server's or a library's could repeat a credential."""

    def __init__(self, kind: Kind, text: str, status: int = 0, retry_after: float = 0) -> None:
        super().__init__(text)
        self.kind: Kind = kind
        self.status = status
        self.retry_after = retry_after


@dataclass(frozen=True, slots=True)
class Reply:
    status: int
    headers: httpx.Headers
    body: bytes


class Fetcher:
    def __init__(
        self,
        source: str,
        timeout: float,
        *,
        auth: tuple[str, str] | None = None,
        on_bytes: Callable[[int], None] = lambda _: None,
    ) -> None:
        self._timeout = timeout
        self._on_bytes = on_bytes
        self._downloaded = DOWNLOADED.labels(source)
        self._client = httpx.AsyncClient(
            auth=auth,
            timeout=timeout,
            verify=_trust(),
            headers={"User-Agent": USER_AGENT, "Accept-Encoding": "gzip"},
        )

    async def aclose(self) -> None:
        await self._client.aclose()

    async def request(
        self,
        method: str,
        url: str | httpx.URL,
        *,
        headers: Mapping[str, str] | None = None,
        json: object = None,
    ) -> Reply:
        """A 2xx or 304 reply, whole. Raises FetchError for anything else."""
        try:
            async with (
                asyncio.timeout(self._timeout * _WHOLE_BODY_TIMEOUTS),
                self._client.stream(method, url, headers=headers, json=json) as response,
            ):
                body = await self._read(response)
            _check_status(response)
            if body and response.headers.get("content-encoding", "").lower() == "gzip":
                body = await asyncio.to_thread(gunzip, body, len(body))
        except (TimeoutError, httpx.TimeoutException):
            raise FetchError("connection", "no answer in time") from None
        except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
            raise FetchError("connection", f"the connection failed ({name_of(error)})") from None
        except NotATelegramError as error:
            kind: Kind = "refused" if isinstance(error, LimitExceededError) else "unreadable"
            raise FetchError(kind, str(error)) from None
        return Reply(response.status_code, response.headers, body)

    async def _read(self, response: httpx.Response) -> bytes:
        """Raw, since httpx would unpack without a bound."""
        length = response.headers.get("content-length", "")
        check_size(int(length) if length.isdecimal() else 0)
        body = bytearray()
        async for chunk in response.aiter_raw():
            self._downloaded.inc(len(chunk))
            self._on_bytes(len(chunk))
            body += chunk
            check_size(len(body))
        return bytes(body)


def name_of(error: BaseException) -> str:
    """The class of the error's root, which tells a bad certificate from a closed port."""
    for _ in range(10):
        error = error.__cause__ or error.__context__ or error
        if isinstance(error, OSError) and type(error) is not OSError:
            break
    return type(error).__name__


def check_base_url(text: str) -> None:
    """Raises ValueError, without repeating a URL that may hold a password."""
    try:
        url = httpx.URL(text)
    except httpx.InvalidURL:
        raise ValueError("it is not a URL") from None
    if url.scheme not in ("http", "https") or not url.host or (url.port or 0) > 65535:
        raise ValueError("it must be an http:// or https:// URL")
    if url.userinfo or url.query or url.fragment:
        raise ValueError("it must hold no user, password or query")


@cache
def _trust() -> ssl.SSLContext:
    return httpx.create_ssl_context()


def _check_status(response: httpx.Response) -> None:
    status = response.status_code
    if response.is_success or status == 304:
        return
    if response.is_redirect:
        raise FetchError("refused", f"HTTP {status}, and redirects are not followed", status)
    kind: Kind = "throttled" if status in (403, 429) else "status"
    raise FetchError(kind, f"HTTP {status}", status, _retry_after(response.headers))


def _retry_after(headers: httpx.Headers) -> float:
    text = headers.get("retry-after", "")
    with contextlib.suppress(ValueError, OverflowError):
        if text.isdecimal():
            return min(float(text), _LONGEST_RETRY_AFTER)
        return min(parsedate_to_datetime(text).timestamp() - time.time(), _LONGEST_RETRY_AFTER)
    return 0
