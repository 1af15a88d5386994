"""Alerts with the whole country under warnings: one place, 1,000 places, and the API's memory."""

import itertools
import json
import statistics
import time
from collections.abc import AsyncIterator, Iterator

from benchmarks.bus import constant
from benchmarks.bus.bare_http import connection
from benchmarks.bus.rig import resident_mb, rig
from benchmarks.figures import Figure
from jmacore import subjects
from jmacore.places import PLACES
from tests.support.waiting import free_port, is_listening, until
from tests.support.warnings import stormy_day, summary_telegram

_CONSTANT = b"GET /v1/warnings/1310100 HTTP/1.1\r\nHost: bench\r\n\r\n"
_MANY = 1000


async def run() -> AsyncIterator[Figure]:
    codes = list(PLACES)
    points = [f"{place.point.latitude},{place.point.longitude}" for place in PLACES.values()]
    # Each list starts one town later, so that none has been asked before.
    new_lists = (_post(codes[start : start + _MANY]) for start in itertools.count(1))
    cases = (
        ("GET /v1/alerts?place=, the same town", itertools.repeat(_get("1310100")), 2000, 3),
        ("GET /v1/alerts?place=, each town's first time", map(_get, codes), len(codes), 3),
        ("POST /v1/alerts, 1,000 codes again", itertools.repeat(_post(codes[:_MANY])), 100, 100),
        ("POST /v1/alerts, a new list of 1,000 codes", new_lists, 100, 100),
        ("POST /v1/alerts, 1,000 points again", itertools.repeat(_post(points[:_MANY])), 30, 100),
    )
    async with rig() as bench:
        floor_port = free_port()
        bench.start_module(constant.__name__, floor_port)
        await bench.start("lanes", "--domain", "weather")
        api = await bench.start("api")
        await until(lambda: is_listening(floor_port))
        await bench.bus.js.publish(subjects.raw("VPWS50"), summary_telegram(stormy_day()))
        await bench.settle(["weather"])
        for what, requests, count, at_most in cases:
            answer, floor = await _medians_ms(api.port, floor_port, requests, count)
            yield Figure(what, answer, "ms", floor, at_most=at_most)
        yield Figure("the API, with the boundaries loaded", resident_mb(api), "MB", at_most=200)


def _get(place: str) -> bytes:
    return f"GET /v1/alerts?place={place} HTTP/1.1\r\nHost: bench\r\n\r\n".encode()


def _post(places: list[str]) -> bytes:
    body = json.dumps({"places": places})
    head = f"POST /v1/alerts HTTP/1.1\r\nHost: bench\r\nContent-Length: {len(body)}"
    return f"{head}\r\n\r\n{body}".encode()


async def _medians_ms(
    port: int, floor_port: int, requests: Iterator[bytes], count: int
) -> tuple[float, float]:
    """The two take turns, so that both meet the same load."""
    answers: list[float] = []
    floors: list[float] = []
    async with connection(port) as ask, connection(floor_port) as ask_floor:
        for request in itertools.islice(requests, count):
            turns = ((ask, request, answers), (ask_floor, _CONSTANT, floors))
            for exchange, sent, seconds in turns:
                started = time.perf_counter()
                await exchange(sent)
                seconds.append(time.perf_counter() - started)
    return statistics.median(answers) * 1000, statistics.median(floors) * 1000
