"""Lists of alerts: twins under one id, filters, and a tracker that is fed changes."""

from datetime import timedelta

import msgspec
import pytest
from msgspec.structs import replace

from jmacore.alerts import AlertIndex, AlertSelection, AlertTracker
from jmacore.views import read_change
from tests.alerts.support import World, story
from tests.alerts.test_dangers import CHIYODA, HAKONE, MIYAKO, ODAWARA, felt, quake, warned
from tests.support import hazard_telegrams as hazards
from tests.support import marine, seismic, volcanoes
from tests.support.hazard_telegrams import at, read

OSHIMA = "1336100"


def test_twins_speak_for_the_ground_and_the_time_of_both():
    world = World(read(hazards.tornado("130010")), read(hazards.tornado("130020", 10)))
    (alert,) = world.alerts(CHIYODA, OSHIMA)
    assert {place.code for place in alert.places} == {CHIYODA, OSHIMA}
    assert {code for zone in alert.zones for code in zone.municipalities} == {CHIYODA, OSHIMA}
    assert {area.code for area in alert.areas} == {"130010", "130020"}
    assert alert.prefectures == ("13",)
    assert alert.expires_at == world.now + timedelta(minutes=70)


def test_of_twins_the_gravest_speaks():
    landslide = read(hazards.landslide({ODAWARA: "発表"}))
    for kind, shown in (("29", "danger"), ("39", "emergency")):
        world = World(landslide, warned(0, kind, code="VPWW56", place=ODAWARA))
        (alert,) = world.alerts(ODAWARA)
        assert alert.severity == alert.places[0].severity == alert.zones[0].severity == shown


def test_a_list_is_gravest_first_in_json_too():
    world = World(warned(0, "10"), warned(0, "35", code="VPWW58"), read(hazards.nankai("120")))
    listed = msgspec.json.decode(world.index.select_json(AlertSelection.of([CHIYODA])))
    assert [each["severity"] for each in listed] == ["emergency", "warning", "advisory"]


def test_the_countrys_list_keeps_only_the_zones_that_pass():
    world = World(quake((MIYAKO, felt("4")), ("0320700", felt("6-"))))
    (alert,) = world.alerts(min_severity="warning")
    assert (alert.reach, [zone.intensity for zone in alert.zones]) == ("named", ["6-"])


def test_named_leaves_out_only_what_is_possible():
    world = World(warned(0, "03"), read(hazards.nankai("120")))
    assert world.brief(CHIYODA, reach="named") == [("rain", "warning", "named")]
    assert world.brief(hazards="megaquake") == [("megaquake", "warning", "possible")]


def test_an_unknown_hazard_passes_the_filters_of_its_own_view():
    world = World(warned(0, "99"))
    assert [hazard for hazard, *_ in world.brief(CHIYODA, hazards="wind")] == ["unknown"]
    assert world.alerts(CHIYODA, hazards="tsunami") == []
    assert World(warned(0, "03")).alerts(CHIYODA, hazards="wind") == []


def test_a_level_that_moves_within_one_severity_is_raised_or_lowered():
    world = World(volcanoes.warning(0, "12", {HAKONE: "02"}))
    told = world.follow(HAKONE)
    world.take(
        volcanoes.warning(1, "13", {HAKONE: "02"}), volcanoes.warning(2, "12", {HAKONE: "02"})
    )
    assert story(told) == [("raised", "warning"), ("lowered", "warning")]


def test_an_alert_that_is_no_longer_named_has_not_been_lifted():
    world = World(volcanoes.warning(0, "13", {HAKONE: "02"}))
    told = world.follow(HAKONE, reach="named")
    world.take(volcanoes.warning(1, "13", {ODAWARA: "02", "9999999": "02"}))
    assert [(c.action, c.ended, c.alert.reach) for c in told] == [("updated", True, "possible")]


def test_a_town_that_a_newer_estimate_leaves_out_has_no_all_clear():
    world = World(seismic.early_warning({"210": "4"}))
    told = world.follow(MIYAKO)
    world.take(seismic.early_warning({"320": "4"}, serial="2"))
    assert story(told) == [("expired", "information")]


def test_a_tracker_takes_changes_and_lets_time_pass():
    world = World(quake((MIYAKO, felt("6-"))), warned(0, "10", place=MIYAKO))
    tracker = AlertTracker(AlertSelection.of([MIYAKO]))
    told = [c for body in world.messages for c in tracker.apply(read_change(body), world.now)]
    assert story(told) == [("issued", "danger"), ("issued", "advisory")]
    assert [each.hazard for each in tracker.alerts] == ["quake", "rain"]
    tomorrow = world.now + timedelta(days=1)
    assert tracker.next_expiry() == tomorrow
    copy = tracker.index.copy()
    assert story(tracker.advance(tomorrow)) == [("expired", "danger")]
    assert copy.select(tracker.selection) == world.alerts(MIYAKO)
    assert copy.advance(tomorrow)


def test_what_stands_outlasts_the_expiry_of_its_neighbour():
    world = World(volcanoes.warning(0, "15", {HAKONE: "01"}), volcanoes.flash(1))
    world.wait(days=2)
    assert world.brief(HAKONE) == [("volcano", "emergency", "named")]


def test_the_alerts_of_an_unreadable_state_age_one_by_one():
    world = World(volcanoes.warning(0, "15", {HAKONE: "01"}), volcanoes.flash(1))
    index = AlertIndex()
    index.apply(replace(read_change(world.messages[-1]), state={"newer": True}), world.now)
    index.advance(world.now + timedelta(days=2))
    assert [each.severity for each in index.select(AlertSelection.of([HAKONE]))] == ["emergency"]


@pytest.mark.parametrize(
    ("asked", "subjects"),
    [
        ({"hazards": "wind"}, {"warnings.>"}),
        ({"hazards": "tsunami", "places": [MIYAKO]}, {"tsunami.>"}),
        ({"places": [MIYAKO], "prefectures": "13"}, {"eew.>", "warnings.03.*", "warnings.13.*"}),
        ({}, {"marine.>", "tsunami.>"}),
    ],
)
def test_a_watch_follows_all_that_its_list_rests_on(asked, subjects):
    selection = AlertSelection.of(**asked)
    assert set(selection.subjects) >= {f"jma.change.{each}" for each in subjects}


def test_a_towns_watch_follows_each_of_its_views():
    selection = AlertSelection.of([MIYAKO])
    assert {each.split(".")[2] for each in selection.subjects} == {v.view for v in selection.views}


def test_a_lesser_warning_shows_once_the_one_that_hid_it_has_expired():
    world = World(marine.regional(3, ("3010", "22")))
    sea, hours = world.entries["marine", "3010"], timedelta(hours=1)
    storm = sea.warnings[0]
    gale = World(marine.regional(3, ("3010", "21"))).entries["marine", "3010"].warnings[0]
    both = [replace(storm, expires_at=world.now + hours), gale]
    world.index.put("marine", "3010", replace(sea, warnings=both), world.now)
    assert world.brief() == [("marine", "danger", "named")]
    world.wait(hours=1)
    assert world.brief() == [("marine", "warning", "named")]


def test_a_change_names_the_ground_that_it_leaves_and_enters_and_so_does_an_expiry():
    index, now = AlertIndex(), read(hazards.flood("10")).telegram.sent_at
    for region, ground in (("210", {"03"}), ("220", {"03", "04"})):
        state = World(seismic.early_warning({region: "4"}, sent=at(0))).entries[
            "eew", seismic.EVENT_ID
        ]
        (touched,) = index.put("eew", seismic.EVENT_ID, state, now).values()
        assert touched >= ground
    (touched,) = index.advance(now + timedelta(hours=1)).values()
    assert "04" in touched


def test_what_may_be_anywhere_names_the_places_of_each_question():
    world = World(read(hazards.nankai("120")))
    for town in (CHIYODA, MIYAKO):
        assert [place.code for place in world.alerts(town)[0].places] == [town]


def test_a_twin_that_ends_sooner_does_not_shorten_the_other():
    brief = read(hazards.tornado("130020", 10, valid_until=at(20)))
    world = World(read(hazards.tornado("130010")), brief)
    assert world.alerts(CHIYODA, OSHIMA)[0].expires_at == world.now + timedelta(minutes=60)


def test_a_selection_asks_about_its_own_places_and_hazards():
    question = AlertSelection.of([MIYAKO], prefectures="13", hazards="rain").question
    assert (set(question.towns), set(question.prefectures)) == ({MIYAKO}, {"13"})
    assert set(question.hazards) == {"rain"}


def test_an_early_warning_gives_each_town_its_own_arrival_and_area():
    xml = seismic.early_warning({"210": "5+", "220": "6-"}, warned=["210", "220"], sent=at(0))
    arrival = f"<ArrivalTime>{at(1)}</ArrivalTime></Area></Pref>".encode()
    (alert,) = World(xml.replace(b"</Area></Pref>", arrival, 1)).alerts(MIYAKO)
    assert (alert.intensity, [area.code for area in alert.areas]) == ("5+", ["210"])
    assert alert.arrival.time == read(hazards.flood("10", 1)).telegram.sent_at
    assert (alert.prefectures, alert.places[0].name.ja) == (("03",), "宮古市")
