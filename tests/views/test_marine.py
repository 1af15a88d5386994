"""The marine view: what lifts, what only adds, and what expires."""

import copy
import random
from datetime import datetime

import pytest
from lxml import etree

import jmacore
from jma_projector.view import fold
from jma_projector.views.marine import MAX_ADDITIONS, VIEW
from tests.support import corpus, telegrams
from tests.support.marine import (
    NO_WARNINGS,
    at,
    high_seas,
    high_seas_body,
    low,
    named,
    polygon,
    regional,
    regional_body,
    sea,
    typhoon,
)
from tests.support.views import assert_order_does_not_matter, differences, project


def in_force(events, now=None):
    entries = project(VIEW, events, now)
    return {key: [w.kind for w in s.warnings] for key, s in entries.items() if s.warnings}


def told(earlier, event):
    return {
        key: [(d.action, d.what, d.before, d.after) for d in found]
        for key, found in differences(VIEW, earlier, event).items()
    }


def test_a_regions_warning_reaches_each_of_its_areas():
    assert in_force([corpus.event("official/13_08_01*")]) == {
        "3010": ["gale", "fog"],
        "3020": ["storm", "fog"],
    }


def test_each_of_jmas_regular_samples_is_a_full_picture():
    for event in corpus.events("official/1[13]_*_VP[CZ]U*"):
        assert {state.complete for state in project(VIEW, [event]).values()} == {True}


def test_a_headline_that_names_a_region_for_its_areas_adds_nothing():
    assert in_force([corpus.event("official/13_04_01*")]) == {
        "3010": ["storm", "fog"],
        "3020": ["storm", "fog"],
    }


def test_a_warning_that_only_the_headline_has_is_in_force():
    state = project(VIEW, [corpus.event("official/11_03_01*")])["9999"]
    fogs = [warning.high_seas.area.code for warning in state.warnings if warning.kind == "fog"]
    assert fogs == ["9050", None, "9010"]


def test_a_regional_headline_makes_up_for_a_lost_item():
    headline = f"""<Information><Item><Kind>{named("22")}</Kind>
    <Areas><Area>{named("3000")}</Area></Areas></Item></Information>"""
    event = regional(0, ("3010", "22"), information=headline)
    assert in_force([event]) == {"3010": ["storm"], "3020": ["storm"]}


def test_omission_lifts_and_wind_changes_class():
    first = regional(0, ("3000", "11"), ("3010", "21"), ("3020", "22"))
    second = regional(3, ("3010", "22"), ("3020", "20"))
    assert told([first], second) == {
        "3010": [("lifted", "fog", "fog", None), ("raised", "wind", "gale", "storm")],
        "3020": [("lifted", "fog", "fog", None), ("lowered", "wind", "storm", "wind")],
    }


def test_a_lift_clears_its_own_region_and_a_late_telegram_brings_nothing_back():
    other = regional(0, ("5000", "21"), region="5000")
    events = [other, regional(3, ("3000", "00")), regional(1, ("3010", "22"))]
    assert in_force(events) == {"5000": ["gale"]}
    assert project(VIEW, events)["3010"].complete


def test_a_twin_or_a_repeat_that_alters_nothing_is_no_change():
    first = regional(0, ("3010", "21"), valid_until=at(20))
    twin = regional(0, ("3010", "21"), valid_until=at(20), code="VPCU50", sent=at(0, 5))
    assert told([first], twin) == told([twin], first) == {}
    assert told([first], regional(3, ("3010", "21"), valid_until=at(20))) == {}


def test_a_correction_replaces_its_original():
    fixed = regional(0, ("3020", "21"), info_type="訂正", sent=at(1), reported=at(0))
    assert in_force([regional(0, ("3010", "21")), fixed]) == {"3020": ["gale"]}


def test_expiry_is_no_all_clear():
    events = [regional(0, ("3010", "21"), valid_until=at(20))]
    before, after = (project(VIEW, events, at(hour))["3010"] for hour in (19, 20))
    assert before.next_expiry() == datetime.fromisoformat(at(20))
    assert (before.complete, after.complete, after.warnings) == (True, False, [])
    assert [(d.action, d.what) for d in VIEW.expiries(before, after)] == [("expired", "wind")]


def test_a_telegram_that_lapses_before_its_issue_counts_for_a_day():
    events = [corpus.event("official/12_02_01*")]
    assert in_force(events, "2009-09-18T14:24:00+09:00") == {"9999": ["typhoon"]}
    assert in_force(events, "2009-09-18T14:25:00+09:00") == {}


def test_a_cancel_is_no_all_clear():
    first, cancel = high_seas(0, sea("11", "9050")), high_seas(1, info_type="取消")
    assert told([first], cancel) == {"9999": [("canceled", "fog:9050", "fog", None)]}
    assert not project(VIEW, [first, cancel])["9999"].complete


def test_an_extra_bulletin_lies_over_the_regular_one_until_the_next():
    regular = high_seas(0, typhoon("22", "2407", "+25+135/"), sea("11", "9050"))
    extra = high_seas(3, typhoon("23", "2407", "+26+135/"), code="VPZU53")
    assert told([regular], extra) == {"9999": [("raised", "wind:2407", "storm", "typhoon")]}
    assert in_force([regular, extra]) == {"9999": ["typhoon", "fog"]}
    assert in_force([regular, extra, high_seas(6, sea("11", "9010"))]) == {"9999": ["fog"]}
    assert not project(VIEW, [extra])["9999"].complete


def test_an_extra_bulletins_correction_replaces_it_and_its_cancel_voids_it():
    events = [high_seas(0, sea("11", "9050")), high_seas(3, low("22", "+40+150/"), code="VPZU53")]
    fixed = high_seas(4, low("21", "+41+150/"), code="VPZU53", info_type="訂正", reported=at(3))
    assert in_force([*events, fixed]) == {"9999": ["gale", "fog"]}
    assert in_force([*events, high_seas(4, code="VPZU53", info_type="取消")]) == {"9999": ["fog"]}


def test_only_jmas_own_word_clears_the_high_seas():
    first = high_seas(0, sea("11", "9050"))
    assert in_force([first, high_seas(6)]) == {"9999": ["fog"]}
    assert in_force([first, high_seas(6, information=NO_WARNINGS)]) == {}


def test_an_older_format_cannot_lift_the_icing_that_it_does_not_carry():
    r08 = high_seas(0, sea("11", "9010"), sea("10", "9050"), code="VPZU54")
    twin = high_seas(0, sea("11", "9010"), sent=at(0, 9))
    assert told([r08], twin) == {}
    assert in_force([r08, high_seas(6, sea("11", "9010"))]) == {"9999": ["fog", "icing"]}
    assert in_force([r08, high_seas(6, sea("11", "9010"), code="VPZU54")]) == {"9999": ["fog"]}


def test_an_unknown_kind_is_in_force_and_lifts_nothing():
    events = [regional(0, ("3010", "22")), regional(3, ("3020", "77"))]
    assert in_force(events) == {"3010": ["storm"], "3020": ["unknown"]}


def test_a_warning_with_no_area_is_kept_under_its_region():
    body = regional_body(("3010", "22")).replace("<Name>関東海域北部</Name><Code>3010</Code>", "")
    assert in_force([telegrams.event("VPCU51", body)]) == {"3000": ["storm"]}


def test_a_forecasts_echo_changes_nothing():
    assert VIEW.split(corpus.event("official/14_01_01*")) == {}


def test_the_ledger_stays_bounded_when_every_telegram_is_faulty():
    events = [regional(hour, ("3010", "77")) for hour in range(40)]
    assert len(fold(VIEW, events)["3000"].additions) == MAX_ADDITIONS
    assert in_force(events) == {"3010": ["unknown"]}


def test_order_does_not_matter_for_jmas_samples():
    assert_order_does_not_matter(VIEW, corpus.events("official/1[123]_*_VP[CZ]U*"))


def test_order_does_not_matter_with_twins_extras_faults_and_cancels():
    events = [regional(hour, ("3010", ("21", "77", "00")[hour % 3])) for hour in range(8)]
    events += [
        high_seas(hour, low("21", f"+{hour + 20}+150/"), code="VPZU53") for hour in range(20)
    ]
    events += [high_seas(6, sea("11", "9050"), code=code) for code in ("VPZU50", "VPZU54")]
    events += [high_seas(6, info_type="取消"), high_seas(9, code="VPZU53", info_type="取消")]
    assert_order_does_not_matter(VIEW, events)


OWN = {
    "VPCU51": regional_body(("3010", "22"), ("3020", "21"), ("3000", "11")),
    "VPZU52": high_seas_body(
        typhoon("23", "2407", "+25+135/"),
        low("21", "+45+160/"),
        sea("11", "9050"),
        polygon("11", "+30+130/+35+130/+35+140/+30+130/"),
    ),
}


@pytest.mark.parametrize("code", OWN)
def test_garbling_one_area_or_kind_lifts_nothing(code):
    first = telegrams.event(code, OWN[code], sent=at(0))
    intact = in_force([first])
    root = etree.fromstring(telegrams.telegram(code, OWN[code], sent=at(3)))
    chance = random.Random(code)
    garbage = ["", "？", "00", "20", "3020", "4010", "海上警報解除", "海上警報なし", "対馬海峡"]
    for _ in range(150):
        damaged = copy.deepcopy(root)
        targets = damaged.find("{*}Body").iter("{*}Area", "{*}Kind", "{*}Name", "{*}Code")
        element = chance.choice(list(targets))
        match chance.randrange(4):
            case 0:
                element.getparent().remove(element)
            case 1:
                element.tag = "Unforeseen"
            case _:
                element.text = chance.choice(garbage)
        after = in_force([first, jmacore.decode(etree.tostring(damaged), code=code)])
        for area, kinds in intact.items():
            assert all(after.get(area, []).count(kind) >= kinds.count(kind) for kind in kinds)
