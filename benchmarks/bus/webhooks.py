"""From a raw publish to a webhook's POST, and one tsunami warning to a thousand webhooks."""

import asyncio
import itertools
import time
from collections.abc import AsyncIterator
from datetime import UTC, datetime

from nats.aio.msg import Msg

from benchmarks.bus.rig import URGENT, Rig, percentile_ms, rig
from benchmarks.figures import Figure
from jmacore import subjects
from jmacore.places import PLACES
from tests.notifier.endpoints import HANG, Listener, Request, write_webhooks
from tests.support import seismic
from tests.support.waiting import until

_ROUNDS, _WARM_UP = 300, 20
_REST_SECONDS = 0.03
_HEARING, _HANGING = 1000, 100
_COAST, _TOWN = "210", "0320200"


class _Timed(Listener):
    """Notes when each path first hears of an alert. One process plays all the endpoints, and its
    own time to read them is in the figures."""

    def __init__(self) -> None:
        super().__init__()
        self.heard: dict[str, float] = {}
        self.stirred = asyncio.Event()

    def take(self, request: Request) -> None:
        if request.body.startswith(b'{"type":"alert.'):
            self.heard.setdefault(request.path, request.at)
            self.stirred.set()


async def run() -> AsyncIterator[Figure]:
    change, post = await _one_webhook()
    for percent in (50, 99):
        value, floor = (percentile_ms(each, percent) for each in (post, change))
        most = 1.5 if percent == 50 else None
        yield Figure(f"VTSE41 to POST, against to change, p{percent}", value, "ms", floor, most)
    times = await _many_webhooks()
    yield Figure(f"webhooks told, while {_HANGING} hang", len(times), "", _HEARING, at_least=1)
    for percent in (50, 99):
        name = f"a national VTSE41 to {_HEARING:,} webhooks, p{percent}"
        yield Figure(name, percentile_ms(times, percent), "ms")


async def _one_webhook() -> tuple[list[float], list[float]]:
    """The same telegrams give both times, so that both meet the same noise."""
    changes: asyncio.Queue[float] = asyncio.Queue()

    async def hear(_: Msg) -> None:
        changes.put_nowait(time.perf_counter())

    async with rig() as bench, _Timed() as listener:
        file = write_webhooks(bench.folder, {"one": listener.url}, places=[_TOWN])
        await bench.start("lanes", *URGENT)
        await bench.start("notifier", "--webhooks", file)
        await bench.bus.nats.subscribe(subjects.change("tsunami", _COAST), cb=hear)
        to_change, to_post = [], []
        classes = itertools.cycle(("warning", "major-warning"))
        for class_ in itertools.islice(classes, _WARM_UP + _ROUNDS):
            listener.heard.clear()
            listener.stirred.clear()
            started = await _warn(bench, {_COAST: class_})
            await asyncio.wait_for(listener.stirred.wait(), 30)
            to_post.append(min(listener.heard.values()) - started)
            to_change.append(await changes.get() - started)
            await asyncio.sleep(_REST_SECONDS)
    return to_change[_WARM_UP:], to_post[_WARM_UP:]


async def _many_webhooks() -> list[float]:
    """Each webhook has a town of its own on the coast, as far as the towns go round."""
    shore = [place for place in PLACES.values() if place.coasts]
    coasts = {coast: "warning" for place in shore for coast in place.coasts}
    async with rig() as bench, _Timed() as hearing, Listener(HANG) as hanging:
        urls = [hanging.url] * _HANGING + [hearing.url] * _HEARING
        tables = [
            write_webhooks(
                bench.folder, {f"site-{n}": f"{url}/{n}"}, places=[town.code]
            ).read_text()
            for n, (url, town) in enumerate(zip(urls, itertools.cycle(shore)))
        ]
        (file := bench.folder / "all.toml").write_text("\n".join(tables))
        await bench.start("lanes", *URGENT)
        await bench.start("notifier", "--webhooks", file)
        started = await _warn(bench, coasts)
        await until(lambda: len(hearing.heard) == _HEARING, "every webhook to be told", 120)
    return [at - started for at in hearing.heard.values()]


async def _warn(bench: Rig, coasts: dict[str, str]) -> float:
    now = datetime.now(UTC).isoformat()
    xml = seismic.tsunami_warning(coasts, sent=now, reported=now)
    started = time.perf_counter()
    await bench.bus.js.publish(subjects.raw("VTSE41"), xml)
    return started
