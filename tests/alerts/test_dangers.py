"""What each view tells a place, on telegrams written here."""

from datetime import datetime, timedelta

import msgspec
import pytest
from msgspec.structs import replace

from jmacore.alerts import AlertIndex, AlertSelection, AlertTracker, changes_between, subjects_for
from jmacore.places import PLACES, places_in_region, places_near_coast
from jmacore.views import Change, read_change
from tests.alerts.support import World, story
from tests.support import hazard_telegrams as hazards
from tests.support import seismic, telegrams, volcanoes
from tests.support.hazard_telegrams import at, read
from tests.support.warnings import warning_event

CHIYODA, HAKONE, MIYAKO, MAEBASHI = "1310100", "1438200", "0320200", "1020100"
ODAWARA = "1420600"


def warned(minute, *kinds, code="VPWW55", place=CHIYODA):
    return warning_event(code, {place: list(kinds)}, sent=at(minute))


def quake(*cities, region="210", highest="6-", minute=0):
    """A VXSE53 of one region. A city is its code and what stands in place of its MaxInt."""
    listed = "".join(
        f"<City><Name>市</Name><Code>{code}</Code>{said}</City>" for code, said in cities
    )
    body = (
        f"{seismic.earthquake(origin=at(0))}<Intensity><Observation><MaxInt>{highest}</MaxInt>"
        f"<Pref><Name>岩手県</Name><Code>03</Code><MaxInt>{highest}</MaxInt><Area><Name>地域</Name>"
        f"<Code>{region}</Code><MaxInt>{highest}</MaxInt>{listed}</Area></Pref></Observation></Intensity>"
    )
    return telegrams.event("VXSE53", body, sent=at(minute), event_id=seismic.EVENT_ID)


def felt(intensity):
    return f"<MaxInt>{intensity}</MaxInt>"


def test_a_warning_keeps_its_id_as_it_rises_and_falls():
    world = World()
    told = world.follow("千代田区")
    world.take(warned(0, "10"), warned(1, "43"), warned(2, "03"), warned(3, "03:解除"))
    assert story(told) == [
        ("issued", "advisory"),
        ("raised", "danger"),
        ("lowered", "warning"),
        ("lifted", "warning"),
    ]
    assert len({change.alert.id for change in told}) == 1
    assert [change.ended for change in told] == [False, False, False, True]
    danger = told[1].alert
    assert (danger.hazard, danger.view, danger.key, danger.level) == (
        "rain",
        "warnings",
        CHIYODA,
        4,
    )
    assert danger.name.ja == "レベル４大雨危険警報"
    assert danger.name.en == "Level 4 Urgent Warning (Heavy Rain)"


def test_falling_below_the_threshold_ends_it_and_is_no_all_clear():
    world = World()
    told = world.follow(CHIYODA, min_severity="warning")
    world.take(warned(0, "10"), warned(1, "03"), warned(2, "10"), warned(3, "10:解除"))
    assert story(told) == [("issued", "warning"), ("lowered", "advisory")]
    assert told[-1].ended


def test_what_is_unknown_passes_every_filter():
    world = World(warned(0, "99"))
    assert world.brief(CHIYODA, min_severity="emergency", hazards="rain") == [
        ("unknown", "unknown", "named")
    ]


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("ends_first", [0, 1])
def test_a_landslide_that_two_telegrams_tell_of_is_one_alert(first, ends_first):
    def start(which, minute):
        if which:
            return read(hazards.landslide({ODAWARA: "発表"}, minute))
        return warned(minute, "49", code="VPWW56", place=ODAWARA)

    def end(which, minute):
        if which:
            return read(hazards.landslide({ODAWARA: "解除"}, minute))
        return warned(minute, "49:解除", code="VPWW56", place=ODAWARA)

    world = World()
    told = world.follow(ODAWARA)
    for event in (start(first, 0), start(1 - first, 1), end(ends_first, 2)):
        world.take(event)
        assert world.brief(ODAWARA) == world.brief() == [("landslide", "danger", "named")]
    world.take(end(1 - ends_first, 3))
    assert story(told) == [("issued", "danger"), ("lifted", "danger")]


def test_a_tsunami_names_the_shore_and_is_possible_just_inland():
    world = World(seismic.tsunami_warning({"312": "major-warning"}, heights={"312": "巨大"}))
    inland = places_near_coast("312")[0].code
    assert world.brief("江東区") == [("tsunami", "emergency", "named")]
    assert world.brief(inland) == [("tsunami", "emergency", "possible")]
    assert world.brief(inland, reach="named") == world.brief(MAEBASHI) == []
    (alert,) = world.alerts(inland, "江東区", MAEBASHI)
    assert [(place.code, place.reach) for place in alert.places] == [
        ("1310800", "named"),
        (inland, "possible"),
    ]
    assert (alert.height.text, alert.height.meters) == ("巨大", None)


def test_a_coast_that_is_not_known_may_be_any():
    world = World(seismic.tsunami_warning({"999": "warning"}))
    assert world.brief(MIYAKO) == [("tsunami", "warning", "possible")]


def test_a_canceled_tsunami_is_not_lifted():
    world = World(seismic.tsunami_warning({"210": "warning"}, sent=at(0)))
    told = world.follow(MIYAKO)
    world.take(seismic.cancel("VTSE41", sent=at(1)))
    assert story(told) == [("canceled", "warning")]


def test_a_quake_goes_by_the_intensity_in_the_place_for_a_day():
    kuji = "0320700"
    world = World(quake((MIYAKO, felt("4")), (kuji, felt("6-")), ("0348200", felt("2"))))
    told = world.follow(MIYAKO)
    assert [(a.severity, a.name.ja) for a in world.alerts(MIYAKO)] == [("advisory", "震度４")]
    assert world.alerts("0348200") == world.alerts(MIYAKO, min_severity="warning") == []
    (both,) = world.alerts(MIYAKO, kuji)
    assert (both.severity, both.name.en) == ("danger", "Seismic Intensity 6 Lower")
    assert [(place.code, place.intensity) for place in both.places] == [(kuji, "6-"), (MIYAKO, "4")]
    assert world.index.next_expiry() == world.now + timedelta(hours=24)
    world.wait(hours=23, minutes=59)
    assert told == []
    world.wait(minutes=1)
    assert story(told) == [("expired", "advisory")]


def test_a_town_whose_station_is_silent_is_told():
    presumed = felt("3") + "<Condition>震度５弱以上未入電</Condition>"
    world = World(quake((MIYAKO, presumed), ("0320700", felt("6-"))))
    assert [(a.severity, a.intensity) for a in world.alerts(MIYAKO)] == [
        ("warning", "presumed-5-or-more")
    ]
    others = [place.code for place in places_in_region("210") if place.code != MIYAKO]
    world = World(quake(*((code, felt("6-")) for code in others)))
    assert world.brief(MIYAKO) == [("quake", "danger", "possible")]


def test_a_flash_speaks_for_its_regions_until_the_towns_are_known():
    world = World()
    told = world.follow(MIYAKO)
    world.take(seismic.quake_flash({"210": "6-"}, sent=at(0)))
    assert world.brief(MIYAKO) == [("quake", "danger", "named")]
    world.take(quake((MIYAKO, felt("5+")), ("0320700", felt("6-")), minute=3))
    assert story(told) == [("issued", "danger"), ("lowered", "warning")]


def test_an_early_warning_goes_by_the_region():
    regions = {"210": "6-", "220": "5-", "320": "4"}
    world = World(seismic.early_warning(regions, warned=("210", "220")))
    grades = {code: world.alerts(places_in_region(code)[0])[0].severity for code in regions}
    assert grades == {"210": "emergency", "220": "warning", "320": "information"}
    assert world.alerts("那覇市") == []


def test_what_names_no_place_may_concern_any():
    world = World(read(hazards.nankai("120")))
    told = world.follow("札幌市")
    assert (
        world.brief("札幌市")
        == world.brief(prefectures="沖縄")
        == [("megaquake", "warning", "possible")]
    )
    world.take(read(hazards.nankai("190", 5)))
    assert story(told) == [("lifted", "warning")]


def test_twins_and_renewals_of_a_tornado_advisory_are_one_alert():
    world = World()
    told = world.follow(prefectures="Tokyo")
    world.take(read(hazards.tornado("130010")), read(hazards.tornado("130010", code="VPHW51")))
    world.take(read(hazards.tornado("130020", 10)))
    assert story(told) == [("issued", "advisory")]
    assert world.brief(CHIYODA) == [("tornado", "advisory", "named")]
    world.wait(hours=3)
    assert story(told)[1:] == [("expired", "advisory")]


def test_a_volcano_tells_its_towns_and_until_it_names_them_those_near():
    world = World(volcanoes.commentary(0, {"315": "13"}))
    assert world.brief(HAKONE) == [("volcano", "warning", "possible")]
    assert world.brief(CHIYODA) == []
    told = world.follow(HAKONE)
    world.take(volcanoes.warning(1, "15", {HAKONE: "01", ODAWARA: "02"}))
    assert world.brief(ODAWARA) == [("volcano", "warning", "named")]
    assert story(told) == [("raised", "emergency")]
    assert (told[0].alert.name.ja, told[0].alert.level) == ("噴火警報（居住地域）", 5)


def test_a_river_tells_its_flood_plain():
    world = World(read(hazards.flood("40")))
    assert world.brief("秋田市") == [("flood", "danger", "named")]
    told = world.follow("秋田市")
    world.take(read(hazards.flood(None, 1)))
    assert story(told) == [("canceled", "danger")]


def test_a_stored_list_is_brought_up_to_date():
    world = World(warned(0, "03"), seismic.tsunami_warning({"210": "warning"}, sent=at(0)))
    selection = AlertSelection.of([CHIYODA, MIYAKO])
    before = world.index.select(selection)
    world.take(warned(1, "03:解除"), seismic.cancel("VTSE41", sent=at(2)))
    changes = changes_between(before, [], index=world.index, selection=selection, now=world.now)
    assert {c.alert.hazard: c.action for c in changes} == {"rain": "lifted", "tsunami": "canceled"}


def test_a_message_stored_before_alerts_still_gives_them():
    world = World(warned(0, "03"))
    old = msgspec.json.decode(world.messages[0])
    assert old.pop("alerts")[0]["severity"] == "warning"
    tracker = AlertTracker(AlertSelection.of(CHIYODA))
    assert story(tracker.apply(read_change(msgspec.json.encode(old)), world.now)) == [
        ("issued", "warning")
    ]


def test_a_state_newer_than_the_library_gives_the_alerts_of_its_message():
    world, index = World(warned(0, "03")), AlertIndex()
    index.apply(msgspec.json.decode(world.messages[0], type=Change[dict]), world.now)
    assert index.select(AlertSelection.of(CHIYODA)) == world.alerts(CHIYODA) != []


@pytest.mark.parametrize(
    "asked",
    [
        {"places": "府中市"},
        {"prefectures": "Atlantis"},
        {"hazards": "rian"},
        {"min_severity": "severe"},
        {"reach": "near"},
        {"places": CHIYODA, "hazards": "marine"},
    ],
)
def test_a_question_that_cannot_be_right_is_refused(asked):
    with pytest.raises(ValueError, match=r"府中|Atlantis|rian|severe|near|marine"):
        AlertSelection.of(**asked)


def test_a_place_has_the_subjects_of_its_own_coast():
    assert {"jma.change.tsunami.210", "jma.change.warnings.03.0320200"} <= set(
        subjects_for([PLACES[MIYAKO]])
    )
    assert not [
        each for each in subjects_for([PLACES[MAEBASHI]]) if "tsunami" in each or "marine" in each
    ]


def test_a_river_concerns_its_prefecture_though_its_plain_lies_in_another():
    river = World(read(hazards.flood("40"))).entries.popitem()[1]
    index, now = AlertIndex(), datetime.fromisoformat(at(0))
    index.put("rivers", river.code, replace(river, prefectures=["03", "05"]), now)
    (alert,) = index.select(AlertSelection.of(prefectures="岩手"))
    assert (alert.prefectures, alert.zones) == (("03",), ())
    assert index.select(AlertSelection.of(MIYAKO)) == []


def test_a_remembered_answer_is_never_given_for_another_question_or_after_a_change():
    towns = list(PLACES)[:300]
    world = World(warning_event("VPWW55", {code: ["03"] for code in towns}, sent=at(0)))
    questions = [
        AlertSelection.of(towns),
        AlertSelection.of(towns[1:]),
        AlertSelection.of(towns, min_severity="danger"),
        AlertSelection.of(prefectures="01"),
    ]

    def counts():
        return [len(msgspec.json.decode(world.index.select_json(each))) for each in questions]

    in_hokkaido = len([code for code in towns if PLACES[code].prefecture == "01"])
    assert counts() == counts() == [300, 299, 0, in_hokkaido]
    world.take(warned(1, "03:解除", place=towns[0]), warned(2, "43", place=towns[-1]))
    assert counts() == [299, 299, 1, in_hokkaido - 1]
