"""The board in a real browser, on the whole suite. Each test has a prefecture of its own."""

import re

import pytest
from playwright.sync_api import expect

from jmacore.geography import WARNING_AREAS
from tests.support import marine, seismic
from tests.support.telegrams import telegram
from tests.support.warnings import (
    grade_series,
    summary_telegram,
    warning_telegram,
)

CHIYODA, CHIBA, MITO, KOFU = "1310100", "1210000", "0820100", "1920100"
MARKUP = "<script>window.ran = true</script><img src=x onerror='window.ran = true'>"
ESCAPED = MARKUP.replace("<", "&lt;")


def tile(page, prefecture):
    return page.locator(f'.tile[data-prefecture="{prefecture}"]')


def banner(page, kind):
    return page.locator(f'[data-banner="{kind}"]')


def open_overview(page):
    with page.expect_response(re.compile("/v1/changes")):
        page.goto("/")
    expect(tile(page, "13")).to_be_visible()
    expect(page.locator('[data-standing="loading"]')).to_have_count(0)


def rain(sender, area, *kinds, **envelope):
    return sender.send(
        warning_telegram("VPWW55", {area: kinds}, sent=sender.next_time(), **envelope)
    )


def test_a_warning_appears_and_lifts_with_no_reload(page, sender):
    open_overview(page)
    page.evaluate("window.sameDocument = true")
    in_force = page.locator("#in-force")
    expect(tile(page, "13")).to_have_attribute("data-standing", "unheard")

    rain(sender, CHIYODA, "03")
    row = in_force.locator(".alert", has_text="千代田区")
    expect(row).to_contain_text("レベル３大雨警報")
    expect(row.locator(".badge")).to_have_text("警報 Warning")
    expect(tile(page, "13")).to_have_css("background-color", "rgb(255, 40, 0)")

    rain(sender, CHIYODA, "03:解除")
    expect(row).to_have_count(0)
    # Only rain has been heard of in Tokyo, and nothing in Osaka: neither is an all-clear.
    expect(tile(page, "13")).to_have_attribute("data-standing", "partial")
    expect(tile(page, "27")).to_have_attribute("data-standing", "unheard")
    assert page.evaluate("window.sameDocument")


def test_the_stale_banner_shows_while_the_source_is_stopped(page, sender):
    open_overview(page)
    expect(banner(page, "replay")).to_be_visible()
    # That no source has early warnings is said in their section, and raises no banner.
    expect(page.locator("#eew")).to_contain_text("carry no early warnings")
    expect(banner(page, "stale")).to_have_count(0)

    sender.sending = False
    try:
        page.mouse.wheel(0, 2000)
        expect(banner(page, "stale")).to_be_in_viewport()
        expect(page.locator('[data-standing="current"]:not(.swatch)')).to_have_count(0)
    finally:
        sender.sending = True
    expect(banner(page, "stale")).to_have_count(0)


def test_markup_in_a_telegram_is_shown_as_text(page, sender):
    rain(sender, CHIBA, "03", headline=ESCAPED)
    page.goto(f"/#/areas/{CHIBA}")
    expect(page.locator("#reports")).to_contain_text(MARKUP)

    page.locator("#reports a").click()
    expect(page.locator(".headline")).to_have_text(MARKUP)
    expect(page.locator("#journey")).to_contain_text(f"jma.change.warnings.12.{CHIBA}")
    expect(page.locator("#text pre")).to_contain_text("script")

    # Leaflet takes a string for HTML, so the map is a second way in.
    body = seismic.earthquake(name=ESCAPED)
    sender.send(telegram("VXSE52", body, sent=sender.next_time(), event_id=seismic.EVENT_ID))
    page.get_by_role("link", name="現況").click()
    page.locator(".map .intensity").hover()
    expect(page.locator(".leaflet-tooltip")).to_contain_text(MARKUP)
    assert page.locator("main script, main img").count() == 0
    assert page.evaluate("window.ran") is None


@pytest.mark.slow
def test_a_drill_is_marked_and_puts_nothing_in_force(page, sender):
    drill = rain(sender, KOFU, "33", status="訓練")
    page.goto("/#/telegrams")
    link = page.locator(f'a[href$="{drill}"]')
    expect(link).to_contain_text("Drill")
    link.click()
    expect(page.locator(".drill-notice")).to_contain_text("not real")
    expect(page.locator("#journey")).to_contain_text("Kept out as a drill")
    page.get_by_role("link", name="現況").click()
    expect(tile(page, "19")).to_have_attribute("data-standing", "unheard")


@pytest.mark.slow
def test_a_municipality_is_found_by_keyboard_on_a_phone(page, sender):
    page.set_viewport_size({"width": 360, "height": 740})
    rain(sender, MITO, "43")
    series = grade_series([MITO], "大雨浸水危険度", ["41", "31", "31"], "2024-07-01T12:00:00+09:00")
    sender.send(telegram("VPWP50", series, sent=sender.next_time()))
    page.goto("/")
    expect(tile(page, "08")).to_have_attribute("data-color", "danger")
    assert page.evaluate("document.documentElement.scrollWidth") == 360

    page.get_by_role("combobox").focus()
    page.keyboard.type("水戸")
    expect(page.get_by_role("option")).to_have_text(["水戸市 茨城県 Ibaraki"])
    page.keyboard.press("Enter")
    expect(page.locator("#in-force")).to_contain_text("レベル４大雨危険警報")
    expect(page.locator("#in-force")).to_contain_text("Never heard, and may be in force")
    expect(page.locator("#expected thead tr").last).to_have_text("12–1515–1818–21")
    expect(page.locator("#expected tbody td")).to_have_text(["危険 Danger", "警報 Warn."])
    assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.slow
def test_hazards_of_every_kind_are_listed_worst_first(page, sender):
    open_overview(page)
    fog = marine.regional_body(("3010", "11"))
    sender.send(telegram("VPCU51", fog, sent=sender.next_time()))
    rain(sender, "4320300", "03")
    sender.send(
        seismic.tsunami_warning(
            {"210": "major-warning"}, heights={"210": "巨大"}, sent=sender.next_time()
        )
    )

    rows = page.locator("#in-force .alert")
    wanted = rows.filter(has_text=re.compile("津波|人吉市|濃霧"))
    expect(wanted).to_contain_text(["大津波警報", "人吉市", "関東海域北部"])
    expect(rows.first).to_contain_text("大津波警報")
    expect(page.locator("#tsunami")).to_contain_text("巨大")
    expect(tile(page, "03")).to_have_attribute("aria-label", re.compile("大津波警報"))
    # A sea area has no shape, and is listed beside the map.
    expect(page.locator("#map .alert")).to_contain_text("関東海域北部")


@pytest.mark.slow
def test_a_lost_connection_is_shown_and_what_was_missed_is_read(page, sender):
    open_overview(page)
    page.context.set_offline(True)
    expect(banner(page, "lost")).to_be_visible()
    rain(sender, "3720100", "03")
    page.context.set_offline(False)
    expect(tile(page, "37")).to_have_attribute("data-color", "warning")
    expect(banner(page, "lost")).to_have_count(0)


@pytest.mark.slow
def test_a_position_that_cannot_be_resumed_starts_again(page, sender):
    def from_another_store(route):
        route.continue_(url=re.sub(r"after=\w+", "after=000000000000", route.request.url))

    page.route(re.compile("/v1/changes"), from_another_store, times=1)
    with (
        page.expect_response(lambda answer: "/v1/changes" in answer.url and answer.ok),
        page.expect_response(lambda answer: answer.status == 410),
    ):
        page.goto("/")
    rain(sender, "3620100", "03")
    expect(tile(page, "36")).to_have_attribute("data-color", "warning")


@pytest.mark.slow
def test_a_change_in_every_municipality_takes_few_reads(page, sender):
    open_overview(page)
    reads = []
    page.on("request", lambda sent: sent.url.endswith("/v1/warnings") and reads.append(sent))
    thunder = {code: ["14"] for code in WARNING_AREAS}
    sender.send(summary_telegram(thunder, sent="2024-07-01T04:00:00Z"))

    counts = page.locator("#in-force .alert", has_text="雷注意報").locator(".count")
    expect(counts).to_have_count(47)
    assert len(WARNING_AREAS) > 1700
    assert len(reads) < 50
