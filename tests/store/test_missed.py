"""A subscriber is told of messages that left the stream unread, and of nothing else."""

import asyncio
from datetime import UTC, datetime, timedelta

import pytest

import jmacore
from jma_runtime.store.removing import Held, remove, trim_changes
from jmacore.bus import lookout
from jmacore.bus.losses import MissedError
from jmacore.bus.stored import get_stored
from jmacore.subjects import EVENT_STREAM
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

TOWN = "1310100"


@pytest.fixture
async def client(bus, nats_url):
    async with jmacore.connect(nats_url) as connected:
        yield connected


async def put_quake(bus, headline="quake"):
    await put_event(bus, quake_flash({"220": "4"}, headline=headline))


async def age_out(bus):
    """Shortens the retention, and waits until all has passed it."""
    config = (await bus.js.stream_info(EVENT_STREAM)).config
    await bus.js.update_stream(config.evolve(max_age=0.3, duplicate_window=0.1))

    async def is_empty():
        return not (await bus.js.stream_info(EVENT_STREAM)).state.messages

    await until(is_empty)


async def keep_for_a_week(bus):
    config = (await bus.js.stream_info(EVENT_STREAM)).config
    await bus.js.update_stream(config.evolve(max_age=7 * 86_400))


async def shed(bus, *sequences):
    found = [await get_stored(bus.js, EVENT_STREAM, sequence) for sequence in sequences]
    await remove(bus, EVENT_STREAM, [Held.of(stored) for stored in found])


async def causes_on_opening(subscription):
    async with subscription:
        return [missed.cause for missed in subscription.missed]


async def test_a_durable_that_was_away_past_the_retention_is_told_once(bus, client, caplog):
    before = datetime.now(UTC)
    assert await causes_on_opening(client.events("tsunami", durable="team")) == []
    await put_headline(bus, "lost")
    await age_out(bus)

    async with client.events("tsunami", durable="team") as events:
        (missed,) = events.missed
        await keep_for_a_week(bus)
        await put_headline(bus, "next")
        assert headlines(await take(events, 1)) == ["next"]

    assert (events.missed, missed.cause, missed.stream) == ([missed], "retention", EVENT_STREAM)
    assert before <= missed.since < missed.until
    (record,) = [each for each in caplog.records if each.name == "jmacore"]
    assert (record.levelname, record.getMessage()) == ("WARNING", str(missed))
    assert await causes_on_opening(client.events("tsunami", durable="team")) == []


async def test_an_idle_subscriber_is_not_told_of_what_was_never_its_own(bus, client):
    durable, plain = client.events("tsunami", durable="team"), client.events("tsunami")
    async with collecting(durable), collecting(plain) as heard:
        await put_quake(bus)
        await age_out(bus)
        await keep_for_a_week(bus)
        await put_headline(bus, "wave")
        await until(lambda: heard)
    assert durable.missed == plain.missed == []
    assert await causes_on_opening(client.events("tsunami", durable="team")) == []


async def test_an_idle_durable_that_is_killed_is_not_told(bus, client, nats_url, monkeypatch):
    monkeypatch.setattr(lookout, "LOOK_SECONDS", 0)

    async def has_moved_up():
        metadata = (await bus.js.consumer_info(EVENT_STREAM, "team")).config.metadata
        return metadata["jmabus.place"].startswith("1 ")

    async with jmacore.connect(nats_url) as doomed:
        events = doomed.events("tsunami", durable="team")
        await events.open()
        waiting = asyncio.create_task(take(events, 1))
        await put_quake(bus)
        await until(has_moved_up)
        waiting.cancel()
        await doomed.nats.close()
    await age_out(bus)
    assert await causes_on_opening(client.events("tsunami", durable="team")) == []


async def test_what_a_killed_durable_had_handled_is_not_missed(bus, client, nats_url):
    async with jmacore.connect(nats_url) as doomed:
        events = doomed.events(durable="team")
        await events.open()
        for number in (1, 2):
            await put_headline(bus, number)
        await take(events, 2)
        await doomed.nats.flush()
        await doomed.nats.close()

    async def is_acknowledged():
        return (await bus.js.consumer_info(EVENT_STREAM, "team")).ack_floor.stream_seq == 1

    await until(is_acknowledged)
    await shed(bus, 1)
    assert await causes_on_opening(client.events(durable="team")) == []


async def test_shedding_is_told_only_to_those_who_take_that_type(bus, client):
    for domain in ("tsunami", "quake"):
        await causes_on_opening(client.events(domain, durable=domain))
    await put_quake(bus)
    await put_headline(bus, "wave")
    await shed(bus, 1)

    assert await causes_on_opening(client.events("quake", durable="quake")) == ["shed"]
    tsunami = client.events("tsunami", durable="tsunami")
    assert headlines(await take(tsunami, 1)) == ["wave"]
    assert tsunami.missed == []


async def test_a_purge_is_told_though_the_server_moves_the_floor_past_it(bus, client):
    await causes_on_opening(client.events(durable="team"))
    await put_headline(bus, "lost")
    await bus.js.purge_stream(EVENT_STREAM)
    assert await causes_on_opening(client.events(durable="team")) == ["purged"]


async def test_a_slow_subscriber_that_is_overtaken_may_ask_for_an_error(bus, client):
    events = client.events(durable="team").raise_if_missed()
    await events.open()
    for number in (1, 2, 3):
        await put_headline(bus, number)
    assert headlines(await take(events, 1)) == ["1"]
    await shed(bus, 1, 2)

    with pytest.raises(MissedError, match="to make room") as raised:
        await take(events, 1)
    assert events.missed == [raised.value.missed]
    assert headlines(await take(events, 1)) == ["3"]


async def test_what_was_already_delivered_is_not_missed(bus, client):
    since = datetime.now(UTC)
    for number in (1, 2, 3):
        await put_headline(bus, number)
        await put_quake(bus)
    events = client.events("tsunami", since=since)
    await take(events, 1)
    await client.nats.flush()
    await shed(bus, 1, 3, 5)
    assert headlines(await take(events, 2)) == ["2", "3"]
    assert events.missed == []


@pytest.mark.parametrize("durable", [False, True])
async def test_a_start_time_is_told_only_if_something_after_it_is_gone(bus, client, durable):
    async def causes(since, name):
        return await causes_on_opening(
            client.events(since=since, durable=name if durable else None)
        )

    long_ago = datetime.now(UTC) - timedelta(days=30)
    await put_headline(bus, "first")
    assert await causes(long_ago, "a") == []
    between = datetime.now(UTC)
    await put_headline(bus, "second")
    await shed(bus, 1)

    assert await causes(long_ago, "b") == ["shed"]
    assert await causes(between, "c") == []
    await age_out(bus)
    assert await causes(between, "d") == ["retention"]
    assert await causes(datetime.now(UTC), "e") == []


async def test_a_durable_that_started_after_a_position_is_told_of_trimmed_changes(bus, client):
    start = f"{bus.store_id}.0"
    await causes_on_opening(client.changes("warnings", durable="team", after=start))
    for revision in (1, 2):
        await put_change(bus, TOWN, revision)
    await trim_changes(bus, "warnings", datetime.now(UTC))

    changes = client.changes("warnings", durable="team", after=start)
    assert revisions(await take(changes, 1)) == [(TOWN, 2)]
    assert [missed.cause for missed in changes.missed] == ["retention"]
    with pytest.raises(jmacore.PositionError, match="too old"):
        await client.changes("warnings", after=start).open()


async def test_a_consumer_of_an_older_release_is_told_only_what_is_certain(bus, client):
    for name, subject in (("all", "jma.event.*.*.*"), ("idle", "jma.event.tsunami.*.*")):
        await bus.js.add_consumer(EVENT_STREAM, durable_name=name, filter_subjects=[subject])
    await put_quake(bus)
    await age_out(bus)
    assert await causes_on_opening(client.events(durable="all")) == ["retention"]
    assert await causes_on_opening(client.events("tsunami", durable="idle")) == []
