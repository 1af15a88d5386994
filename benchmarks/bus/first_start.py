"""From a first `jmabus up` on a week of feeds to fresh tsunami and warning views."""

import asyncio
import itertools
import re
import tempfile
import time
from collections.abc import AsyncIterator
from datetime import timedelta
from pathlib import Path

import httpx

from benchmarks.bus.distinct import redate
from benchmarks.bus.mix import real_samples
from benchmarks.figures import Figure, UnavailableError
from jmacore.jst import JST
from tests.sources.week import WEEK, week_from
from tests.standins.feeds import Entry, FeedServer
from tests.standins.server import Request, Response
from tests.support.processes import Up

_PATIENCE_SECONDS = 1200
_LOOK_SECONDS = 0.25
# `eqvol` has a queue and a pace of its own, and the other three feeds share theirs.
_FEEDS_OF = {"tsunami": ("eqvol",), "warnings": ("extra", "regular", "other")}


class _Week(FeedServer):
    """Each file is one of JMA's samples of its code, dated as its entry when it is asked for."""

    def __init__(self) -> None:
        super().__init__(ago=WEEK + timedelta(minutes=2))
        self.listed: dict[str, tuple[Entry, bytes]] = {}
        listings = week_from(self.now)
        family = {each.code: re.sub(r"VXKO\d\d", "VXKO", each.code) for each in listings}
        samples = {name: itertools.cycle(real_samples(name)) for name in set(family.values())}
        for each in listings:
            self.now = max(self.now, each.at)
            entry = self.publish(each.feed, each.code, None, area=each.area)
            self.listed[entry.path] = entry, next(samples[family[each.code]])
        self.rebuild_long()

    def respond(self, request: Request) -> Response:
        if request.path not in self.listed:
            response: Response = super().respond(request)
            return response
        entry, xml = self.listed[request.path]
        quake = f"{entry.updated.astimezone(JST):%Y%m%d%H%M%S}" if entry.feed == "eqvol" else None
        return Response(200, redate(xml, entry.updated, quake), {"Content-Type": "application/xml"})

    def fetched_at(self, feeds: tuple[str, ...]) -> list[float]:
        asked = (each for each in list(self.requests) if each.path in self.listed)
        return [each.at for each in asked if self.listed[each.path][0].feed in feeds]


async def run() -> AsyncIterator[Figure]:
    with _Week() as jma, tempfile.TemporaryDirectory() as folder:
        up = Up(Path(folder), "--feed-url", jma.url, env={"JMABUS_PUSH_TOKEN": ""})
        started = time.monotonic()
        with up:
            yield Figure("jmabus up is ready", time.monotonic() - started, "s")
            for view, feeds in _FEEDS_OF.items():
                await _until_fresh(f"{up.url}/v1/{view}")
                seconds, times = time.monotonic() - started, jma.fetched_at(feeds)
                count = sum(entry.feed in feeds for entry in jma.entries)
                whole = count * (times[-1] - times[0]) / (len(times) - 1)
                yield Figure(f"{view} fresh, against downloading the week", seconds, "s", whole)
                yield Figure("  files fetched by then, against the week's", len(times), "", count)


async def _until_fresh(url: str) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    async with httpx.AsyncClient(trust_env=False, verify=False, timeout=30) as client:
        while time.monotonic() < deadline:
            answer = await client.get(url)
            if answer.is_success and not answer.json()["stale"]:
                return
            await asyncio.sleep(_LOOK_SECONDS)
    raise UnavailableError(f"{url} was still stale after {_PATIENCE_SECONDS} s")
