"""What the feeds vouch for: a lull is no fault, and `since` is as far back as nothing is missed."""

from datetime import timedelta

from tests.sources.following import SEISMIC, feeds, polled_again
from tests.sources.harness import (
    all_fresh,
    bodies,
    gaps,
    missed_periods,
    since,
    stale,
    stored,
    unique,
)
from tests.standins.feeds import FeedServer
from tests.standins.server import ERROR_PAGE, Response, answer
from tests.support.waiting import until

WEEK = timedelta(days=7)
ONE_OF_EACH = {"regular": "VPFD51", "extra": "VPWW53", "eqvol": "VXSE53", "other": "VPCU51"}


def publish_on_each(jma):
    for feed, code in ONE_OF_EACH.items():
        jma.publish(feed, code, unique(code))


async def test_feeds_that_were_last_written_27_minutes_ago_are_in_step(bus):
    with FeedServer(ago=timedelta(minutes=27)) as jma:
        publish_on_each(jma)
        jma.rebuild_long()
        jma.advance(minutes=27)
        async with feeds(bus, jma) as source:
            await all_fresh(source)
            await polled_again(jma, "eqvol")
            assert jma.asked(jma.path("eqvol"), 304)
            assert (stale(source), source.health().fault) == (set(), None)
            assert since(source, "tsunami") == jma.built["eqvol_l"] - WEEK


async def test_the_entry_that_ends_a_lull_opens_no_hole(bus, jma):
    publish_on_each(jma)
    jma.rebuild_long()
    lost = gaps("feeds")
    async with feeds(bus, jma) as source:
        await all_fresh(source)
        jma.advance(hours=3)
        await polled_again(jma, "extra")
        jma.publish("extra", "VPWW53", unique("VPWW53"))
        await stored(bus, 5)
        await polled_again(jma, "extra")
        assert (stale(source), source.health().fault) == (set(), None)
    assert (lost(), await missed_periods(bus)) == (0, 0)


async def test_what_a_stuck_cache_hid_behind_304_is_fetched_from_the_long_feed(bus, jma):
    jma.publish("eqvol", "VXSE53", unique("VXSE53"))
    async with feeds(bus, jma) as source:
        await all_fresh(source)
        await polled_again(jma, "eqvol")
        jma.broken[jma.path("eqvol")] = answer(304)
        jma.publish("eqvol", "VTSE41", hidden := unique("VTSE41"))
        jma.advance(minutes=30)
        await polled_again(jma, "eqvol")
        jma.publish("eqvol", "VXSE53", unique("VXSE53"))
        jma.broken.clear()
        await stored(bus, 2)
        jma.rebuild_long()
        assert (await bodies(bus, 3))[2] == hidden


async def test_only_a_lull_longer_than_the_feed_ever_has_is_stale(bus, jma):
    async with feeds(bus, jma) as source:
        await all_fresh(source)
        jma.advance(hours=13)
        await until(lambda: "weather" in stale(source), "the lull to count")
        await polled_again(jma, "eqvol")
        assert stale(source).isdisjoint(SEISMIC)
        assert "no new entry" in source.health().fault
        publish_on_each(jma)
        await all_fresh(source)


async def test_one_failed_poll_is_no_outage_and_two_are(bus, jma):
    async with feeds(bus, jma, timeout=60) as source:
        await all_fresh(source)
        jma.fail(jma.path("eqvol"), answer(503), lambda _: jma.hang(Response(503)))
        await until(lambda: not jma.faults_left(), "the poll after the failure")
        assert (stale(source), source.health().fault) == (set(), None)
        jma.broken[jma.path("eqvol")] = answer(503)
        jma.released.set()
        await until(lambda: stale(source) == SEISMIC, "the outage to show")


async def test_a_first_start_waits_only_where_the_short_feed_stops_short_of_the_long(bus):
    with FeedServer(ago=timedelta(hours=9), short_entries=2) as jma:
        publish_on_each(jma)
        jma.rebuild_long()
        jma.advance(hours=8, minutes=20)
        for _ in range(3):
            jma.publish("extra", "VPFJ50", unique("VPFJ50"))
            jma.advance(minutes=12)
        jma.publish("eqvol", "VXSE53", unique("VXSE53"))
        lost = gaps("feeds")
        async with feeds(bus, jma) as source:
            await until(lambda: stale(source).isdisjoint(SEISMIC), "eqvol to be fresh")
            await stored(bus, 7)
            await polled_again(jma, "extra_l")
            health = source.health()
            assert ("weather" in stale(source), since(source, "weather")) == (True, None)
            assert (health.fault, "waiting for the long feed" in health.note) == (None, True)
            jma.rebuild_long()
            await stored(bus, 8)
            await all_fresh(source)
            assert since(source, "weather") <= jma.now - WEEK
    assert (lost(), await missed_periods(bus)) == (0, 0)


async def test_since_waits_for_the_backfill_and_outlasts_a_restart(bus, jma):
    entry = jma.publish("eqvol", "VTSE41", unique("VTSE41"))
    jma.rebuild_long()
    jma.fail(entry.path, jma.hang)
    reach = jma.now - WEEK
    async with feeds(bus, jma, timeout=60) as source:
        await until(lambda: stale(source) == {"tsunami"}, "all else to be fresh")
        assert (since(source, "quake"), since(source, "tsunami")) == (reach, None)
        jma.released.set()
        await all_fresh(source)
    jma.advance(days=3)
    publish_on_each(jma)
    jma.rebuild_long()
    async with feeds(bus, jma) as source:
        await all_fresh(source)
        assert since(source, "tsunami") == reach
    assert await missed_periods(bus) == 0


async def test_downtime_past_the_long_feed_is_a_missed_period(bus, jma):
    async with feeds(bus, jma) as source:
        await all_fresh(source)
    jma.advance(days=9)
    publish_on_each(jma)
    jma.rebuild_long()
    lost = gaps("feeds")
    async with feeds(bus, jma) as source:
        await all_fresh(source)
        assert "no longer lists" in source.health().fault
        assert since(source, "tsunami") == jma.now - WEEK
    assert lost() == 4
    assert await missed_periods(bus) >= 4


async def test_with_no_long_feed_since_is_what_the_short_one_covers(bus, jma):
    jma.broken[jma.path("eqvol_l")] = answer(404, ERROR_PAGE)
    async with feeds(bus, jma) as source:
        await all_fresh(source)
        assert since(source, "tsunami") == jma.now - timedelta(minutes=10)
        assert await missed_periods(bus) == 0
        with jma.lock:
            jma.advance(hours=1)
            jma.publish("eqvol", "VXSE53", unique("VXSE53"))
        await until(lambda: missed_periods(bus), "the hour to be recorded")
        assert since(source, "tsunami") == jma.now - timedelta(minutes=10)


async def test_a_busy_long_feed_that_stops_short_of_a_week_is_not_taken_for_one(bus):
    with FeedServer(ago=timedelta(days=3)) as jma:
        oldest, *_ = [jma.publish("regular", "VPFD51", None) for _ in range(100)]
        jma.advance(days=2, hours=23)
        publish_on_each(jma)
        jma.rebuild_long()
        async with feeds(bus, jma) as source:
            await all_fresh(source)
            assert since(source, "forecast") == oldest.updated


async def test_scheduled_telegrams_in_the_queue_cast_no_doubt_on_warnings(bus, jma, monkeypatch):
    monkeypatch.setattr("jma_receiver.sources.feeds.feed._GRACE_SECONDS", 0)
    async with feeds(bus, jma, timeout=60) as source:
        await all_fresh(source)
        with jma.lock:
            jma.fail(jma.publish("regular", "VPFD60", unique("VPFD60")).path, jma.hang)
        await until(jma.downloads, "the download to start")
        assert stale(source) == set()
        jma.released.set()
