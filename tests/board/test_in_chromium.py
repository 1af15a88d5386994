"""The board in a real browser, on the whole suite. Each test has a prefecture of its own."""

import re

import pytest
from playwright.sync_api import expect

from jmacore.geography import WARNING_AREAS
from tests.board.driving import banner, dot, open_overview, rain, saved, tile
from tests.support import marine, seismic
from tests.support.telegrams import telegram
from tests.support.warnings import (
    grade_series,
    summary_telegram,
)

CHIYODA, CHIBA, MITO, KOFU = "1310100", "1210000", "0820100", "1920100"
MARKUP = "<script>window.ran = true</script><img src=x onerror='window.ran = true'>"
ESCAPED = MARKUP.replace("<", "&lt;")


def test_a_warning_appears_and_lifts_with_no_reload(page, sender):
    open_overview(page)
    page.evaluate("window.sameDocument = true")
    in_force = page.locator("#in-force")
    expect(tile(page, "13")).to_have_attribute("data-standing", "unheard")

    rain(sender, CHIYODA, "03")
    row = in_force.locator(".alert", has_text="千代田区")
    expect(row).to_contain_text("レベル３大雨警報")
    expect(row.locator(".badge")).to_have_text("警戒 Warning")
    expect(dot(page, CHIYODA)).to_have_css("fill", "rgb(255, 40, 0)")
    expect(tile(page, "13")).to_have_css("background-color", "rgb(255, 40, 0)")

    rain(sender, CHIYODA, "03:解除")
    expect(row).to_have_count(0)
    expect(dot(page, CHIYODA)).to_have_count(0)
    expect(in_force.locator(".endings")).to_contain_text("Lifted")
    # Only rain has been heard of in Tokyo, and nothing in Osaka: neither is an all-clear.
    expect(tile(page, "13")).to_have_attribute("data-standing", "partial")
    expect(tile(page, "27")).to_have_attribute("data-standing", "unheard")
    assert page.evaluate("window.sameDocument")


def test_the_stale_banner_shows_while_the_source_is_stopped(page, sender):
    open_overview(page)
    expect(banner(page, "replay")).to_be_visible()
    # That no source has early warnings is said in a note, and raises no banner.
    expect(page.locator("#in-force .no-eew")).to_contain_text("public feeds carry none")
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
    page.goto(f"/?lang=both#/areas/{CHIBA}")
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
    page.goto("/?lang=both#/telegrams")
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
    page.goto("/?lang=both")
    expect(tile(page, "08")).to_have_attribute("data-color", "danger")
    assert page.evaluate("document.documentElement.scrollWidth") == 360

    page.get_by_role("combobox").focus()
    page.keyboard.type("水戸")
    expect(page.get_by_role("option")).to_have_text(["水戸市 Mito City 茨城県 Ibaraki"])
    page.keyboard.press("Enter")
    expect(page.locator("#in-force")).to_contain_text("レベル４大雨危険警報")
    expect(page.locator("#in-force")).to_contain_text("More may be in force")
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
    expect(rows.first).to_contain_text("巨大 huge")
    expect(tile(page, "03")).to_have_attribute("aria-label", re.compile("Emergency"))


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
def test_a_stream_that_is_refused_is_asked_for_again(page, sender):
    page.route(re.compile("/v1/alerts/changes"), lambda route: route.fulfill(status=410), times=1)
    with page.expect_response(lambda answer: answer.status == 410):
        open_overview(page)
    rain(sender, "3620100", "03")
    expect(tile(page, "36")).to_have_attribute("data-color", "warning")


def test_a_place_is_saved_in_the_url_with_its_own_alerts_and_doubt(page, sender):
    rain(sender, "3420800", "03")
    open_overview(page, "lang=en&place=2020100")
    page.get_by_role("combobox").fill("府中市")
    options = page.get_by_role("option")
    expect(options).to_have_text(["Fuchu City Tokyo", "Fuchu City Hiroshima"])
    expect(page.get_by_role("option", selected=True)).to_have_count(0)
    options.last.click()
    page.get_by_role("button", name="Save this place").click()
    page.go_back()
    expect(page).to_have_url(re.compile(r"\?lang=en&place=2020100&place=3420800$"))

    fuchu, nagano = saved(page, "3420800"), saved(page, "2020100")
    expect(fuchu.locator(".alert")).to_contain_text("Level 3 Warning (Heavy Rain)")
    expect(fuchu).not_to_contain_text("No weather warning data")
    expect(nagano).to_contain_text("This is not an all-clear")
    expect(nagano).to_contain_text("No weather warning data: Nagano")
    expect(nagano.locator(".alert")).to_have_count(0)

    page.get_by_role("button", name="日本語").click()
    expect(nagano).to_contain_text("気象警報が未受信: 長野県")
    expect(nagano).not_to_contain_text(re.compile("[a-z]"))
    nagano.get_by_role("button").click()
    expect(page).to_have_url(re.compile(r"\?lang=ja&place=3420800$"))


@pytest.mark.slow
def test_any_spelling_finds_a_place(page):
    open_overview(page, "lang=en")
    for spelling in ("ｵｵﾌﾅﾄ", "おおふなとし", "OFUNATO city", "０３２０３", "岩手県大船渡市"):
        page.get_by_role("combobox").fill(spelling)
        page.keyboard.press("Enter")
        expect(page.get_by_role("heading", level=1)).to_have_text("Ofunato City 0320300")
        page.go_back()
        expect(page.locator("#saved")).to_be_visible()
    page.get_by_role("combobox").fill("Atlantis")
    expect(page.locator(".popup")).to_contain_text("No match")


@pytest.mark.slow
def test_a_saved_place_that_is_wrong_or_ambiguous_says_so(page):
    open_overview(page, "lang=en&place=府中市&place=9999999")
    expect(saved(page, "府中市")).to_contain_text(re.compile("could not be identified.*3420800"))
    expect(saved(page, "9999999")).to_contain_text("could not be identified")


@pytest.mark.slow
def test_a_place_is_told_what_it_needs_to_act(page, sender):
    open_overview(page, "lang=en&place=0420200")
    wave = {"heights": {"220": 3}, "arrival": "2024-07-01T23:40:00+09:00"}
    sender.send(seismic.tsunami_warning({"220": "warning"}, **wave, sent=sender.next_time()))
    sender.send(seismic.quake_flash({"222": "5+", "220": "7"}, sent=sender.next_time()))

    ishinomaki = saved(page, "0420200")
    tsunami = ishinomaki.locator('[data-hazard="tsunami"] .fact')
    expect(tsunami).to_have_text(["Expected height 3m", "First wave 7/1 23:40"])
    quake = ishinomaki.locator('[data-hazard="quake"]')
    expect(quake).to_contain_text("Intensity 5 upper")
    expect(quake).to_contain_text("Listed until 7/2")

    dot(page, "0420200").scroll_into_view_if_needed()
    box = dot(page, "0420200").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator(".leaflet-popup")).to_contain_text("Tsunami Warning")


@pytest.mark.slow
def test_a_change_in_every_municipality_takes_few_reads(page, sender):
    open_overview(page, "lang=both&place=4720100")
    reads = []
    page.on("request", lambda sent: "/v1/alerts" in sent.url and reads.append(sent))
    thunder = {code: ["14"] for code in WARNING_AREAS}
    sender.send(summary_telegram(thunder, sent="2024-07-01T04:00:00Z"))

    counts = page.locator("#in-force .alert", has_text="雷注意報").locator(".count")
    expect(counts).to_have_count(47)
    expect(page.locator(".dot")).to_have_count(len(WARNING_AREAS))
    expect(saved(page, "4720100")).to_contain_text("雷注意報")
    assert len(WARNING_AREAS) > 1700
    assert len(reads) < 50
