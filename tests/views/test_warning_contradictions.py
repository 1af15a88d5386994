"""A warning telegram says most things twice. Where it disagrees with itself, nothing is lifted."""

import pytest
from lxml import etree

import jmacore
from jma_projector.view import fold
from jma_projector.views.warnings import VIEW
from tests.support import corpus
from tests.support.views import assert_order_does_not_matter, project
from tests.support.warnings import (
    kind,
    summary_event,
    summary_telegram,
    warning_event,
    warning_telegram,
)

NARA = "2920100"
WAKKANAI = "0121400"
CHIYODA, CHUO = "1310100", "1310200"
TOWNS = "{*}Body/{*}Warning[@type='気象警報・注意報（市町村等）']"
DISTRICTS = "{*}Body/{*}Warning[@type='気象警報・注意報（市町村等をまとめた地域等）']"
HEADLINE = "{*}Head/{*}Headline/{*}Information"
HEADLINE_TOWNS = HEADLINE + "[@type='気象警報・注意報（市町村等）']"
FIRST_KIND = "/{*}Item[1]/{*}Kind[1]"


def at(time):
    return f"2024-07-01T{time}:00+09:00"


def without(xml, *paths):
    root = etree.fromstring(xml)
    for path in paths:
        found = root.findall(path)
        assert found, path
        for element in found:
            element.getparent().remove(element)
    return etree.tostring(root, encoding="utf-8")


def tokyo(time, *kinds, code="VPWW53", chuo=(), **envelope):
    return warning_telegram(code, {CHIYODA: kinds, CHUO: chuo}, sent=at(time), **envelope)


def after(*telegrams, area=CHIYODA):
    """The codes in force, and the codes of the last telegram's problems."""
    events = [jmacore.decode(each) if isinstance(each, bytes) else each for each in telegrams]
    assert_order_does_not_matter(VIEW, events, orders=6)
    in_force = {kind.code for kind in project(VIEW, events)[area].warnings}
    return in_force, {problem.code for problem in events[-1].problems}


def nara():
    return corpus.path("official/15_08_03*VPWW53*").read_bytes()


@pytest.mark.parametrize("layers", [TOWNS, "{*}Body/{*}Warning"])
def test_naras_headline_stands_in_for_its_lost_layers(layers):
    in_force, problems = after(without(nara(), layers), area=NARA)
    assert in_force == {"33", "14", "15", "18"}
    assert "missing" in problems


def test_naras_emergency_stays_though_the_body_has_lost_it():
    earlier = corpus.event("official/15_08_02*VPWW53*")
    in_force, problems = after(earlier, without(nara(), TOWNS + FIRST_KIND), area=NARA)
    assert "33" in in_force
    assert problems == {"contradiction"}


@pytest.mark.parametrize("lost", [TOWNS + FIRST_KIND, TOWNS + "/{*}Item[1]", TOWNS])
def test_what_only_the_headline_has_is_raised(lost):
    in_force, problems = after(without(tokyo("10:00", "33", "14", chuo=["33"]), lost))
    assert in_force == {"33", "14"}
    assert problems


def test_a_lift_that_the_headline_denies_is_none():
    xml = tokyo("10:00", "33:継続", chuo=["33"]).replace("継続".encode(), "解除".encode())
    assert after(xml) == ({"33"}, {"contradiction"})


def test_a_town_whose_headline_and_body_differ_is_neither_lifted_nor_lowered():
    earlier = tokyo("10:00", "33", "04", chuo=["03"])
    xml = tokyo("11:00", "03:特別警報から警報", "04:解除", "14", chuo=["03:解除"])
    faulty = without(xml, HEADLINE_TOWNS + FIRST_KIND)
    assert after(earlier, faulty) == ({"33", "04", "14"}, {"contradiction"})
    assert after(earlier, faulty, area=CHUO)[0] == set()
    assert after(earlier, faulty, tokyo("12:00", "10")) == ({"10"}, set())


def test_a_district_that_is_graver_than_its_towns_keeps_them_as_they_were():
    faulty = without(tokyo("11:00", "33:継続", "14"), HEADLINE, TOWNS + FIRST_KIND)
    assert after(tokyo("10:00", "33"), faulty) == ({"33", "14"}, {"contradiction"})


def test_a_district_warned_throughout_stands_in_for_a_town_that_is_not_listed():
    root = etree.fromstring(tokyo("10:00", "33", chuo=["33"]))
    etree.SubElement(root.find(DISTRICTS + "/{*}Item"), "FullStatus").text = "全域"
    minato = "1310300"
    assert after(etree.tostring(root), area=minato) == ({"33"}, {"missing"})


def test_a_town_that_is_not_listed_and_that_nothing_vouches_for_is_missing():
    root = etree.fromstring(without(tokyo("11:00", "03", chuo=["03"]), HEADLINE))
    etree.SubElement(root.find(DISTRICTS + "/{*}Item"), "FullStatus").text = "一部"
    faulty = without(etree.tostring(root), TOWNS + "/{*}Item[1]")
    assert after(tokyo("10:00", "03"), faulty) == ({"03"}, {"missing"})


@pytest.mark.parametrize(
    ("written", "last"),
    [
        ("10:継続", "43"),
        ("10:発表", "43"),
        ("10:危険警報から警報", "43"),
        ("10:警報から注意報", "43"),
    ],
)
def test_a_status_that_does_not_lead_from_the_last_kind_lowers_nothing(written, last):
    last_kind = f"<LastKind><Name>レベル４大雨危険警報</Name><Code>{last}</Code></LastKind>"
    faulty = tokyo("11:00", kind(written, r06=True, extra=last_kind), code="VPWW55")
    assert after(tokyo("10:00", "43", code="VPWW55"), faulty) == ({"43"}, {"contradiction"})


def test_an_emergency_that_only_the_headlines_text_names_is_not_lowered():
    faulty = tokyo("11:00", "03", headline="【特別警報（大雨）】東京都では警戒してください。")
    assert after(tokyo("10:00", "33"), faulty) == ({"33"}, {"contradiction"})


def test_a_run_of_contradictory_telegrams_keeps_the_ledger_small():
    xmls = (without(tokyo(f"10:{n:02}", "03", "14"), TOWNS + FIRST_KIND) for n in range(30))
    assert len(fold(VIEW, map(jmacore.decode, xmls))["13"].series["VPWW53"]) == 1


def test_a_telegram_with_any_problem_abolishes_no_town():
    earlier = tokyo("10:00", chuo=["03"])
    whole = warning_event("VPWW53", {CHIYODA: []}, sent=at("11:00"))
    faulty = warning_event("VPWW53", {CHIYODA: []}, sent=at("11:00"), extra="<Unforeseen/>")
    assert CHUO not in project(VIEW, [jmacore.decode(earlier), whole])
    assert after(earlier, faulty, area=CHUO) == ({"03"}, {"unread-element"})


def quiet_summary(time, since):
    return summary_telegram({CHIYODA: [], CHUO: []}, national=False, sent=at(time), quiet=at(since))


def test_a_summary_that_is_quiet_since_three_days_before_does_not_lift_level_4():
    xml = corpus.path("official/15_16_03*VPWW55*").read_bytes()
    single = jmacore.decode(xml.replace(b"T23:00:00", b"T23:45:00"))
    since = "2020-06-19T23:00:00+09:00"
    summary = summary_event(
        {WAKKANAI: []}, national=False, sent="2020-06-23T00:00:00+09:00", quiet=since
    )
    assert summary.municipalities[0].quiet_at.isoformat() == since
    assert after(single, summary, area=WAKKANAI) == ({"43"}, set())


@pytest.mark.parametrize(
    ("time", "since", "in_force", "unheard"),
    [
        pytest.param("10:10", "10:05", set(), [], id="since after the office's telegram"),
        pytest.param("10:10", "10:00", {"43"}, [], id="since the same minute"),
        pytest.param("10:20", "07:00", {"43"}, [], id="since before, and may be lagging"),
        pytest.param("10:30", "07:00", {"43"}, ["rain"], id="since before, and keeps saying so"),
    ],
)
def test_a_summary_that_is_quiet(time, since, in_force, unheard):
    telegrams = tokyo("10:00", "43", code="VPWW55"), quiet_summary(time, since)
    assert after(*telegrams) == (in_force, set())
    entries = project(VIEW, list(map(jmacore.decode, telegrams)))
    assert (entries[CHIYODA].unheard, entries[CHUO].unheard) == (unheard, [])


def test_a_summary_that_has_lost_a_date_lifts_nothing_there():
    faulty = without(quiet_summary("10:30", "07:00"), TOWNS + FIRST_KIND + "/{*}DateTime")
    assert after(tokyo("10:00", "43", code="VPWW55"), faulty) == ({"43"}, {"missing"})
