"""What dmdata vouches for: which domains, since when, and within whose limit."""

from datetime import UTC, datetime, timedelta

import pytest

from jma_receiver.sources.dmdata import backfill
from jma_receiver.sources.dmdata.source import DmdataSource
from jma_runtime.bus import Bus, BusSettings
from tests.sources.following import receiver, reconnected, settings_for
from tests.sources.harness import (
    all_fresh,
    bodies,
    dead_letters,
    gaps,
    missed_periods,
    since,
    stale,
    stored,
    unique,
)
from tests.standins.dmdata import CONTRACT, classification_of
from tests.standins.server import ERROR_PAGE, answer
from tests.support.waiting import until

DAY = timedelta(days=1)
NO_EEW = ("telegram.earthquake", "telegram.weather")
NEEDED = {
    "quake": "VXSE53 VYSE50",
    "tsunami": "VTSE41",
    "volcano": "VFVO50",
    "weather": "VPWW55 VXWW50 VXKO50",
    "typhoon": "VPTW60",
    "marine": "VPZU52 VPCU51",
    "forecast": "VPFD51 VPFT50",
    "observation": "VGSK50",
}
TELEGRAMS = [f"telegram.{name}" for name in ("earthquake", "volcano", "weather", "scheduled")]
TELEGRAMS += ["telegram.forecast", "telegram.observation", "telegram.lightning"]


@pytest.mark.parametrize(
    "chosen", [*((each,) for each in TELEGRAMS), CONTRACT[:3], tuple(TELEGRAMS)], ids=",".join
)
def test_a_domain_is_claimed_just_when_its_warnings_can_arrive(chosen):
    unreached = type("Server", (), {"url": "http://127.0.0.1/v2"})
    source = DmdataSource(Bus(BusSettings()), settings_for(unreached, classifications=chosen))
    assert set(source.health().domains) == {
        domain
        for domain, codes in NEEDED.items()
        if all(classification_of(code) in chosen for code in codes.split())
    }


async def test_a_classification_that_goes_silent_turns_stale(bus, dmdata, monkeypatch):
    lulls = "jma_receiver.sources.dmdata.classifications.LONGEST_LULL_SECONDS"
    async with receiver(bus, dmdata) as source:
        await all_fresh(source)
        monkeypatch.setattr(lulls, {"telegram.weather": 0.5})
        await until(lambda: stale(source) == {"weather", "typhoon"}, "the silence to count")
        assert "telegram.weather" in source.health().fault
        dmdata.send("VPWW53", unique("VPWW53"))
        await all_fresh(source)


async def test_replicas_keep_to_one_download_limit(bus, dmdata):
    dmdata.body_limit, dmdata.body_window = 5, 0.5
    for _ in range(12):
        dmdata.send("VXSE53", unique("VXSE53"))
    limit = {"bodies_per_window": 5, "window_seconds": 1.5}
    async with receiver(bus, dmdata, name="a", **limit), receiver(bus, dmdata, name="b", **limit):
        await stored(bus, 12)
    assert [request.status for request in dmdata.body_requests()] == [200] * 12


async def test_a_refused_list_is_stale_until_it_is_allowed(bus, dmdata):
    dmdata.send("VTSE41", xml := unique("VTSE41"))
    dmdata.fail("/v2/telegram", answer(403))
    async with receiver(bus, dmdata) as source:
        await until(lambda: "403" in (source.health().fault or ""), "the refusal")
        assert "tsunami" in stale(source)
        assert await bodies(bus, 1) == [xml]
        await all_fresh(source)
    assert await missed_periods(bus) == 0


async def test_since_outlasts_a_reconnection_and_a_restart_that_lose_nothing(bus, dmdata):
    started, lost = datetime.now(UTC), gaps("dmdata")
    async with receiver(bus, dmdata, classifications=NO_EEW) as source:
        await all_fresh(source)
        reach = since(source, "tsunami")
        assert started - DAY <= reach <= datetime.now(UTC) - DAY
        (before,) = dmdata.live()
        dmdata.cut()
        await reconnected(dmdata, before)
        await all_fresh(source)
    async with receiver(bus, dmdata, classifications=NO_EEW) as source:
        await all_fresh(source)
        assert since(source, "tsunami") == reach
    assert (lost(), await missed_periods(bus)) == (0, 0)


async def test_since_moves_past_what_cannot_be_backfilled(bus, dmdata, monkeypatch):
    monkeypatch.setattr(backfill, "MOST_PAGES", 1)
    dmdata.page_limit, hour_ago = 1, datetime.now(UTC) - DAY / 24
    dmdata.send("VXSE53", unique("VXSE53"), received=hour_ago - DAY / 24)
    dmdata.send("VXSE53", unique("VXSE53"), received=hour_ago)
    for _ in range(2):
        async with receiver(bus, dmdata, classifications=NO_EEW) as source:
            await all_fresh(source)
            assert since(source, "tsunami") == hour_ago
    assert await missed_periods(bus) == len(source.health().domains)


async def test_early_warnings_are_covered_since_the_last_break(bus, dmdata):
    async with receiver(bus, dmdata) as source:
        await all_fresh(source)
        assert await missed_periods(bus) == 0
        (before,), cut_at = dmdata.live(), datetime.now(UTC)
        dmdata.cut()
        await reconnected(dmdata, before)
        await until(lambda: missed_periods(bus), "the break to be recorded")
        await all_fresh(source)
        assert since(source, "tsunami") < cut_at < since(source, "eew")


@pytest.mark.parametrize("cover", ["region", "replica"])
async def test_a_break_that_another_socket_covers_is_none(bus, dmdata, cover):
    tokyo, osaka = dmdata.hosts.values()
    lost, quick = gaps("dmdata"), {"silence_seconds": 4}
    mine = (tokyo, osaka) if cover == "region" else (tokyo,)
    others = {"regions": (osaka,)} if cover == "replica" else {"classifications": NO_EEW}
    dmdata.slots = 3
    async with (
        receiver(bus, dmdata, name="a", regions=mine, **quick) as source,
        receiver(bus, dmdata, name="b", **others, **quick),
    ):
        await until(lambda: len(dmdata.live()) == len(mine) + 1, "every socket")
        await until(source.early_warnings.is_settled, "the starts to be accounted for")
        await until(lambda: sockets_in_store(bus, 2), "both to be known")
        cut_at, tickets = datetime.now(UTC), len(dmdata.tickets)
        dmdata.cut("tokyo")
        await until(lambda: len(dmdata.tickets) > tickets and not source.health().fault, "a socket")
        await until(source.early_warnings.is_settled, "the break to be accounted for")
        assert cover == "replica" or since(source, "eew") < cut_at
    assert (lost(), await missed_periods(bus)) == (0, 0)


async def sockets_in_store(bus, count):
    spans = await bus.seen.get("dmdata.sockets")
    return spans and spans.data.count(b'"since"') == count


async def test_a_listed_telegram_that_stays_unreadable_is_a_dead_letter_with_its_code(bus, dmdata):
    item = dmdata.send("VTSE41", ERROR_PAGE)
    async with receiver(bus, dmdata, give_up_seconds=0.01):
        (letter,) = await dead_letters(bus, 1)
    assert (letter.code, letter.name) == ("VTSE41", item["url"])
