"""dmdata's REST calls. The key goes to the API's own hosts and nowhere else."""

from collections.abc import Sequence
from typing import TypeVar
from urllib.parse import quote

import httpx
import msgspec

from jma_receiver.fetching import Fetcher, FetchError
from jma_receiver.sources.dmdata import wire
from jma_receiver.sources.dmdata.settings import DmdataSettings

T = TypeVar("T")
NAMED_REGIONS = ("tokyo", "osaka")
_PAGE_SIZE = 100


class Api:
    def __init__(self, settings: DmdataSettings) -> None:
        self.fetcher = Fetcher("dmdata", settings.timeout, auth=(settings.key, ""))
        self._settings = settings
        self._base = httpx.URL(settings.url.rstrip("/") + "/")

    async def socket_url(self, app_name: str, region: str | None) -> str:
        """Holds a ticket, which is as secret as the key and good for one attempt."""
        request = {
            "classifications": self._settings.classifications,
            "test": self._tests,
            "appName": app_name,
            "formatMode": "raw",
        }
        reply = await self.fetcher.request("POST", self._base.join("socket"), json=request)
        given = _decode(reply.body, wire.Ticket).websocket.url
        if not self.is_own(given, "ws"):
            raise FetchError("refused", "the socket's URL leaves the API's own hosts")
        url = httpx.URL(given)
        if region and region not in NAMED_REGIONS:
            url = url.copy_with(netloc=region.encode())
        elif region and url.host != self._base.host:
            url = url.copy_with(host=f"ws-{region}.{self._base.host}")
        return str(url)

    async def open_sockets(self) -> list[wire.OpenSocket]:
        url = self._base.join("socket").copy_with(params={"status": "open", "limit": _PAGE_SIZE})
        return _decode((await self.fetcher.request("GET", url)).body, wire.OpenSockets).items

    async def close_socket(self, socket_id: str | int) -> None:
        url = self._base.join(f"socket/{quote(str(socket_id), safe='')}")
        try:
            await self.fetcher.request("DELETE", url)
        except FetchError as error:
            if error.status != 404:
                raise

    async def telegrams(self, classifications: Sequence[str], token: str | None) -> wire.Listing:
        """One page, newest first."""
        query = {
            "classification": ",".join(classifications),
            "test": self._tests,
            "limit": str(_PAGE_SIZE),
            **({"cursorToken": token} if token else {}),
        }
        url = self._base.join("telegram").copy_with(params=query)
        return _decode((await self.fetcher.request("GET", url)).body, wire.Listing)

    def is_own(self, link: str, scheme: str = "http") -> bool:
        """On the API's host or one under it, and no less encrypted than the API."""
        try:
            url = httpx.URL(link)
            own = url.host == self._base.host or url.host.endswith(f".{self._base.host}")
        except (httpx.InvalidURL, ValueError):
            return False
        schemes = (scheme + "s",) if self._base.scheme == "https" else (scheme, scheme + "s")
        return own and url.scheme in schemes and not url.userinfo and (url.port or 0) < 2**16

    @property
    def _tests(self) -> str:
        return "including" if self._settings.tests else "no"


def _decode(body: bytes, shape: type[T]) -> T:
    try:
        return msgspec.json.decode(body, type=shape)
    except (ValueError, RecursionError):
        raise FetchError("unreadable", "the reply is not the JSON that was expected") from None
