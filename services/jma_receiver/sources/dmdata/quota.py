"""dmdata's limit on downloads. It is for an address, so replicas count together in the store."""

import contextlib
import secrets
import time

import msgspec

from jma_receiver.downloads import Wanted
from jma_receiver.handover import Handover
from jma_receiver.sources.dmdata.settings import DmdataSettings
from jma_receiver.urgency import Urgency
from jma_runtime.store.bucket import ConflictError

_KEY = "dmdata.downloads"
_SHARE_FOR_ALL = 0.8
"""The rest of each window's downloads are kept for tsunamis, quakes and eruptions."""


class _Download(msgspec.Struct, array_like=True):
    at: float
    item: str
    replica: str


class Quota:
    def __init__(self, handover: Handover, settings: DmdataSettings) -> None:
        self._handover = handover
        self._settings = settings
        self._replica = secrets.token_hex(4)
        self._downloads: list[_Download] = []

    def has_room(self, item: Wanted) -> bool:
        """By what was last seen in the store."""
        share = 1 if item.urgency <= Urgency.SEISMIC else _SHARE_FOR_ALL
        return len(self._within(self._settings.window_seconds)) < (
            share * self._settings.bodies_per_window
        )

    async def reserve(self, item: Wanted) -> bool:
        """False when there is no room after all, or another replica is fetching the same."""
        while True:
            with contextlib.suppress(ConflictError):
                return await self._handover.insist(lambda: self._reserve(item))

    async def _reserve(self, item: Wanted) -> bool:
        seen = self._handover.bus.seen
        stored = await seen.get(_KEY)
        with contextlib.suppress(msgspec.DecodeError):
            if stored:
                self._downloads = msgspec.json.decode(stored.data, type=list[_Download])
        mine = _Download(time.time(), item.id[:32], self._replica)
        under_way = self._within(self._settings.timeout)
        if not self.has_room(item) or any(
            each.item == mine.item and each.replica != mine.replica for each in under_way
        ):
            return False
        downloads = [*self._within(self._settings.window_seconds), mine]
        await seen.put(_KEY, msgspec.json.encode(downloads), after=stored.sequence if stored else 0)
        self._downloads = downloads
        return True

    def _within(self, seconds: float) -> list[_Download]:
        now = time.time()
        return [each for each in self._downloads if abs(now - each.at) < seconds]
