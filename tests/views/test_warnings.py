import random
from xml.etree import ElementTree

import pytest
from lxml import etree

import jmacore
from jma_projector.view import fold
from jma_projector.views.reports import VIEW as REPORTS
from jma_projector.views.warnings import VIEW
from jmacore.geography import WARNING_AREAS
from tests.support import corpus
from tests.support.views import assert_order_does_not_matter, differences, project
from tests.support.warnings import summary_event, warning_event, warning_telegram

CHIYODA, CHUO = "1310100", "1310200"
YOKOHAMA, NORTH, SOUTH = "1410000", "1410011", "1410012"
SAMPLES = "[or]*/*[Vv][Pp][Ww][Ww]*"


def at(time):
    return f"2024-07-01T{time}:00+09:00"


def office(code, time, *kinds, **envelope):
    return warning_event(code, {CHIYODA: kinds, CHUO: []}, sent=at(time), **envelope)


def summary(time, *kinds, issued=None):
    areas = {CHIYODA: kinds, CHUO: []}
    return summary_event(areas, national=False, sent=at(time), issued=issued and at(issued))


def codes(*events, area=CHIYODA):
    assert_order_does_not_matter(VIEW, events, orders=6)
    return {kind.code for kind in project(VIEW, events)[area].warnings}


def told(earlier, event):
    found = differences(VIEW, earlier, event)
    return {key: [(d.action, d.what, d.before, d.after) for d in ds] for key, ds in found.items()}


def in_force_in_xml(xml):
    layer = ElementTree.fromstring(xml).find(
        "{*}Body/{*}Warning[@type='気象警報・注意報（市町村等）']"
    )
    return {
        item.findtext("{*}Area/{*}Code"): {
            tuple(kind.findtext("{*}" + tag) for tag in ("Code", "Name", "Condition"))
            for kind in item.findall("{*}Kind")
            if kind.findtext("{*}Status") not in ("解除", "発表警報・注意報はなし")
        }
        for item in layer
    }


def test_each_sample_alone_gives_what_its_xml_has_in_force():
    for file in corpus.paths(SAMPLES):
        answers = {
            code: {(kind.code, kind.name, kind.condition) for kind in state.warnings}
            for code, state in project(VIEW, [corpus.decode_file(file)]).items()
        }
        assert answers == in_force_in_xml(file.read_bytes()), file.name


@pytest.mark.parametrize("view", [VIEW, REPORTS])
def test_order_of_jmas_samples_does_not_matter(view):
    assert_order_does_not_matter(view, corpus.events(SAMPLES))


def test_naras_emergency_ends_as_its_last_telegram_says():
    last = in_force_in_xml(corpus.path("official/15_08_05*VPWW53*").read_bytes())
    entries = project(VIEW, corpus.events("official/15_08_*"))
    assert {code: {kind.code for kind in state.warnings} for code, state in entries.items()} == {
        code: {kind[0] for kind in kinds} for code, kinds in last.items()
    }


def test_a_telegram_replaces_the_one_before():
    assert codes(office("VPWW53", "10:00", "10", "14"), office("VPWW53", "11:00", "03")) == {"03"}


def test_a_correction_wins_by_its_time_of_sending():
    corrected = office("VPWW55", "10:05", "43", reported=at("10:00"), info_type="訂正")
    assert codes(office("VPWW55", "10:00", "03"), corrected) == {"43"}


def test_a_cancel_is_no_all_clear():
    cancel = office("VPWW55", "11:00", info_type="取消")
    assert codes(office("VPWW55", "10:00", "03"), cancel) == {"03"}


def test_an_r06_telegram_speaks_for_its_own_phenomena_alone():
    events = [office("VPWW58", "10:00", "05"), office("VPWW55", "11:00")]
    assert codes(*events) == {"05"}
    unheard = set(project(VIEW, events)[CHIYODA].unheard)
    assert {"landslide", "waves", "thunder"} <= unheard
    assert not {"rain", "wind", "snowstorm"} & unheard


def test_r06_outranks_a_newer_telegram_of_an_older_format():
    events = [office("VPWW55", "10:00", "43"), office("VPWW54", "11:00", "03", "04", "14")]
    assert codes(*events) == {"43", "04", "14"}
    assert project(VIEW, events)[CHIYODA].unheard == ["landslide"]


def test_of_twins_the_higher_number_wins_though_sent_first():
    plain = office("VPWW50", "10:04", "03", reported=at("10:00"))
    assert codes(office("VPWW53", "10:00", "33"), plain) == {"33"}
    assert codes(office("VPWW53", "10:00", "33"), office("VPWW50", "10:01", "10")) == {"10"}


def test_a_summary_fills_the_whole_country():
    entries = project(VIEW, [summary_event({CHIYODA: ["03", "14", "15:解除"]})])
    assert entries.keys() == WARNING_AREAS
    assert [kind.code for kind in entries[CHIYODA].warnings] == ["03", "14"]
    assert [code for code, state in entries.items() if state.warnings or state.unheard] == [CHIYODA]


def test_an_unchanged_summary_changes_nothing_and_has_a_ledger_for_each_prefecture():
    first, second = (
        summary_event({CHIYODA: ["03"]}, sent=at(time), issued=at("09:00"))
        for time in ("10:00", "10:10")
    )
    assert told([first], second) == {}
    assert len(VIEW.split(second)) == 47
    assert REPORTS.split(second) == {}


@pytest.mark.parametrize(
    ("time", "kinds", "issued", "expected"),
    [
        pytest.param("10:10", ["43"], "10:05", {"43"}, id="repairs a missed raise"),
        pytest.param("10:10", ["03:解除"], "10:05", set(), id="repairs a missed lift"),
        pytest.param("10:30", ["10"], "09:00", {"03"}, id="lags behind the office"),
        pytest.param("10:10", ["10"], "10:00", {"03"}, id="ties with the office"),
        pytest.param("10:10", [], None, {"03"}, id="is quiet within one interval"),
        pytest.param("10:20", [], None, set(), id="is quiet after one interval"),
        pytest.param("10:05", ["14"], "10:03", {"03", "14"}, id="is newer for another group"),
    ],
)
def test_a_summary_that(time, kinds, issued, expected):
    assert codes(office("VPWW55", "10:00", "03"), summary(time, *kinds, issued=issued)) == expected


def test_a_late_summary_does_not_bring_a_lifted_warning_back():
    lift = office("VPWW55", "10:00", "03:解除")
    assert codes(lift, summary("10:01", "03", issued="09:00")) == set()


def test_an_unknown_kind_is_in_force_and_lifts_nothing_by_omission():
    events = [office("VPWW55", "10:00", "03"), office("VPWW55", "11:00", "99")]
    warnings = project(VIEW, events)[CHIYODA].warnings
    assert [(kind.code, kind.class_) for kind in warnings] == [("99", "unknown"), ("03", "warning")]
    assert codes(*events, office("VPWW55", "12:00", "99:継続", "03:解除")) == {"99"}
    assert codes(*events, office("VPWW55", "12:00", "99:解除")) == set()


def test_a_run_of_unreadable_telegrams_keeps_the_ledger_small():
    events = [office("VPWW55", f"10:{minute:02}", "99", "03") for minute in range(40)]
    assert len(fold(VIEW, events)["13"].series["VPWW55"]) == 1


@pytest.mark.parametrize("code", ["VPWW53", "VPWW54", "VPWW55"])
def test_a_city_leaves_the_view_once_it_is_split(code):
    whole = warning_event("VPWW53", {YOKOHAMA: ["03"]}, sent=at("10:00"))
    split = warning_event(code, {NORTH: ["10"], SOUTH: []}, sent=at("11:00"))
    assert project(VIEW, [split, whole]).keys() == {NORTH, SOUTH}
    assert told([whole], split)[YOKOHAMA] == [("expired", None, None, None)]


def test_one_office_of_hokkaido_leaves_the_others_alone():
    wakkanai = warning_event("VPWW55", {"0121400": ["03"]}, sent=at("10:00"))
    sapporo = warning_event("VPWW55", {"0110000": []}, sent=at("11:00"))
    assert codes(wakkanai, sapporo, area="0121400") == {"03"}


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ([], ["10"], ("issued", "rain", None, "advisory")),
        (["10"], ["33"], ("raised", "rain", "advisory", "emergency")),
        (["33"], ["03:特別警報から警報"], ("lowered", "rain", "emergency", "warning")),
        (["03::浸水害"], ["03:継続:土砂災害"], ("updated", "rain", "warning", "warning")),
        (["03"], ["03:解除"], ("lifted", "rain", "warning", None)),
    ],
)
def test_changes_are_told(before, after, expected):
    earlier = [office("VPWW53", "10:00", *before)]
    assert told(earlier, office("VPWW53", "11:00", *after)) == {CHIYODA: [expected]}


def test_a_continuation_a_twin_and_a_late_telegram_change_no_municipality():
    first, continued = office("VPWW53", "10:00", "03"), office("VPWW53", "11:00", "03:継続")
    for event in (continued, office("VPWW54", "10:00", "03"), office("VPWW53", "09:00", "33")):
        assert told([first], event) == {}
    (report,) = project(REPORTS, [continued, first])["130000"].reports
    assert report.id == continued.telegram.id


def _garble(xml, chance):
    root = etree.fromstring(xml)
    layer = root.findall("{*}Body/{*}Warning")[-1]
    path = chance.choice(["Area", "Area/Code", "Kind", "Kind/Code", "Kind/Name", "Kind/Status"])
    element = chance.choice(layer.findall("{*}Item/{*}" + path.replace("/", "/{*}")))
    how = chance.randrange(4)
    # A Kind that is gone without a trace cannot be told from one that was never there.
    if how == 0 and path != "Kind":
        element.getparent().remove(element)
    elif how == 1:
        element.tag = "Unforeseen"
    else:
        element.clear()
        element.text = chance.choice(["", "？", "00", "10", "99", "1399900", "1310199", CHUO])
    return etree.tostring(root, encoding="utf-8")


def test_no_garbling_lifts_or_lowers_what_the_intact_telegram_keeps_in_force():
    chance = random.Random(4)
    kinds = {CHIYODA: ["33", "04", "14"], CHUO: ["15"], "1310300": ["03", "05"], "1310400": []}
    first = warning_event("VPWW53", kinds, sent=at("10:00"))
    continued = {area: [f"{code}:継続" for code in found] for area, found in kinds.items()}
    intact = warning_telegram("VPWW53", continued, sent=at("11:00"))
    expected = project(VIEW, [first])
    for _ in range(400):
        xml = _garble(intact, chance)
        entries = project(VIEW, [first, jmacore.decode(xml)])
        for area, state in expected.items():
            ranks = {kind.phenomenon: kind.rank for kind in entries[area].warnings}
            assert all(ranks.get(w.phenomenon, -1) >= w.rank for w in state.warnings), xml.decode()


def test_order_does_not_matter_among_garbled_telegrams_of_every_format():
    chance = random.Random(5)
    for _ in range(15):
        events = [summary("10:20", "03", "99", issued="10:12")]
        for _ in range(10):
            areas = {
                area: chance.sample(["03", "10:解除", "14", "99", "05:？"], chance.randrange(3))
                for area in chance.sample([CHIYODA, CHUO, "1310300"], chance.randint(2, 3))
            }
            code = chance.choice(["VPWW53", "VPWW54", "VPWW55"])
            xml = warning_telegram(code, areas, sent=at(f"10:{chance.randrange(10, 30)}"))
            if chance.random() < 0.3 and any(areas.values()):
                xml = _garble(xml, chance)
            events.append(jmacore.decode(xml))
        assert_order_does_not_matter(VIEW, events, orders=20)


def test_after_a_lost_ledger_a_raise_shows_and_nothing_unheard_is_lifted():
    before = project(VIEW, [office("VPWW53", "10:00", "03", "04", "05")])[CHIYODA]
    ledger = fold(VIEW, [office("VPWW55", "11:00", "43")])["13"]
    after = VIEW.entries("13", ledger)[CHIYODA]
    shown = VIEW.salvaged(CHIYODA, before, after, ledger)
    assert [kind.code for kind in shown.warnings] == ["43", "04", "05"]
    assert VIEW.salvaged(CHIYODA, before, None, ledger) == before

    ledger = fold(VIEW, [office("VPWW53", "11:00", "05:継続")])["13"]
    after = VIEW.entries("13", ledger)[CHIYODA]
    assert [kind.code for kind in VIEW.salvaged(CHIYODA, before, after, ledger).warnings] == ["05"]
