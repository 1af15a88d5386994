"""JMA's own telegrams through the whole suite."""

import asyncio
import json
import random
from collections import Counter

import pytest

from tests.support import corpus
from tests.support.nats_server import any_server
from tests.support.pipeline import pipeline
from tests.support.processes import Up
from tests.support.waiting import until
from tests.support.watching import LIST_ROUTES, announced, overheard

# The coasts of each class after each VTSE41 of 11 March 2011, counted in its XML.
COASTS_AFTER = {
    "02": {"major-warning": 3, "warning": 5, "advisory": 15, "forecast": 20},
    "06": {"major-warning": 4, "warning": 4, "advisory": 15, "forecast": 20},
    "09": {"major-warning": 4, "warning": 4, "advisory": 15, "forecast": 20},
    "11": {"major-warning": 6, "warning": 7, "advisory": 23, "forecast": 15},
    "13": {"forecast": 66},
}


async def send(suite, files):
    for file in files:
        await suite.offer(file.read_bytes(), name=file.name)
    await suite.settle()


async def views_after(folder, files):
    with any_server(folder) as url:
        async with pipeline(url) as suite:
            await send(suite, files)
            routes = {route: await suite.get(route) for route in LIST_ROUTES}
            answers = {route: (each["data"], each["missing"]) for route, each in routes.items()}
            return answers, await announced(suite.bus)


def shuffled_and_doubled(files, seed):
    return random.Random(seed).sample(files * 2, 2 * len(files))


async def test_2011_has_jmas_coasts_after_each_warning_and_the_same_end_in_any_order(
    nats_url, tmp_path
):
    files, found = corpus.paths("official/32-39_11_*"), {}
    async with pipeline(nats_url, ["tsunami", "quake"]) as suite:
        for file in files:
            await send(suite, [file])
            if "VTSE41" in file.name:
                coasts = (await suite.get("/v1/tsunami"))["data"]["coasts"]
                found[file.name[9:11]] = Counter(coast["class"] for coast in coasts)
        final = {route: (await suite.get(route))["data"] for route in ("/v1/tsunami", "/v1/quakes")}
    assert found == COASTS_AFTER
    answers, _ = await views_after(tmp_path / "again", shuffled_and_doubled(files, 1))
    assert {route: answers[route][0] for route in final} == final


@pytest.mark.slow
@pytest.mark.timeout(900)
@pytest.mark.parametrize("until_day", ["2011-09-05", "2020-12-31", "2100"])
async def test_every_view_is_the_same_in_any_order_through_the_bus(tmp_path, until_day):
    files = [
        file
        for file in corpus.paths("official/*") + corpus.paths("real/*")
        if corpus.decode_file(file).telegram.sent_at.isoformat() < until_day
    ]
    calm = await views_after(tmp_path / "calm", files)
    assert sum(map(bool, calm[1].values())) >= 3
    assert await views_after(tmp_path / "shuffled", shuffled_and_doubled(files, 2)) == calm


@pytest.mark.slow
@pytest.mark.timeout(600)
async def test_each_distinct_telegram_gives_one_event_in_the_trace_of_its_raw_message(tmp_path):
    files = corpus.paths("real/*") + corpus.paths("official/*")
    distinct = {corpus.decode_file(file).telegram.id for file in files}
    with Up(tmp_path, "--clock", "telegram") as up:
        async with overheard(up.nats_url, "jma.>") as heard:
            folders = (corpus.TELEGRAMS / "real", corpus.TELEGRAMS / "official")
            done = await asyncio.to_thread(up.replay, *folders)

            def traces(stage):
                return [
                    (each.headers["Jma-Telegram-Id"], each.headers["traceparent"][3:35])
                    for each in heard
                    if stage in each.subject.split(".")[1:3]
                ]

            await until(lambda: len(traces("event")) >= len(distinct))
        assert up.run("dead", "list").stdout == ""
    assert {json.loads(line)["id"] for line in done.stdout.splitlines()} == distinct
    assert sorted(telegram_id for telegram_id, _ in traces("event")) == sorted(distinct)
    assert sorted(traces("event")) == sorted(traces("raw"))
