import json
from datetime import UTC, datetime

import msgspec
import pytest
from nats.js import JetStreamContext

import jmacore
from jmacore.tsunami.state import CoastState
from jmacore.weather.warning_state import AreaWarnings
from tests.client.support import collecting, put, put_change, revisions, take
from tests.support.pipeline import pipeline
from tests.support.seismic import tsunami_warning
from tests.support.waiting import until

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)
CHIYODA, CHUO, SAPPORO, YOKOHAMA_NORTH = "1310100", "1310200", "0110000", "1410011"


async def test_each_filter_gives_its_own_and_no_other(bus, client):
    towns = [CHIYODA, CHUO, SAPPORO, YOKOHAMA_NORTH]
    for revision in (1, 2):
        for town in towns:
            await put_change(bus, town, revision)
        await put_change(bus, "210", revision, view="tsunami", state=None)
    for views, options, keys in [
        ((), {}, [*towns, "210"]),
        ((AreaWarnings,), {}, towns),
        (("tsunami", CoastState), {}, ["210"]),
        ((), {"keys": [CHUO, "210"]}, [CHUO, "210"]),
        (("warnings", "tsunami"), {"keys": [CHUO, "210"]}, [CHUO, "210"]),
        (("warnings",), {"keys": ["131016", "13101", "14100"]}, [CHIYODA, YOKOHAMA_NORTH]),
        (("warnings",), {"prefectures": ["Tokyo", "東京都"]}, [CHIYODA, CHUO]),
        (("warnings", "tsunami"), {"prefectures": "1"}, [SAPPORO, "210"]),
    ]:
        found = await take(client.changes(*views, since=LONG_AGO, **options), 2 * len(keys))
        assert revisions(found) == [(key, n) for n in (1, 2) for key in keys], (views, options)


async def test_after_goes_on_from_a_position_unless_it_is_foreign_or_too_old(bus, client):
    for revision in (1, 2, 3):
        await put_change(bus, CHIYODA, revision)
    changes = client.changes(since=LONG_AGO)
    await take(changes, 1)
    first = changes.delivery.position
    assert revisions(await take(client.changes(after=first), 2)) == [(CHIYODA, 2), (CHIYODA, 3)]

    await bus.js.purge_stream("JMA_CHANGES", keep=1)
    for position, cause in [
        (first, "too old"),
        ("0123456789ab.3", "another store"),
        (f"{bus.store_id}.4", "another store"),
        ("", "not a position"),
    ]:
        with pytest.raises(jmacore.PositionError, match=cause):
            await take(client.changes(after=position), 1)
    assert revisions(await take(client.changes(after=f"{bus.store_id}.2"), 1)) == [(CHIYODA, 3)]


async def test_what_is_newer_than_the_library_gets_through(bus, client):
    await put(bus, "jma.change.warnings.01.0110000", b"[]")
    await put_change(bus, CHIYODA, novelty=1, changes=[{"action": "doubled"}])
    await put_change(bus, CHUO, state={"warnings": "another shape"})
    await put_change(bus, "sun", view="flares", state={"flux": 9})
    widened, reshaped, flare = await take(client.changes(since=LONG_AGO), 3)
    assert (type(widened.state), widened.changes[0].action) == (AreaWarnings, "unknown")
    assert (reshaped.state, flare.state) == ({"warnings": "another shape"}, {"flux": 9})
    [snapshot] = await take(client.follow("warnings"), 1)
    assert snapshot.entries.keys() == {CHIYODA, CHUO}


async def test_a_snapshot_has_the_keys_that_changed_while_it_was_opened(bus, client, monkeypatch):
    await put_change(bus, CHIYODA, 1)
    await put_change(bus, CHUO, 1)
    add_consumer = JetStreamContext.add_consumer

    async def overtaken(*arguments):
        await put_change(bus, CHIYODA, 2)
        await put_change(bus, CHUO, 2)
        return await add_consumer(*arguments)

    monkeypatch.setattr(JetStreamContext, "add_consumer", overtaken)
    [snapshot] = await take(client.follow(AreaWarnings), 1)
    assert snapshot.entries.keys() == {CHIYODA, CHUO}
    assert snapshot.position == f"{bus.store_id}.4"


async def test_follow_gives_a_snapshot_then_changes_and_equals_the_route(nats_url, client):
    async def equals_the_route():
        route = (await suite.get("/v1/tsunami"))["data"]["coasts"]
        held = [follower.entries[key] for key in sorted(follower.entries)]
        return json.loads(msgspec.json.encode(held)) == route

    async with pipeline(nats_url, ["tsunami"]) as suite:
        [empty] = await take(client.follow(CoastState), 1)
        await suite.send(tsunami_warning({"210": "warning", "220": "advisory"}))
        follower = client.follow(CoastState)
        async with collecting(follower) as heard:
            await until(lambda: heard)
            assert await equals_the_route()
            assert heard[0].position == (await suite.get("/v1/tsunami"))["position"]
            await suite.send(tsunami_warning({"210": "major-warning"}, sent="2024-07-01T03:10:00Z"))
            await until(lambda: len(heard) == 3)
            assert await equals_the_route()
    snapshot, *changes = heard
    assert empty.entries == {}
    assert {key: coast.class_ for key, coast in snapshot.entries.items()} == {
        "210": "warning",
        "220": "advisory",
    }
    told = {
        each.key: (each.changes[0].action, each.state and each.state.class_) for each in changes
    }
    assert told == {"210": ("raised", "major-warning"), "220": ("lifted", None)}
