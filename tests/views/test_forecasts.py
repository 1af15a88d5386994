import random
from datetime import date, datetime, timedelta

import pytest

from jma_projector.view import fold
from jma_projector.views.forecasts import VIEW
from tests.support import corpus, telegrams
from tests.support.forecasts import TOKYO, daily, daily_body, event, heat, overview, weekly
from tests.support.views import assert_order_does_not_matter, differences, project

NOON = "2024-07-01T12:00:00+09:00"
LATER = "2024-07-01T08:00:00Z"
RAIN = [("130010", "東京地方", "300")]


def symbols(state):
    return {area.name: area.days[0].value.weather_code for area in state.daily.areas}


def told(earlier, last):
    found = differences(VIEW, earlier, last)
    return {key: [(each.action, each.what) for each in found[key]] for key in found}


def test_products_of_one_forecast_area_share_an_entry():
    events = [daily(), weekly(TOKYO, []), overview("晴れています。")]
    ((key, state),) = project(VIEW, events).items()
    assert (key, state.area.name) == ("130000", "東京都")
    assert symbols(state) == {"東京地方": "100", "伊豆諸島北部": "200"}
    assert [area.code for area in state.weekly.areas] == ["130010", "130020"]
    assert state.overview.text == "晴れています。"
    assert not state.municipalities()


def test_a_newer_issue_replaces_the_whole_product_and_a_late_one_nothing():
    first, second = daily(), daily(RAIN, sent=LATER)
    assert told([], first) == {"130000": [("issued", "daily")]}
    assert told([first], second) == {"130000": [("updated", "daily")]}
    assert told([second], first) == told([second], second) == {}
    assert symbols(project(VIEW, [second, first])["130000"]) == {"東京地方": "300"}


def test_of_twin_formats_the_newer_format_wins_whichever_was_sent_last():
    old_format = daily(RAIN, code="VPFD50", sent="2024-07-01T03:00:30Z")
    assert told([daily()], old_format) == {}
    assert told([daily(code="VPFD50")], daily()) == {}
    next_issue = daily(RAIN, code="VPFD50", sent=LATER)
    assert symbols(project(VIEW, [daily(), next_issue])["130000"]) == {"東京地方": "300"}


def test_a_notice_of_delay_leaves_the_last_forecast():
    assert told([daily()], daily([], [], info_type="遅延", sent=LATER)) == {}


def test_a_cancel_withdraws_its_product_until_a_correction():
    cancel = daily([], [], info_type="取消", sent=LATER)
    assert told([daily(), overview("晴れ")], cancel) == {"130000": [("canceled", "daily")]}
    assert project(VIEW, [cancel, daily()]) == {}
    correction = daily(RAIN, info_type="訂正", sent="2024-07-01T08:10:00Z")
    assert told([daily(), cancel], correction) == {"130000": [("issued", "daily")]}


def test_products_expire_one_by_one():
    events = [daily(), overview("晴れ")]
    state = project(VIEW, events)["130000"]
    assert state.next_expiry() == datetime.fromisoformat(NOON) + timedelta(days=1)
    aged = state.at(state.next_expiry())
    assert (aged.overview, aged.daily) == (None, state.daily)
    assert [(d.action, d.what) for d in VIEW.expiries(state, aged)] == [("expired", "overview")]
    assert project(VIEW, events, "2024-07-04T12:00:00+09:00") == {}


def test_a_telegram_for_two_forecast_areas_is_divided():
    areas = [("014020", "釧路地方", "200"), ("014030", "十勝地方", "100")]
    stations = [("19432", "釧路", 18), ("20432", "帯広", 25)]
    events = [
        daily(areas, stations, heading="釧路・根室・十勝地方府県天気予報"),
        weekly([("014000", "釧路・根室・十勝地方", "101")], stations[:1]),
    ]
    entries = project(VIEW, events)
    assert symbols(entries["014100"]) == {"釧路地方": "200"}
    assert symbols(entries["014030"]) == {"十勝地方": "100"}
    assert [station.name for station in entries["014030"].daily.stations] == ["帯広"]
    assert [station.name for station in entries["014030"].weekly.stations] == ["釧路"]


def test_tomorrows_heat_alert_does_not_end_todays():
    today = heat("今日（１日）は", event_id="A", sent="2024-06-30T20:00:00Z")
    tomorrow = heat("明日（２日）は", event_id="B", sent=LATER)
    state = project(VIEW, [today, tomorrow])["130000"]
    assert [alert.day for alert in state.heat_alerts] == [date(2024, 7, 1), date(2024, 7, 2)]
    assert "1310100" in state.municipalities()
    at_midnight = project(VIEW, [today, tomorrow], "2024-07-02T00:00:00+09:00")["130000"]
    assert [alert.day.day for alert in at_midnight.heat_alerts] == [2]

    cancel = heat("", event_id="B", info_type="取消", sent="2024-07-01T09:00:00Z")
    assert told([today, tomorrow], cancel) == {"130000": [("canceled", "heat_alert")]}
    (left,) = project(VIEW, [cancel, today, tomorrow])["130000"].heat_alerts
    assert left.day.day == 1


def test_a_heat_alert_with_no_readable_day_lasts_through_the_next():
    (alert,) = project(VIEW, [heat("？")])["130000"].heat_alerts
    assert alert.expires_at.isoformat() == "2024-07-03T00:00:00+09:00"


def test_a_summer_of_heat_alerts_keeps_the_ledger_bounded():
    events = [heat(f"今日（{n}日）", sent=f"2024-07-{n:02}T01:00:00Z") for n in range(1, 31)]
    assert len(fold(VIEW, events)["130000"].heat) == 16
    assert_order_does_not_matter(VIEW, events, orders=10)


def test_other_events_do_not_reach_the_view():
    assert VIEW.split(telegrams.event("VPSG50", "<Comment><Text>…</Text></Comment>")) == {}


def test_order_does_not_matter():
    events = [
        daily(),
        daily(RAIN),
        daily(code="VPFD50", sent=LATER),
        daily([], [], info_type="取消", sent="2024-07-01T05:00:00Z"),
        weekly(TOKYO, []),
        overview("晴れ"),
        overview("雨", sent=LATER),
        heat("今日（１日）は", event_id="A"),
        heat("", event_id="A", info_type="取消", sent=LATER),
    ]
    assert_order_does_not_matter(VIEW, events)


def test_order_does_not_matter_for_jmas_samples():
    codes = ("VPFG50", "VPFD5[01]", "VPFW50", "VPCK70", "VPFT50")
    events = [each for code in codes for each in corpus.events(f"official/*_{code}.xml")]
    assert_order_does_not_matter(VIEW, events + corpus.events("real/府県天気*"))


def test_jmas_correction_replaces_its_original():
    original, correction = corpus.event("official/24_08_01*"), corpus.event("official/24_09_01*")
    assert project(VIEW, [correction, original])["400000"].daily.areas == correction.areas


def test_the_national_two_week_forecast_is_divided_by_station():
    entries = project(VIEW, corpus.events("official/71_01_01*"))
    assert [station.name for station in entries["011000"].two_week.stations] == ["稚内"]


@pytest.mark.parametrize("seed", range(30))
def test_a_garbled_code_loses_no_place_and_touches_no_other_prefecture(seed):
    chance = random.Random(seed)
    code = chance.choice(["130010", "130020", "44132", "44172"])
    body = daily_body().replace(code, chance.choice(["", "？", "999999", "140010", "46106", "13"]))
    entries = project(VIEW, [daily(), event("VPFD51", body, "東京都府県天気予報", sent=LATER)])
    assert list(entries) == ["130000"]
    assert symbols(entries["130000"]) == {"東京地方": "100", "伊豆諸島北部": "200"}
    assert [station.name for station in entries["130000"].daily.stations] == ["東京", "大島"]
