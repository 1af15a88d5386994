"""Which towns an alert reaches when JMA does not name them, or they cannot be read."""

import pytest
from msgspec.structs import replace

from jmacore.places import places_in_region
from tests.alerts.support import World
from tests.alerts.test_dangers import (
    CHIYODA,
    HAKONE,
    MAEBASHI,
    MIYAKO,
    ODAWARA,
    felt,
    quake,
    warned,
)
from tests.mutants.support import altered
from tests.mutants.test_early_warnings import swaying
from tests.support import forecasts, marine, seismic, volcanoes
from tests.support import hazard_telegrams as hazards
from tests.support.hazard_telegrams import read

NAHA, MORIOKA, KUJI = "4720100", "0320100", "0320700"
IN_MIYAGI = places_in_region("220")[0].code


def test_a_small_forecast_is_told_within_150_km():
    # Off Iwate: Miyako is about 50 km away, Morioka 110, and Hakodate 280.
    world = World(seismic.early_warning(quake=seismic.earthquake(4, coordinate="+39.6+142.4/")))
    assert world.brief(MIYAKO) == world.brief(MORIOKA) == [("eew", "information", "possible")]
    assert world.alerts("函館市", "酒田市", NAHA) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<To>3<", "<To>4<"),
        ("<To>3<", "<To>over<"),
        (">3<", ">不明<"),
        ("+38.1+142.9-10000/", ""),
        ("緊急地震速報（地震動予報）", "緊急地震速報（警報）"),
    ],
)
def test_any_other_early_warning_with_no_region_is_told_everywhere(old, new):
    assert World(altered(seismic.early_warning(), old, new)).alerts(NAHA)


def test_a_region_stays_warned_when_its_estimate_falls_or_leaves():
    first = seismic.early_warning({"210": "5-", "220": "5-"}, warned=["210", "220"])
    world = World(first, seismic.early_warning({"210": "4"}, serial="2"))
    assert world.brief(MIYAKO) == world.brief(IN_MIYAGI) == [("eew", "warning", "named")]
    assert world.alerts(MIYAKO)[0].name.ja == "緊急地震速報（警報）"
    assert world.alerts(NAHA) == []


def test_long_period_class_4_is_an_emergency_in_each_warned_region():
    assert World(swaying(1, "4")).brief(IN_MIYAGI) == [("eew", "emergency", "named")]
    left_out = World(seismic.early_warning({"210": "5-"}, warned=["210"]), swaying(2, "4"))
    assert left_out.brief(MIYAKO) == [("eew", "emergency", "named")]


def test_a_warning_whose_regions_are_not_known_may_be_anywhere():
    new_region = seismic.early_warning({"998": "5+"}, warned=["998"])
    assert World(new_region).brief(NAHA) == [("eew", "warning", "possible")]
    warning = seismic.early_warning(code="VXSE43")
    world = World(warning, seismic.early_warning({"210": "4"}, sent="2024-07-01T03:00:05Z"))
    assert world.brief(NAHA) == [("eew", "warning", "possible")]


def test_an_early_warning_says_what_and_where_and_expires():
    world = World(seismic.early_warning({"210": "5+"}, warned=["210"]))
    (alert,) = world.alerts()
    assert (alert.intensity, alert.epicenter, alert.magnitude) == ("5+", "三陸沖", 6.5)
    assert (alert.time.isoformat(), alert.key) == (seismic.ORIGIN, seismic.EVENT_ID)
    assert (alert.expires_at - world.now).total_seconds() == 300


def test_shaking_that_cannot_be_placed_is_possible_all_around():
    assert World(quake(region="998")).brief(MORIOKA) == [("quake", "danger", "possible")]
    world = World(quake(("0399900", felt("6-")), (KUJI, felt("4"))))
    assert world.brief(MIYAKO) == [("quake", "danger", "possible")]
    assert world.brief(KUJI) == [("quake", "advisory", "named")]


def test_a_town_whose_intensity_cannot_be_read_is_told_unless_its_region_was_calm():
    cities = ((MIYAKO, felt("?")), (KUJI, felt("2")))
    assert World(quake(*cities, highest="5+")).brief(MIYAKO)[0][1] == "unknown"
    assert World(quake(*cities, highest="2")).alerts(MIYAKO) == []


def test_a_newer_flash_that_raises_a_region_is_told_to_all_of_it():
    flash = seismic.quake_flash({"210": "6+"}, sent=hazards.at(5))
    world = World(quake((MIYAKO, felt("4")), highest="4"), flash)
    assert world.brief(MIYAKO) == [("quake", "danger", "possible")]


def test_a_coast_of_unknown_class_or_place_is_told_along_the_shore():
    world = World(seismic.tsunami_warning({"999": "77"}))
    assert world.brief(NAHA) == [("tsunami", "unknown", "possible")]
    assert world.alerts(MAEBASHI) == []


def test_a_tsunami_alert_has_what_was_observed_and_when_it_lapses():
    seen = seismic.tsunami_information({"210": "warning"}, observed={"210": 3.2})
    (alert,) = World(seen).alerts(MIYAKO)
    assert (alert.height.meters, alert.observed_height.meters) == (3, 3.2)
    until = "2024-07-01T20:00:00+09:00"
    (alert,) = World(seismic.tsunami_warning({"210": "forecast"}, valid_until=until)).alerts()
    assert (alert.height, alert.expires_at.isoformat()) == (None, until)


def test_a_volcano_is_as_grave_as_its_gravest_town():
    world = World(volcanoes.warning(0, "13", {HAKONE: "01", ODAWARA: "02"}))
    assert world.brief() == world.brief(HAKONE) == [("volcano", "emergency", "named")]
    assert world.brief(ODAWARA) == [("volcano", "warning", "named")]


def test_a_level_above_every_named_towns_is_possible_for_all_that_are_near():
    world = World(
        volcanoes.warning(0, "13", {HAKONE: "02"}), volcanoes.commentary(1, {"315": "15"})
    )
    assert world.brief(ODAWARA) == [("volcano", "emergency", "possible")]
    assert world.alerts(CHIYODA) == []


def test_a_volcano_that_is_not_known_may_concern_any_town():
    world = World(volcanoes.commentary(0, {"998": "15"}, "998"))
    assert world.brief(NAHA) == [("volcano", "emergency", "possible")]


def test_a_warning_for_the_sea_around_a_volcano_is_on_the_countrys_list():
    (alert,) = World(volcanoes.event("VFSV50", 0, volcanoes.marine_body({"3020": "31"}))).alerts()
    assert (alert.severity, alert.name.ja) == ("warning", "噴火警報（周辺海域）")
    assert "3020" in {area.code for area in alert.areas}


def test_a_landslide_alert_with_no_known_code_goes_by_name_and_else_to_the_rest():
    xml = hazards.landslide({HAKONE: "発表", ODAWARA: "発表"})
    renamed = World(altered(xml, HAKONE, "1429900"))
    assert renamed.brief(HAKONE) == [("landslide", "danger", "possible")]
    assert renamed.alerts("真鶴町") == []
    nameless = World(altered(xml.replace("箱根町".encode(), b"?"), HAKONE, "1429900"))
    assert nameless.brief("真鶴町") == [("landslide", "danger", "possible")]
    assert nameless.brief(ODAWARA) == [("landslide", "danger", "named")]
    assert nameless.alerts(CHIYODA) == []


def test_a_river_with_no_known_plain_or_class_is_told_to_its_prefecture():
    world = World(read(hazards.flood("77", section="899999000100")))
    assert world.brief("横手市") == [("flood", "unknown", "possible")]
    assert world.alerts(NAHA) == []


def test_a_warning_for_a_code_that_is_no_places_stays_with_its_prefecture():
    assert World(warned(0, "03", place="1399900")).brief(prefectures="13")[0][:2] == (
        "rain",
        "warning",
    )


def test_a_sea_has_one_alert_for_each_phenomenon_until_it_expires():
    world = World(marine.regional(3, ("3010", "22"), ("3010", "11"), ("3020", "21")))
    assert [(a.key, a.hazard, a.severity, a.name.ja) for a in world.alerts()] == [
        ("3010", "marine", "danger", "海上暴風警報"),
        ("3020", "marine", "warning", "海上強風警報"),
        ("3010", "marine", "advisory", "海上濃霧警報"),
    ]
    world.wait(days=2)
    assert world.alerts() == []


@pytest.mark.parametrize(
    ("tag", "hazard", "severity"),
    [("線状降水帯発生", "rain", "danger"), ("新種", "unknown", "unknown")],
)
def test_a_flash_is_told_to_its_area_whatever_its_subject(tag, hazard, severity):
    world = World(read(hazards.flash(tag)))
    assert world.brief(CHIYODA) == [(hazard, severity, "named")]
    assert world.alerts(NAHA) == []


def test_an_emergency_early_warning_with_no_region_is_one_everywhere():
    xml = seismic.early_warning(code="VXSE43")
    assert World(altered(xml, ">3<", ">6+<")).brief(NAHA) == [("eew", "emergency", "possible")]


def test_a_strong_quake_with_no_region_may_have_been_anywhere():
    event = replace(quake((KUJI, felt("6-"))), prefectures=[])
    assert World(event).brief(NAHA) == [("quake", "danger", "possible")]


@pytest.mark.parametrize("step", [1, -1])
def test_a_town_takes_the_worst_of_what_may_be_its_own(step):
    wards = [("1410100", felt("6-")), ("1410100", felt("3"))][::step]
    assert World(quake(*wards, region="360")).brief("横浜市北部")[0][1] == "danger"
    strays = [("0399900", felt("6-")), (KUJI, felt("3"))][::step]
    assert World(quake(*strays)).brief(MIYAKO) == [("quake", "danger", "possible")]
    unsure = [(MIYAKO, felt("?")), (MIYAKO, felt("2"))][::step]
    assert World(quake(*unsure, (KUJI, felt("6-")))).brief(MIYAKO)[0][1] == "unknown"


def test_a_town_that_is_listed_in_another_region_or_with_no_intensity_is_told():
    assert World(quake((NAHA, felt("6-")))).brief(NAHA) == [("quake", "danger", "named")]
    assert World(quake((MIYAKO, ""), (KUJI, felt("6-")))).brief(MIYAKO)[0][1] == "unknown"


def test_a_tsunami_on_an_unreadable_coast_keeps_its_bound_and_arrival():
    xml = seismic.tsunami_warning({"???": "major-warning"}, arrival=seismic.ORIGIN)
    (alert,) = World(altered(xml, "5ｍ", "5ｍ超")).alerts(NAHA)
    assert (alert.key, alert.height.bound) == ("unidentified", "above")
    assert alert.arrival.time.isoformat() == seismic.ORIGIN


def test_an_ash_warning_for_a_town_that_is_not_known_is_told_near_its_volcano():
    world = World(volcanoes.ash_warning(0, {"1499900": "02"}))
    assert world.brief(HAKONE) == [("ash", "warning", "possible")]
    assert world.alerts(NAHA) == []


def test_a_town_that_was_named_stays_so_beside_a_higher_level():
    warning = volcanoes.warning(0, "13", {CHIYODA: "02"})
    world = World(warning, volcanoes.commentary(1, {"315": "15"}))
    assert world.brief(CHIYODA) == [("volcano", "warning", "named")]


def test_two_bulletins_and_two_days_of_heat_are_each_an_alert():
    flashes = (hazards.flash("線状降水帯発生", event_id=name) for name in "AB")
    assert len(World(*flashes).alerts(CHIYODA)) == 2
    days = (
        forecasts.heat(f"東京都では、{day}は暑くなります。", sent=sent)
        for day, sent in (
            ("今日（１日）", "2024-06-30T20:00:00Z"),
            ("明日（２日）", "2024-07-01T08:00:00Z"),
        )
    )
    assert len(World(*days).alerts(CHIYODA)) == 2


def test_a_landslide_notice_of_an_unknown_kind_is_in_force():
    xml = hazards.landslide({HAKONE: "発表"})
    event = altered(xml, "<Name>警戒</Name><Code>3<", "<Name>新種</Name><Code>7<")
    assert World(event).brief(HAKONE) == [("landslide", "unknown", "named")]
