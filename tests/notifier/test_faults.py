"""Real processes that are killed and frozen, and endpoints that refuse, hang and throttle."""

import asyncio
import contextlib
import itertools
import signal

import pytest

from jma_receiver.intake import RefusedError
from jmacore.bus.connection import PASSING_FAULTS
from tests.notifier.endpoints import HANG, PATH, SECRET, Listener, write_webhooks
from tests.notifier.stage import (
    CHIYODA,
    CHUO,
    EMERGENCY,
    HAZARDS,
    LIFTED,
    MIYAKO,
    RAIN,
    RAIN_IN_CHUO,
    TSUNAMI,
    WARNING,
    staged,
)
from tests.support.nats_server import LocalServer
from tests.support.processes import Process, Up
from tests.support.waiting import until

pytestmark = pytest.mark.slow

FILTERS = {"places": [CHIYODA, CHUO, MIYAKO], "hazards": HAZARDS}


@pytest.fixture
def server(tmp_path):
    with LocalServer(tmp_path / "nats") as running:
        yield running


@contextlib.asynccontextmanager
async def _started(process):
    await asyncio.to_thread(process.__enter__)
    try:
        yield process
    finally:
        process.__exit__()


def _notifier(tmp_path, server, file, *more):
    settings = {"JMABUS_NATS_URL": server.url, "JMABUS_NATS_WAIT": "60"}
    flags = ("--webhooks", file, "--webhook-timeout", 1, "--log-level", "debug", *more)
    return _started(Process(tmp_path, "notifier", *flags, env=settings))


async def _send(stage, telegram):
    async def taken():
        with contextlib.suppress(RefusedError, *PASSING_FAULTS):
            return await stage.send(telegram, source="feeds")

    await until(taken)


async def test_each_endpoint_ends_knowing_what_is_in_force(tmp_path, server, jma):
    turns = itertools.cycle([(429, {"retry-after": 1}), 200])
    ends = {
        "well": Listener(),
        "refuses": Listener(),
        "hangs": Listener(HANG),
        "throttles": Listener(lambda _: next(turns)),
        "gone": Listener(410),
    }
    well, refuses, hangs, _, gone = ends.values()
    file = write_webhooks(tmp_path, {name: each.url for name, each in ends.items()}, **FILTERS)
    async with contextlib.AsyncExitStack() as stack:
        for each in ends.values():
            await stack.enter_async_context(each)
        await refuses.stop()
        stage = await stack.enter_async_context(staged(server.url))
        notifier = await stack.enter_async_context(_notifier(tmp_path, server, file))

        await _send(stage, jma.rain(WARNING, WARNING))
        await hangs.knows({RAIN: "warning", RAIN_IN_CHUO: "warning"})
        await until(lambda: 'disabled{webhook="gone"} 1' in notifier.http.get("/metrics").text)
        await until(lambda: _has_key(stage, "disabled"))
        notifier.kill()
        await _send(stage, jma.rain(LIFTED, EMERGENCY))
        notifier.start()
        await well.knows({RAIN_IN_CHUO: "emergency"})

        await _send(stage, jma.tsunami("warning"))
        server.kill()
        await asyncio.to_thread(server.start)
        await _send(stage, jma.rain(WARNING, LIFTED))
        await _send(stage, jma.tsunami("major-warning"))
        truth = {RAIN: "warning", TSUNAMI: "emergency"}
        await well.knows(truth)
        hangs.answer = 200
        await refuses.start()
        for name in ends.keys() - {"gone"}:
            await ends[name].knows(truth)
    assert len(gone.requests) <= 2
    assert len({request.id for request in well.requests}) == len(well.news) + len(well.statuses)
    assert not any(secret in notifier.log.read_text() for secret in (PATH, SECRET))


async def test_a_frozen_replica_is_replaced_and_wakes_to_send_nothing(
    tmp_path, server, listener, jma
):
    file = write_webhooks(tmp_path, {"sites": listener.url}, **FILTERS)
    async with (
        staged(server.url) as stage,
        _notifier(tmp_path, server, file) as first,
        _notifier(tmp_path, server, file),
    ):
        first.process.send_signal(signal.SIGSTOP)
        await _send(stage, jma.rain(WARNING))
        await listener.knows({RAIN: "warning"})
        first.process.send_signal(signal.SIGCONT)
        await until(lambda: "another replica has taken over" in first.log.read_text())
        await _send(stage, jma.rain(LIFTED))
        await listener.knows({})
    sent = [request.message["type"] for request in listener.requests]
    assert [each for each in sent if each != "status.fresh"] == ["alert.issued", "alert.lifted"]


async def test_the_loss_of_nats_is_told_without_nats(tmp_path, server, listener, jma):
    file = write_webhooks(tmp_path, {"sites": listener.url}, **FILTERS)
    async with (
        staged(server.url) as stage,
        _notifier(tmp_path, server, file, "--webhook-doubt-after", 1),
    ):
        (old,) = await stage.offer(jma.tsunami("warning"), source="feeds", backfill=True)
        # A backfill is told only once the sources have been heard to be fresh.
        await listener.knows({TSUNAMI: "warning"})
        server.kill()
        await until(lambda: listener.statuses)
        await asyncio.to_thread(server.start)
        await until(lambda: len(listener.statuses) > 1)
    assert listener.statuses == ["status.stale", "status.fresh"]
    assert listener.read[0]["data"]["telegram"]["id"] == old.telegram.id


async def test_up_takes_the_same_file(tmp_path, listener, jma):
    file = write_webhooks(tmp_path, {"sites": listener.url}, **FILTERS)
    async with _started(Up(tmp_path, "--webhooks", file)) as up:
        id = up.push(jma.tsunami("warning")).raise_for_status().json()["id"]
        await listener.knows({TSUNAMI: "warning"})

        async def traced():
            done = await asyncio.to_thread(up.run, "trace", id)
            return ["notifier", "delivered"] in (
                each.split()[-2:] for each in done.stdout.split("\n")
            )

        await until(traced)


async def _has_key(stage, kind):
    wanted = f"$KV.jma_webhooks.{kind}.*"
    return (await stage.bus.js.stream_info("KV_jma_webhooks", wanted)).state.subjects
