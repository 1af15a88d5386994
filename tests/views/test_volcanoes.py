"""The rules of the `volcanoes` view."""

import random

import pytest
from lxml import etree

from jma_projector.view import fold
from jma_projector.views.volcanoes import VIEW
from jma_projector.views.volcanoes.ledger import ERUPTIONS_KEPT
from tests.support import corpus, volcanoes
from tests.support.views import assert_order_does_not_matter, differences, project
from tests.support.volcanoes import (
    GOTEMBA,
    HAKONE_TOWN,
    ODAWARA,
    ash_forecast,
    ash_warning,
    cancel,
    commentary,
    flash,
    marine,
    warning,
)

TOWNS = {HAKONE_TOWN: "02", GOTEMBA: "02"}


def hakone(*events, now=None):
    return project(VIEW, events, now)["315"]


def told(earlier, event, key="315"):
    return [(d.action, d.what, d.before, d.after) for d in differences(VIEW, earlier, event)[key]]


def test_jmas_samples():
    entries = project(VIEW, corpus.events("official/4[456]_*"))
    assert (entries["315"].level, entries["315"].emergency) == (5, True)
    assert entries["315"].municipalities() == {"1438200"}
    assert (entries["306"].level, entries["101"].class_) == (3, "none")
    # Lifted at 11:03, yet the commentary of 11:06 says level 2.
    assert (entries["350"].level, entries["350"].warned_municipalities) == (2, [])
    assert (entries["506"].level, entries["506"].warned_sea_areas[0].area.code) == (3, "5200")


def test_jmas_cancels():
    events = corpus.events("official/67_*")
    assert project(VIEW, events[:3])["312"].eruption_flash.eruption.presumed
    assert project(VIEW, events)["312"].eruption_flash is None
    # The cancel withdraws the report of 14:39, and leaves the one of 14:49.
    assert project(VIEW, corpus.events("official/43_*"))["306"].last_eruption.at.minute == 45


def test_changes_of_level():
    two, four = warning(0, "12", TOWNS), warning(1, "14", {HAKONE_TOWN: "01", GOTEMBA: "02"})
    assert told([], two)[0] == ("issued", "alert", None, "2")
    assert told([two], four) == [
        ("raised", "alert", "2", "4"),
        ("raised", f"municipality:{HAKONE_TOWN}", "warning", "emergency"),
    ]
    lowered = warning(2, "13", {HAKONE_TOWN: "02", GOTEMBA: "04"}, condition="引下げ")
    assert [change[0] for change in told([four], lowered)] == ["lowered", "lowered", "lifted"]
    assert told([lowered], warning(3, "11"))[0] == ("lifted", "alert", "3", "1")


def test_what_alters_nothing_is_no_change():
    first = warning(5, "13", TOWNS, condition="引上げ")
    for event in (first, warning(6, "13", TOWNS), commentary(6, {"315": "13"}), warning(1, "15")):
        assert differences(VIEW, [first], event) == {}


def test_a_commentary_repairs_a_missed_lifting():
    state = hakone(warning(0, "13", TOWNS), commentary(1, {"315": "11"}, "900"))
    assert (state.class_, state.municipalities()) == ("none", set())


def test_an_intact_warning_replaces_the_list_of_municipalities():
    state = hakone(warning(0, "13", TOWNS), warning(1, "12", {HAKONE_TOWN: "02"}, office="福岡"))
    assert state.municipalities() == {HAKONE_TOWN}


def test_a_cancel_is_no_all_clear():
    earlier = [commentary(0, {"315": "11"}), warning(1, "13", TOWNS)]
    state = hakone(*earlier, cancel("VFVO50", 2))
    assert (state.class_, state.canceled, state.municipalities()) == (None, True, set())
    assert {change[0] for change in told(earlier, cancel("VFVO50", 2))} == {"canceled"}
    revived = hakone(*earlier, cancel("VFVO50", 2), warning(3, "12"))
    assert (revived.level, revived.canceled) == (2, False)


def test_a_cancel_withdraws_its_own_series_only():
    standing = warning(0, "13", TOWNS)
    assert hakone(standing, cancel("VFVO50", 1, office="福岡")).level == 3
    assert hakone(standing, commentary(1, {"315": "11"}), cancel("VFVO51", 2)) == hakone(standing)
    state = hakone(commentary(0, {"315": "12"}), warning(1, "15"), cancel("VFVO50", 2))
    assert (state.level, state.canceled) == (2, True)


def test_a_nationwide_cancel_reaches_every_volcano():
    events = [commentary(0, {"315": "12", "506": "13"}, "900"), cancel("VFVO51", 1, "900")]
    assert [(s.alert, s.canceled) for s in project(VIEW, events).values()] == [(None, True)] * 2


def test_each_office_keeps_its_own_sea_areas():
    events = [marine(0, {"3000": "31"}), marine(1, {"3200": "31"}, office="名古屋")]
    assert [each.area.code for each in hakone(*events).warned_sea_areas] == ["3000", "3200"]
    assert told(events, marine(2, {"3000": "32"})) == [("lifted", "sea-area:3000", "warning", None)]
    assert hakone(*events).class_ is None


def test_a_flash_and_an_ash_forecast_expire_and_the_level_stays():
    events = [warning(0, "12"), flash(1), ash_forecast("VFVO54", 2, "71", "73", "75")]
    fresh = hakone(*events)
    (fall,) = fresh.ash_forecasts[0].municipalities
    assert (fall.amount, fall.stones) == ("heavy", True)
    later = hakone(*events, now="2024-07-01T13:00:00+09:00")
    assert (later.ash_forecasts, later.municipalities()) == ([], {HAKONE_TOWN})
    assert [d.what for d in VIEW.expiries(fresh, later)] == ["ash-forecast:preliminary"]
    last = hakone(*events, now="2024-07-02T12:01:00+09:00")
    assert (last.eruption_flash, last.level, last.next_expiry()) == (None, 2, None)


def test_a_scheduled_ash_forecast_puts_nothing_in_force():
    state = hakone(ash_forecast("VFVO53", 0, "70"))
    assert (len(state.ash_forecasts), state.erupting, state.municipalities()) == (1, False, set())


def test_canceling_a_flash_uncovers_the_one_before():
    mistake = cancel("VFVO56", 6, "20240701120500_315")
    assert hakone(flash(1), flash(5), mistake).eruption_flash == hakone(flash(1)).eruption_flash
    assert told([flash(1), flash(5)], mistake) == [("canceled", "eruption-flash", None, None)]


def test_eruptions_stay_bounded():
    (ledger,) = fold(VIEW, [flash(minute) for minute in range(30)]).values()
    assert len(ledger.volcanoes["315"].flashes) == ERUPTIONS_KEPT


def test_ash_warnings_are_lifted_by_name_only():
    events = [ash_warning(0, {HAKONE_TOWN: "02", GOTEMBA: "01"}), ash_warning(1, {GOTEMBA: "00"})]
    (standing,) = project(VIEW, events)["900"].ash_warnings
    assert (standing.area.code, standing.sources[0].code) == (HAKONE_TOWN, "315")


def test_order_does_not_matter_for_jmas_samples():
    assert_order_does_not_matter(VIEW, corpus.events("official/*_VF*"))


def test_order_does_not_matter():
    events = [
        warning(0, "12", TOWNS),
        warning(1, "15", {ODAWARA: "01", "？": "01"}),
        cancel("VFVO50", 1),
        warning(2, "13", TOWNS, office="福岡"),
        commentary(3, {"315": "11", "506": "13"}, "900"),
        cancel("VFVO51", 4, "900"),
        marine(4, {"3000": "31"}),
        ash_warning(5, {GOTEMBA: "02"}),
        ash_warning(6, {GOTEMBA: "00"}),
        ash_forecast("VFVO55", 7, "72"),
        cancel("VFVO56", 30, "20240701121400_315"),
        *(flash(minute) for minute in range(15)),
    ]
    assert_order_does_not_matter(VIEW, events)


def _in_force(events):
    found = set()
    for code, state in project(VIEW, events).items():
        areas = (*state.warned_municipalities, *state.warned_sea_areas, *state.ash_warnings)
        found |= {(code, each.area.code) for each in areas}
        found |= {code} if state.alert and state.alert.in_force else set()
    return found


@pytest.mark.parametrize(
    ("code", "body"),
    [
        ("VFVO50", volcanoes.warning_body("13", TOWNS)),
        ("VFVO50", volcanoes.warning_body("15", {GOTEMBA: "01"}, {GOTEMBA: "41", ODAWARA: "42"})),
        ("VFVO51", volcanoes.block("解説（対象火山）", volcanoes.item("12", "315", "506"))),
        ("VFSV50", volcanoes.marine_body({"3000": "31", "3200": "31"})),
        ("VFVO70", volcanoes.ash_warning_body(TOWNS)),
    ],
    ids=["warning", "emergency", "commentary", "marine", "ash"],
)
def test_garbling_lifts_nothing(code, body):
    earlier = volcanoes.event(code, 0, body)
    kept = _in_force([earlier, volcanoes.event(code, 1, body)])
    assert kept
    chance = random.Random(body)
    for _ in range(80):
        root = etree.fromstring(f"<Body>{body}</Body>")
        tag = chance.choice(["Area", "Areas", "Kind", "Code", "Name", "Condition"])
        element = chance.choice(root.findall(f".//{tag}") or root.findall(".//Area"))
        if chance.random() < 0.4:
            element.getparent().remove(element)
        else:
            element.clear()
            element.text = chance.choice(["", "？", "-1", "99", "a b", "解除"])
        damaged = "".join(etree.tostring(child, encoding="unicode") for child in root)
        assert kept <= _in_force([earlier, volcanoes.event(code, 1, damaged)]), damaged
