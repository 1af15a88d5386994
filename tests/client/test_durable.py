import asyncio
from datetime import UTC, datetime

import pytest

import jmacore
from jmacore.bus import durable
from tests.client.support import (
    collecting,
    headlines,
    put_change,
    put_event,
    put_headline,
    revisions,
    take,
)
from tests.support.seismic import quake_flash
from tests.support.waiting import until

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)
TOWN = "1310100"


async def test_a_name_resumes_with_the_message_that_was_not_finished(bus, nats_url):
    async def run(count, **options):
        async with jmacore.connect(nats_url) as client:
            return headlines(await take(client.events(durable="team", **options), count))

    await put_headline(bus, "before its time")
    async with jmacore.connect(nats_url) as client:
        await client.events(durable="team").open()
    for number in (1, 2, 3):
        await put_headline(bus, number)
    assert await run(2) == ["1", "2"]
    assert await run(2, since=LONG_AGO) == ["2", "3"]


async def test_a_failure_brings_the_change_back_before_any_later_revision(bus, client):
    for revision in (1, 2, 3):
        await put_change(bus, TOWN, revision)
    changes = client.changes(durable="team", since=LONG_AGO)

    async def fail_on_the_second():
        async with changes:
            async for change in changes:
                if change.revision == 2:
                    raise RuntimeError

    with pytest.raises(RuntimeError):
        await fail_on_the_second()
    assert revisions(await take(changes, 2)) == [(TOWN, 2), (TOWN, 3)]


async def test_a_slow_worker_keeps_its_message_and_a_dead_one_loses_it(
    bus, client, nats_url, monkeypatch
):
    monkeypatch.setattr(durable, "ACK_WAIT_SECONDS", 1)
    for revision in (1, 2):
        await put_change(bus, TOWN, revision)
    async with jmacore.connect(nats_url) as doomed:
        await take(doomed.changes(durable="team", since=LONG_AGO), 1)
        async with collecting(client.changes(durable="team")) as heard:
            await asyncio.sleep(1.3)
            assert heard == []
            await doomed.nats.close()
            await until(lambda: len(heard) == 2)
    assert revisions(heard) == [(TOWN, 1), (TOWN, 2)]


async def test_two_workers_share_the_changes_and_keep_their_order(bus, client):
    heard = []

    async def work():
        async for change in client.changes(durable="team", since=LONG_AGO):
            await asyncio.sleep(0.01 * (change.revision % 2))
            heard.append(change.revision)

    for revision in range(1, 11):
        await put_change(bus, TOWN, revision)
    workers = asyncio.gather(work(), work())
    await until(lambda: len(heard) >= 10)
    await client.close()
    await workers
    assert heard == list(range(1, 11))


async def test_a_name_outlives_the_position_that_it_started_from(bus, client, monkeypatch):
    # A purge makes NATS forget that a message was handed back, until its time is up.
    monkeypatch.setattr(durable, "ACK_WAIT_SECONDS", 0.5)
    start = f"{bus.store_id}.0"
    for revision in (1, 2):
        await put_change(bus, TOWN, revision)
    async with client.changes(durable="team", after=start) as changes:
        await take(changes, 2)
    await bus.js.purge_stream("JMA_CHANGES", keep=1)
    assert revisions(await take(client.changes(durable="team", after=start), 1)) == [(TOWN, 2)]


async def test_a_name_takes_the_filters_asked_for_now(bus, client):
    async with client.events("tsunami", durable="team", since=LONG_AGO):
        pass
    await put_headline(bus, "wave")
    await put_event(bus, quake_flash({"220": "4"}, headline="quake"))
    assert headlines(await take(client.events("quake", durable="team"), 1)) == ["quake"]


async def test_a_lost_acknowledgement_repeats_nothing(bus, client, monkeypatch):
    ack, lost = durable.Msg.ack, []

    async def lose_the_first(message):
        if lost:
            return await ack(message)
        lost.append(message)
        return await message.nak()

    monkeypatch.setattr(durable.Msg, "ack", lose_the_first)
    for revision in (1, 2):
        await put_change(bus, TOWN, revision)
    changes = client.changes(durable="team", since=LONG_AGO)
    assert revisions(await take(changes, 2)) == [(TOWN, 1), (TOWN, 2)]
