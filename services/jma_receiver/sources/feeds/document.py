"""One feed's URL, read conditionally, and the time by its server's clock."""

import asyncio
import contextlib
import time
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime

from jma_receiver.fetching import Fetcher, FetchError, Reply
from jma_receiver.sources.feeds.atom import Page, read_page


class Document:
    def __init__(self, fetcher: Fetcher, url: str) -> None:
        self.url = url
        self._fetcher = fetcher
        self._validators: dict[str, str] = {}
        self._dated: tuple[datetime, float] | None = None

    @property
    def now(self) -> datetime:
        """The feed's own times are compared with this, so that a wrong clock here does no harm."""
        if not self._dated:
            return datetime.now(UTC)
        date, read_at = self._dated
        return date + timedelta(seconds=time.monotonic() - read_at)

    async def read(self) -> Page | None:
        """None when it has not changed. Raises FetchError."""
        reply = await self._fetcher.request("GET", self.url, headers=self._validators)
        # A date that stands still, as a stuck cache's does, must not stop the clock.
        if (date := _date_of(reply)) and not (self._dated and self._dated[0] == date):
            self._dated = (date, time.monotonic())
        if reply.status == 304:
            if not self._validators:
                raise FetchError("status", "HTTP 304 to a request with no condition", 304)
            return None
        self._validators = {}
        page = await asyncio.to_thread(read_page, reply.body, self.now)
        modified, tag = reply.headers.get("last-modified"), reply.headers.get("etag")
        # A file served in the second of its making may change again within that second.
        if modified and modified.isascii() and modified != reply.headers.get("date"):
            self._validators["If-Modified-Since"] = modified
        if tag and tag.isascii():
            self._validators["If-None-Match"] = tag
        return page


def _date_of(reply: Reply) -> datetime | None:
    with contextlib.suppress(ValueError, OverflowError):
        date = parsedate_to_datetime(reply.headers.get("date", ""))
        date += timedelta(seconds=int(reply.headers.get("age", "0")))
        if 1970 < date.year < 9000:
            return date.replace(tzinfo=date.tzinfo or UTC)
    return None
