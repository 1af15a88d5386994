"""The rules of the `typhoons` view."""

import random

from lxml import etree

from jma_projector.views.typhoons import VIEW
from tests.support import corpus, typhoons
from tests.support.typhoons import cancel, hour, probabilities, track
from tests.support.views import assert_order_does_not_matter, differences, project

END = "台風消滅（温帯低気圧化）"


def maria(*events, now=None):
    return project(VIEW, events, now).get("TC2406")


def told(earlier, event):
    return [(d.action, d.before, d.after) for d in differences(VIEW, earlier, event)["TC2406"]]


def test_a_cyclone_is_its_tc_number_whatever_the_slot():
    entries = project(VIEW, corpus.events("official/09_*"), "2009-08-11T04:00:00+09:00")
    assert {key: (s.number, s.ended) for key, s in entries.items()} == {
        "TC0910": ("0908", True),
        "TC0911": ("0909", False),
    }


def test_an_hourly_telegram_leaves_the_forecast_standing():
    state = maria(track(0, [3, 24, 45]), track(4))
    assert (state.analysis.at, state.forecast_from) == (hour(4), hour(0))
    assert [fix.at for fix in state.forecasts] == [hour(24), hour(45)]


def test_a_life():
    storm, strong = track(0, [24]), track(3, grade="台風(TY)", intensity="非常に強い")
    assert told([], storm) == [("issued", None, "tropical-storm")]
    assert told([storm], strong) == [("raised", "tropical-storm", "very-strong")]
    assert told([strong], track(6))[0][0] == "lowered"
    assert told([strong], track(6, remark=END))[0][0] == "lifted"
    ended = maria(storm, track(6, remark=END), strong)
    assert (ended.ended, ended.milestone, ended.forecasts) == (True, "extratropical", [])


def test_silence_expires_the_entry_without_ending_it():
    assert not maria(track(0), now=hour(23)).ended
    assert maria(track(0), now=hour(24)) is None


def test_a_twin_format_or_a_late_telegram_changes_nothing():
    first = track(3, [24], code="VPTW40")
    for event in (first, track(3, [24], late=30), track(0, [24], code="VPTW50", late=200)):
        assert differences(VIEW, [first], event) == {}


def test_a_cancel_withdraws_its_own_format_with_no_rollback():
    assert told([track(0, [24]), track(1)], cancel(2)) == [("canceled", None, None)]
    assert maria(track(0, [24]), cancel(2), track(3)).forecasts == []
    assert maria(track(0, code="VPTW40"), track(1), cancel(2)).analysis.at == hour(0)


def test_the_storm_outlook_names_the_districts_at_risk():
    events = [track(0), probabilities(0, {"130011": 0, "130012": 35, "130013": "？"})]
    outlook = maria(*events).storm_outlook
    assert outlook.until == [hour(24)]
    assert {each.area.code: each.percents for each in outlook.areas} == {
        "130012": [35],
        "130013": [None],
    }
    assert maria(*events, cancel(1, "VPTA50")).storm_outlook is None


def test_order_does_not_matter_for_jmas_samples():
    assert_order_does_not_matter(VIEW, corpus.events("official/*_VPTW*"))


def test_order_does_not_matter():
    events = [track(0, [24]), track(1), track(1, [12], code="VPTW40"), cancel(2), track(3)]
    events += [track(3, knots=45), probabilities(3, {"130011": 5}), track(6, remark=END)]
    assert_order_does_not_matter(VIEW, events)


def test_garbling_never_ends_a_typhoon():
    body = typhoons.track_body(3, [24]).replace("jmx_eb:", "")
    earlier, chance = track(0, [24]), random.Random(0)
    for _ in range(200):
        root = etree.fromstring(body)
        element = chance.choice(root.findall(".//*"))
        element.clear()
        element.text = chance.choice(["", "？", "台風消滅", "0"])
        state = maria(earlier, typhoons.event(3, etree.tostring(root, encoding="unicode")))
        assert (state.ended, state.analysis is None) == (False, False)
