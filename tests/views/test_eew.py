import random

import pytest

from jma_projector.views.eew import VIEW
from jmacore import decode
from tests.support import corpus, seismic
from tests.support.seismic import EVENT_ID
from tests.support.views import assert_order_does_not_matter, differences, project


def at(second):
    return f"2024-07-01T03:00:{second:02}Z"


def report(serial, regions=None, **more):
    more.setdefault("sent", at(serial))
    return decode(seismic.early_warning(regions, serial=str(serial), **more))


def cancel(second, code, serial=1):
    return decode(seismic.cancel(code, sent=at(second), serial=str(serial)))


def entry(events):
    (only,) = project(VIEW, events).values()
    return only


def told(earlier, event):
    return [(each.action, each.what) for each in differences(VIEW, earlier, event)[EVENT_ID]]


@pytest.mark.parametrize("step", [1, -1])
def test_a_cancel_that_repeats_the_serial_wins_and_shows_what_was_said(step):
    state = entry(corpus.events("official/77_01_3[23]*")[::step])
    assert (state.canceled, state.serial, state.class_) == (True, 32, "warning")
    assert state.hypocenter.name == "豊後水道"
    assert state.municipalities() == ()


@pytest.mark.parametrize("step", [1, -1])
def test_each_pair_of_twins_gives_one_entry_and_one_change(step):
    earlier = []
    for twins in zip(*(corpus.events(f"official/{n}_01_*") for n in (36, 77)), strict=True):
        first, second = twins[::step]
        assert differences(VIEW, earlier, first).keys() == {"20240417231454"}
        assert differences(VIEW, [*earlier, first], second) == {}
        earlier = [*earlier, first, second]


def test_twins_of_our_own_give_one_change():
    first = report(1, {"220": "4"}, code="VXSE44")
    assert told([], first) == [("issued", None)]
    assert differences(VIEW, [first], report(1, {"220": "4"})) == {}


def test_a_region_stays_warned_after_it_leaves_the_body():
    state = entry(corpus.events("official/77_01_06*"))
    assert "592" in {area.code for area in state.warned_regions}
    assert "592" not in {region.code for region in state.regions}
    state = entry([report(1, {"220": "5-"}, warned=["220"]), report(2)])
    assert (state.class_, [area.code for area in state.warned_regions]) == ("warning", ["220"])


def test_a_forecast_becomes_a_warning():
    first, second = report(1, {"220": "4"}), report(2, {"220": "6-"}, warned=["220"], final=True)
    assert told([first], second) == [
        ("raised", None),
        ("raised", "max_intensity"),
        ("issued", "region:220"),
    ]
    state = entry([first, second])
    assert (state.emergency, state.final, state.serial) == (True, True, 2)
    assert "0421500" in state.municipalities()
    assert "1310100" not in state.municipalities()


def test_warnings_and_forecasts_count_apart():
    state = entry(corpus.events("official/77_01_17*") + corpus.events("official/37_01_02*"))
    assert (state.serial, state.emergency, len(state.warned_regions)) == (17, True, 35)


def test_a_cancel_withdraws_only_its_own_series():
    events = [report(1, {"220": "4"}), report(1, {"220": "5-"}, code="VXSE43", sent=at(2))]
    state = entry([*events, cancel(5, "VXSE45")])
    assert (state.canceled, state.class_) == (False, "warning")
    assert told(events, cancel(5, "VXSE43"))[0] == ("canceled", None)
    state = entry([*events, cancel(5, "VXSE43")])
    assert (state.canceled, state.class_, state.warned_regions) == (False, "forecast", [])
    assert entry([*events, cancel(5, "VXSE43"), cancel(5, "VXSE45")]).canceled


def test_a_twin_sent_just_after_the_cancel_does_not_undo_it():
    assert entry([cancel(5, "VXSE45"), report(1, code="VXSE44", sent=at(6))]).canceled


def test_it_expires_five_minutes_after_the_last_telegram():
    events = [report(1), report(30)]
    assert project(VIEW, events, "2024-07-01T03:05:29Z").keys() == {EVENT_ID}
    assert project(VIEW, events, "2024-07-01T03:05:30Z") == {}


def test_a_delivery_test_changes_nothing():
    assert VIEW.split(corpus.event("official/54_01_01*")) == {}


@pytest.mark.parametrize("pattern", ["official/[37][67]_01_*", "official-older/3[67]_0*"])
def test_order_does_not_matter_for_jmas_sequences(pattern):
    assert_order_does_not_matter(VIEW, corpus.events(pattern))


def test_order_does_not_matter_with_ties_and_cancels():
    events = [
        report(1, {"220": "4"}),
        report(2, {"220": "5-"}, warned=["220"], sent=at(1)),
        report(2, {"220": "5-"}, warned=["220"], sent=at(1), code="VXSE44"),
        report(1, {"220": "5-"}, code="VXSE43"),
        cancel(1, "VXSE43"),
        report(3, {"210": "4"}),
    ]
    assert_order_does_not_matter(VIEW, events)


def test_no_garbled_area_or_kind_lifts_a_warning():
    regions, chance = {"220": "6-", "210": "5-"}, random.Random(0)
    first = report(1, regions, warned=regions)
    xml = seismic.early_warning(regions, warned=regions, serial="2", sent=at(2))
    for _ in range(300):
        damaged = seismic.damage(xml, ["Pref", "Area", "Category", "Kind", "Code", "Name"], chance)
        state = entry([first, decode(damaged)])
        assert (state.class_, state.emergency, state.canceled) == ("warning", True, False), damaged
        assert {area.code for area in state.warned_regions} >= regions.keys(), damaged
