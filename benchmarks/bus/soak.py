"""Each service's memory at rest and over 50,000 telegrams, and the cost of stored history."""

import asyncio
import itertools
import random
import time
from collections.abc import AsyncIterator, Iterator
from datetime import UTC, datetime, timedelta

from benchmarks.bus.pushing import push_all
from benchmarks.bus.rig import Rig, resident_mb, rig
from benchmarks.figures import Figure
from jmacore.jst import JST
from tests.support import seismic
from tests.support.processes import jmabus
from tests.support.warnings import warning_telegram

_STAGES = (5_000, 25_000, 50_000)
_MOST_MB = 150


def small_telegrams() -> Iterator[bytes]:
    """One every 15 minutes, so that 50,000 run well past the horizon after which state is dropped.

    Eight in ten are weather warnings, and the others quakes and early warnings with new ids.
    """
    chance, start = random.Random(0), datetime(2020, 1, 1, tzinfo=UTC)
    for number in itertools.count():
        sent = start + timedelta(minutes=15 * number)
        if number % 10 < 8:
            areas = {code: [chance.choice(["10", "03"])] for code in ("1310100", "1310200")}
            yield warning_telegram("VPWW53", areas, sent=sent.isoformat())
        else:
            build = seismic.quake_report if number % 10 == 8 else seismic.early_warning
            quake = seismic.earthquake(origin=sent.astimezone(JST).isoformat())
            yield build(
                {"220": "4"}, quake=quake, sent=sent.isoformat(), event_id=f"{sent:%Y%m%d%H%M%S}"
            )


async def run() -> AsyncIterator[Figure]:
    async with rig(telegram_clock=True) as bench:
        services = {
            name: await bench.start(name) for name in ("receiver", "decoder", "projector", "api")
        }
        services["archiver"] = await bench.start("archiver", "--archive", bench.folder / "archive")
        for name, process in services.items():
            yield Figure(
                f"{name} at rest, against the limit", resident_mb(process), "MB", _MOST_MB, 1
            )
        telegrams, sent, memory, history = small_telegrams(), 0, {}, {}
        for stage in _STAGES:
            await push_all(bench, services["receiver"], itertools.islice(telegrams, stage - sent))
            sent = stage
            memory[stage] = {name: resident_mb(process) for name, process in services.items()}
            if stage != _STAGES[1]:
                history[stage] = await _history_costs(bench)
        first, middle, last = _STAGES
        for name in services:
            what = f"{name} after {last:,} telegrams, against {middle:,}"
            yield Figure(what, memory[last][name], "MB", memory[middle][name], 1.1)
        for (what, unit), value in history[last].items():
            yield Figure(
                f"{what}, at ten times the history", value, unit, history[first][what, unit], 10
            )


async def _history_costs(bench: Rig) -> dict[tuple[str, str], float]:
    started = time.perf_counter()
    api = await bench.start("api")
    costs = {("a new API replica's start", "s"): time.perf_counter() - started}
    costs["its memory", "MB"] = resident_mb(api)
    api.kill()
    started = time.perf_counter()
    await asyncio.to_thread(jmabus, "rebuild", env={"JMABUS_NATS_URL": bench.url})
    costs["jmabus rebuild", "s"] = time.perf_counter() - started
    return costs
