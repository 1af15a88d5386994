"""Where a telegram disagrees with itself, the graver reading stands and nothing is lifted."""

import re

import pytest

from jma_projector.views import eew, quakes, tsunami
from jma_projector.views import volcanoes as volcanoes_view
from jmacore import decode
from tests.support import corpus, headlined, seismic, telegrams, volcanoes
from tests.support.headlined import KANAGAWA, SHIZUOKA
from tests.support.views import assert_order_does_not_matter, project
from tests.support.volcanoes import GOTEMBA, HAKONE_TOWN, ODAWARA, at


def swapped(xml, old, new):
    assert old.encode() in xml
    return decode(xml.replace(old.encode(), new.encode()))


def contradicts(event):
    return any(problem.code == "contradiction" for problem in event.problems)


def warning(minute, coasts, **more):
    return decode(seismic.tsunami_warning(coasts, sent=at(minute), **more))


def information(minute, coasts, **more):
    return decode(seismic.tsunami_information(coasts, sent=at(minute), **more))


def coasts(*events, now=None):
    assert_order_does_not_matter(tsunami.VIEW, events, orders=10)
    return {key: coast.class_ for key, coast in project(tsunami.VIEW, events, now).items()}


def volcano(*events, key="315"):
    assert_order_does_not_matter(volcanoes_view.VIEW, events, orders=10)
    return project(volcanoes_view.VIEW, events)[key]


def towns(warnings):
    return {each.area.code: each.class_ for each in warnings}


@pytest.mark.parametrize("lost", ["210", "771"])
def test_a_coast_that_is_headlined_alone_or_in_a_group_stays_without_its_item(lost):
    listed = {"771": "major-warning", "772": "major-warning", "210": "warning"}
    rest = {code: class_ for code, class_ in listed.items() if code != lost}
    damaged = decode(headlined.tsunami_warning(rest, sent=at(1)))
    assert contradicts(damaged)
    assert coasts(damaged) == listed
    assert coasts(warning(0, listed | {"300": "advisory"}), damaged) == listed | {"300": "advisory"}
    assert coasts(damaged, warning(2, {"210": "advisory"})) == {"210": "advisory"}


def test_a_headlined_group_may_hold_a_milder_coast():
    mixed = {"771": "major-warning", "772": "warning", "210": "warning"}
    event = decode(headlined.tsunami_warning(mixed))
    assert (event.problems, coasts(event)) == ([], mixed)


def test_2011_iwate_stays_without_its_item():
    xml = corpus.path("official/32-39_11_06_*").read_text()
    item = re.compile(r"<Item>\s*<Area>\s*<Name>岩手県<.*?</Item>", re.DOTALL)
    damaged = decode(item.sub("", xml, count=1).encode())
    assert contradicts(damaged)
    assert coasts(corpus.event("official/32-39_11_02_*"), damaged)["210"] == "major-warning"


def test_a_code_that_cannot_follow_the_last_kind_lifts_nothing():
    last = "</Kind><LastKind><Name>津波警報</Name><Code>51</Code></LastKind>"
    event = swapped(seismic.tsunami_warning({"210": "none"}), "</Kind>", last)
    assert contradicts(event)
    assert coasts(event) == {"210": "warning"}


def test_a_fault_in_the_envelope_lifts_nothing():
    first, lift = warning(0, {"210": "warning"}), {"210": "none"}
    undated = [
        swapped(xml, at(5), "?")
        for xml in (seismic.tsunami_warning(lift, sent=at(5)), seismic.cancel("VTSE41", sent=at(5)))
    ]
    for event in (*undated, warning(5, lift, info_type="？"), warning(5, lift, info_type="取消")):
        assert coasts(first, event) == {"210": "warning"}


def test_2011_information_raises_a_coast_whose_warnings_were_missed():
    events = [corpus.event(f"official/32-39_11_{number}_*") for number in ("02", "10")]
    aomori = project(tsunami.VIEW, events)["201"]
    assert (aomori.class_, aomori.max_height.meters) == ("major-warning", 5)


def test_newer_information_raises_a_class_and_only_a_warning_lowers_it():
    first = warning(0, {"210": "warning", "220": "warning"})
    raised = information(1, {"210": "major-warning", "220": "advisory", "250": "advisory"})
    lowered = information(2, {"210": "warning"})
    expected = {"210": "major-warning", "220": "warning", "250": "advisory"}
    assert coasts(first, raised) == coasts(first, raised, lowered) == expected
    assert project(tsunami.VIEW, [first, raised])["210"].max_height.meters == 5
    for minute in (1, 3):
        assert coasts(first, raised, warning(minute, {"210": "advisory"})) == {"210": "advisory"}


def test_newer_information_raises_a_height_within_its_class():
    major = {"210": "major-warning"}
    events = [warning(0, major), information(1, major, heights={"210": 10})]
    assert project(tsunami.VIEW, events)["210"].max_height.meters == 10


def test_last_forecasts_with_no_valid_time_still_end():
    event = warning(0, {"210": "forecast"})
    assert coasts(event, now="2024-07-03T02:59:59Z") == {"210": "forecast"}
    assert coasts(event, now="2024-07-03T03:00:00Z") == {}
    mixed = warning(0, {"210": "forecast", "220": "advisory"})
    assert len(coasts(mixed, now="2024-08-01T00:00:00Z")) == 2


def test_an_early_warnings_name_outweighs_a_forecasts_code():
    event = swapped(seismic.early_warning({"220": "5+"}, warned=["220"]), ">10<", ">00<")
    assert (contradicts(event), event.class_) == (True, "warning")


def test_a_damaged_early_warning_lowers_nothing_until_a_whole_one_does():
    first = decode(headlined.early_warning(sent=at(0)))
    mild = {"220": "5-", "221": "5-"}
    damaged = decode(headlined.early_warning(mild, warned=["220"], sent=at(1), serial="2"))
    whole = decode(headlined.early_warning(mild, sent=at(2), serial="3"))
    assert contradicts(damaged)
    assert project(eew.VIEW, [first, damaged])[seismic.EVENT_ID].emergency
    assert not project(eew.VIEW, [first, damaged, whole])[seismic.EVENT_ID].emergency
    assert_order_does_not_matter(eew.VIEW, [first, damaged, whole])


def test_a_place_that_only_the_headline_has_is_shaken_all_the_same():
    event = decode(headlined.quake_report({"350": "3"}))
    region = event.prefectures[1].regions[0]
    assert (contradicts(event), event.max_intensity) == (True, "5+")
    assert (region.code, [city.code for city in region.cities]) == ("220", ["0420500"])


def test_a_region_is_at_least_as_shaken_as_its_cities():
    xml = seismic.quake_report({"220": "5+"})
    event = swapped(xml, "220</Code><MaxInt>5+", "220</Code><MaxInt>2")
    assert (contradicts(event), event.prefectures[0].regions[0].max_intensity) == (True, "5+")


def test_only_a_whole_report_revises_an_intensity_down():
    first = decode(seismic.quake_report({"220": "6-"}, sent=at(0)))
    damaged = decode(headlined.quake_report({"220": "5+"}, sent=at(1)))
    whole = decode(headlined.quake_report(sent=at(2)))
    assert project(quakes.VIEW, [first, damaged])[seismic.EVENT_ID].max_intensity == "6-"
    assert project(quakes.VIEW, [first, damaged, whole])[seismic.EVENT_ID].max_intensity == "5+"
    assert_order_does_not_matter(quakes.VIEW, [first, damaged, whole])


@pytest.mark.parametrize(
    ("code", "name", "heading"),
    [
        ("190", "巨大地震警戒", ""),
        ("130", "巨大地震注意", "（巨大地震警戒）"),
        ("120", "調査終了", ""),
    ],
)
def test_the_gravest_nankai_keyword_stands(code, name, heading):
    body = (
        "<EarthquakeInfo><InfoKind>臨時情報</InfoKind><InfoSerial>"
        f"<Name>{name}</Name><Code>{code}</Code></InfoSerial><Text>本文</Text></EarthquakeInfo>"
    )
    xml = telegrams.telegram("VYSE50", body, event_id=seismic.EVENT_ID)
    event = swapped(xml, "</Title>\n    <Report", heading + "</Title><Report")
    assert (contradicts(event), event.keyword) == (True, "megaquake-alert")


def test_a_volcanos_headline_outweighs_a_milder_body():
    event = decode(headlined.volcano_warning("11", {HAKONE_TOWN: "04"}, sent=at(1)))
    state = volcano(volcanoes.warning(0, "13", {ODAWARA: "02"}), event)
    assert (contradicts(event), state.level) == (True, 5)
    expected = {HAKONE_TOWN: "emergency", GOTEMBA: "warning", ODAWARA: "warning"}
    assert towns(state.warned_municipalities) == expected


@pytest.mark.parametrize(
    "damaged",
    [
        lambda: volcanoes.warning(1, "11", {HAKONE_TOWN: "02"}),
        lambda: volcanoes.warning(1, "12", {HAKONE_TOWN: "04"}),
        lambda: volcanoes.warning(1, "12", {HAKONE_TOWN: "02"}, {GOTEMBA: "43"}),
        lambda: volcanoes.warning(1, "11", {HAKONE_TOWN: "04"}, info_type="？"),
        lambda: volcanoes.warning(1, "11", {HAKONE_TOWN: "04"}, event_id="?"),
    ],
)
def test_a_doubtful_volcanic_warning_lowers_nothing_until_a_whole_one_does(damaged):
    first, event = volcanoes.warning(0, "15", {HAKONE_TOWN: "01"}), damaged()
    state = volcano(first, event)
    assert event.problems
    assert (state.level, towns(state.warned_municipalities)[HAKONE_TOWN]) == (5, "emergency")
    state = volcano(first, event, volcanoes.warning(2, "11", {HAKONE_TOWN: "04"}))
    assert (state.level, state.warned_municipalities) == (1, [])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("種11", "レベル３（入山規制）"),
        ("</Kind>", "</Kind><LastKind><Name>種13</Name><Code>13</Code></LastKind>"),
    ],
)
def test_a_levels_name_and_a_continued_last_kind_outweigh_its_code(old, new):
    xml = telegrams.telegram("VFVO50", volcanoes.warning_body("11"), event_id="315")
    event = swapped(xml, old, new)
    assert (contradicts(event), volcano(event).level) == (True, 3)


@pytest.mark.parametrize("listed", [{GOTEMBA: "01"}, {}])
def test_a_prefecture_with_no_ash_warning_lifts_the_towns_that_are_not_listed(listed):
    first = volcanoes.ash_warning(0, {HAKONE_TOWN: "01", GOTEMBA: "01"})
    lift = volcanoes.ash_warning(1, listed, {KANAGAWA: "00"} | ({SHIZUOKA: "01"} if listed else {}))
    assert lift.problems == []
    assert towns(volcano(first, lift, key="900").ash_warnings) == {GOTEMBA: "advisory"}
    again = volcanoes.ash_warning(2, {HAKONE_TOWN: "02"})
    assert HAKONE_TOWN in towns(volcano(first, lift, again, key="900").ash_warnings)


def test_a_prefecture_that_still_has_a_warned_town_lifts_none():
    first = volcanoes.ash_warning(0, {HAKONE_TOWN: "01", ODAWARA: "01"})
    damaged = volcanoes.ash_warning(1, {ODAWARA: "01"}, {KANAGAWA: "00"})
    assert contradicts(damaged)
    assert len(volcano(first, damaged, key="900").ash_warnings) == 2
