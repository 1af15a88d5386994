"""A healthy day shows no doubt, and a gap shows only where it may hide something."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import msgspec
import nats
import pytest
from playwright.sync_api import expect

from jmacore import subjects
from jmacore.catalog import DOMAINS
from jmacore.heartbeat import Coverage, Heartbeat
from tests.board.driving import banner, open_overview, rain, saved, tile
from tests.support import volcanoes
from tests.support.telegrams import telegram
from tests.support.warnings import summary_telegram, warning_telegram

pytestmark = pytest.mark.slow

CHIYODA, OSAKA = "1310100", "2710000"
QUERY = f"lang=en&place={CHIYODA}&place={OSAKA}"


async def tell_of_a_whole_week(url):
    now = datetime.now(UTC)
    week = Coverage(now, fresh=True, since=now - timedelta(days=8))
    beat = Heartbeat(
        source="feeds",
        instance="one",
        sent_at=now,
        interval_seconds=600,
        healthy=True,
        detail=None,
        domains={domain: week for domain in DOMAINS if domain != "eew"},
    )
    connection = await nats.connect(url)
    await connection.publish(subjects.heartbeat(beat.source), msgspec.json.encode(beat))
    await connection.drain()


@pytest.fixture(scope="module", autouse=True)
def healthy_day(suite, sender):
    # Playwright's event loop has this thread.
    with ThreadPoolExecutor() as pool:
        pool.submit(asyncio.run, tell_of_a_whole_week(suite.nats_url)).result()
    sender.send(summary_telegram(sent=sender.next_time()))
    body = volcanoes.warning_body("11")
    sender.send(telegram("VFVO50", body, sent=sender.next_time(), event_id="315"))


def expect_no_doubt(page):
    for answer in (saved(page, CHIYODA), saved(page, OSAKA), page.locator("#in-force")):
        expect(answer.locator(".verdict")).to_have_text("✓Nothing is in force.")
    expect(tile(page, "13")).to_have_attribute("data-standing", "current")
    expect(page.locator('.standing:not([data-standing="current"])')).to_have_count(0)
    expect(banner(page, "stale")).to_have_count(0)


def test_a_healthy_day_has_only_a_note_on_early_warnings(page):
    open_overview(page, QUERY)
    expect_no_doubt(page)
    expect(page.locator("#saved .no-eew")).to_be_visible()


def test_a_damaged_telegram_is_a_doubt_until_a_whole_one_comes(page, sender):
    open_overview(page, QUERY)
    whole = warning_telegram("VPWW55", {CHIYODA: ["03"]}, sent=sender.next_time())
    sender.send(whole.replace(CHIYODA.encode(), b"13x0100"))

    for answer in (saved(page, CHIYODA), page.locator("#in-force")):
        expect(answer.locator(".doubts")).to_contain_text("JMA telegram could not be read")
        expect(answer.locator('[data-standing="current"]')).to_have_count(0)
    expect(saved(page, CHIYODA).locator(".doubts")).to_contain_text("Weather warnings · Tokyo")
    expect(page.locator("#map")).to_contain_text("No dot does not mean safe")
    expect(saved(page, OSAKA).locator(".verdict")).to_have_text("✓Nothing is in force.")

    rain(sender, CHIYODA, "03:解除")
    expect_no_doubt(page)


def test_a_lost_connection_takes_back_every_all_clear(page):
    open_overview(page, QUERY)
    expect_no_doubt(page)
    page.context.set_offline(True)
    expect(saved(page, OSAKA)).to_contain_text("This is not an all-clear")
    expect(page.locator('[data-standing="current"]:not(.swatch)')).to_have_count(0)
