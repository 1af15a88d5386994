"""Guards of the other views against a telegram that would hide, lift or lower something."""

from datetime import timedelta

import pytest
from msgspec.structs import replace

from jma_projector.views import bulletins, quakes
from jmacore.places import places_in_region
from jmacore.quake.scales import LongPeriodClass
from jmacore.telegram import InfoType
from tests.alerts.support import World, story
from tests.alerts.test_dangers import CHIYODA, HAKONE, MIYAKO, ODAWARA, felt, quake
from tests.mutants.support import altered, unnoticed, with_problem
from tests.support import corpus, marine, seismic, typhoons, volcanoes
from tests.support import hazard_telegrams as hazards
from tests.support.hazard_telegrams import read
from tests.support.views import project

KUJI = "0320700"


def severities(world, *places):
    return [each.severity for each in world.alerts(*places)]


def test_a_late_nankai_alert_does_not_return_once_it_has_been_ended():
    ended = read(hazards.nankai("190", 5, event_id="1"))
    days_later = altered(hazards.nankai("200", 6, code="VYSE52"), "2026-07-01T", "2026-07-05T")
    assert World(ended, days_later, read(hazards.nankai("120", event_id="1"))).alerts() == []


def test_a_nankai_telegram_in_doubt_lowers_nothing_and_may_raise():
    def after(first, second):
        doubtful = with_problem(hazards.nankai(second, 5, event_id="1"), "Head/InfoType")
        return severities(World(read(hazards.nankai(first, event_id="1")), doubtful))

    assert after("120", "130") == after("120", "190") == after("130", "120") == ["warning"]


def test_a_nankai_telegram_is_no_mere_commentary_whatever_its_keyword():
    assert severities(World(read(hazards.nankai("999")))) == ["unknown"]


def test_a_flash_whose_subject_became_unreadable_keeps_the_one_that_it_had():
    world = World(read(hazards.flash("線状降水帯発生")), with_problem(hazards.flash("？", 1)))
    assert world.brief(CHIYODA) == [("rain", "danger", "named")]


def test_a_damaged_bulletin_that_names_no_area_ends_nothing():
    nowhere = with_problem(replace(read(hazards.record_rain(1)), areas=[]))
    assert World(read(hazards.record_rain()), nowhere).brief(CHIYODA) == [
        ("rain", "danger", "named")
    ]


def test_a_tornado_advisory_with_no_towns_or_no_subdivisions_goes_by_what_it_has():
    event = read(hazards.tornado("130010"))
    for lacking in ({"municipalities": []}, {"municipalities": [], "subdivisions": []}):
        assert World(replace(event, **lacking)).alerts(CHIYODA)


def test_a_cancel_withdraws_a_landslide_alert_and_a_lifting_is_told_as_one():
    def ending(last):
        world = World(read(hazards.landslide({HAKONE: "発表", ODAWARA: "発表"})))
        told = world.follow(HAKONE)
        world.take(last)
        return story(told)

    assert ending(read(hazards.landslide({ODAWARA: "継続"}, 1))) == [("lifted", "danger")]
    canceled = with_problem(hazards.landslide({HAKONE: "発表"}, 1, info_type="取消"))
    assert ending(canceled) == [("canceled", "danger")]


@pytest.mark.parametrize(
    ("code", "path"),
    [
        ("too-many", "Body/MeteorologicalInfos/MeteorologicalInfo/Item"),
        ("unread-element", "Body/Warnings"),
        ("missing", "Body/Warning/Item[1]/Area"),
    ],
)
def test_a_damaged_marine_warning_lifts_nothing_by_omission(code, path):
    first, second = marine.regional(3, ("3010", "22")), marine.regional(4, ("3020", "21"))
    assert severities(World(first, second)) == ["warning"]
    assert severities(World(first, with_problem(second, path, code))) == ["danger", "warning"]


def test_nor_does_one_with_a_kind_that_is_not_known():
    new_kind = unnoticed(marine.regional(4, ("3020", "77")))
    assert severities(World(marine.regional(3, ("3010", "22")), new_kind)) == ["danger", "unknown"]


def test_a_canceled_marine_warning_is_no_all_clear():
    world = World(marine.regional(3, ("3010", "22")))
    told = world.follow()
    world.take(marine.regional(4, info_type="取消"))
    assert story(told) == [("canceled", "danger")]


def test_a_damaged_quake_report_keeps_a_town_that_was_presumed_to_be_hit():
    presumed = quake((MIYAKO, "<Condition>震度５弱以上未入電</Condition>"), (KUJI, felt("6-")))
    lower = with_problem(quake((MIYAKO, felt("3")), (KUJI, felt("6-")), minute=1))
    assert severities(World(presumed, lower), MIYAKO) == ["warning"]


def test_a_damaged_quake_report_keeps_where_it_was():
    nowhere = with_problem(replace(quake((KUJI, felt("6-")), minute=1), earthquake=None))
    (alert,) = World(quake((KUJI, felt("6-"))), nowhere).alerts()
    assert (alert.epicenter, alert.magnitude, alert.intensity) == ("三陸沖", 6.5, "6-")


def test_a_report_with_no_intensity_does_not_hide_the_flash():
    flash = seismic.quake_flash({"210": "6-"}, sent=hazards.at(0))
    assert severities(World(flash, seismic.quake_report(sent=hazards.at(3))), MIYAKO) == ["danger"]


def test_a_typhoon_outlasts_a_cancel_that_cannot_be_placed_and_an_end_that_was_overtaken():
    void = with_problem(typhoons.cancel(1), "Control/DateTime")
    assert World(typhoons.track(0), void).alerts(hazards="typhoon")
    ended = typhoons.track(0, remark="台風消滅（温帯低気圧化）")
    assert World(ended).alerts() == []
    assert World(ended, replace(typhoons.track(1), typhoon=None)).alerts(hazards="typhoon")


def test_a_volcanos_cancel_is_told_as_one_and_a_lifting_as_one():
    def ending(last):
        world = World(volcanoes.warning(0, "13", {HAKONE: "02"}))
        told = world.follow(HAKONE)
        world.take(last)
        return story(told)

    assert ending(volcanoes.warning(1, "11", {HAKONE: "04"})) == [("lifted", "warning")]
    assert ending(volcanoes.cancel("VFVO50", 1)) == [("canceled", "warning")]


def test_a_damaged_eruption_flash_is_told_whether_or_not_a_whole_one_came():
    damaged = with_problem(volcanoes.flash(1, "20240701120000_315"))
    for events in ([damaged], [volcanoes.flash(0), damaged]):
        assert severities(World(*events), HAKONE) == ["warning"]


def test_a_damaged_or_unplaceable_landslide_telegram_lifts_nothing_by_omission():
    both = read(hazards.landslide({HAKONE: "発表", ODAWARA: "発表"}))
    short = with_problem(hazards.landslide({ODAWARA: "継続"}, 1))
    void = with_problem(hazards.landslide({HAKONE: "発表"}, 1, info_type="取消"), "Head/EventID")
    for later in (short, void):
        assert severities(World(both, later), HAKONE) == ["danger"]


def test_each_town_that_only_a_landslides_headline_names_is_warned():
    kind = hazards.named("Kind", "警戒", "3")
    headline = hazards.information("土砂災害警戒情報", kind, {ODAWARA: "小田原市", HAKONE: "？"})
    world = World(hazards.landslide({ODAWARA: "発表"}, information=headline))
    assert world.brief(HAKONE) == [("landslide", "danger", "named")]


def test_a_damaged_tornado_advisory_covers_its_subdivision_and_is_not_cut_short():
    assert not World(read(hazards.tornado("130010"))).alerts("1310200")
    assert World(with_problem(hazards.tornado("130010"))).alerts("1310200")
    brief = hazards.tornado("130010", info_type="訂正", valid_until=hazards.at(10))
    world = World(hazards.tornado("130010"), with_problem(brief))
    world.wait(minutes=30)
    assert world.alerts(CHIYODA)


def test_a_nankai_alert_outlasts_the_commentaries_of_the_following_days():
    later = altered(hazards.nankai("200", 6, code="VYSE52"), "2026-07-01T", "2026-07-05T")
    assert severities(World(read(hazards.nankai("120")), later)) == ["warning"]


def test_a_marine_telegram_that_lists_nothing_or_a_doubtful_area_lifts_nothing():
    first, second = marine.regional(3, ("3010", "22")), marine.regional(4, ("3020", "21"))
    empty = unnoticed(marine.regional(4))
    nowhere = unnoticed(marine.regional(4, ("9900", "21")))
    of_no_type = replace(second, telegram=replace(second.telegram, info_type=InfoType.UNKNOWN))
    crowded = with_problem(second, "Head/Headline/Text", "too-many")
    stray = with_problem(second, "Body/Unforeseen")
    for later in (empty, nowhere, of_no_type, crowded, stray):
        assert "danger" in severities(World(first, later))


def test_a_late_faulty_marine_telegram_does_not_hide_a_newer_one():
    old, new = (with_problem(marine.regional(hour, ("3010", "22"))) for hour in (2, 4))
    assert severities(World(old, marine.regional(3, ("3010", "00")), new)) == ["danger"]


def test_a_damaged_quake_report_lowers_no_town_and_does_not_replace_the_flash():
    first = quake((MIYAKO, felt("6-")), (KUJI, felt("6-")))
    lower = with_problem(quake((MIYAKO, felt("4")), (KUJI, felt("6-")), minute=1))
    no_towns = with_problem(quake(minute=1, highest="4"))
    for later in (lower, no_towns):
        assert World(first, later).brief(MIYAKO) == [("quake", "danger", "named")]
    flash = seismic.quake_flash({"220": "6-"}, sent=hazards.at(0))
    assert severities(World(flash, lower), places_in_region("220")[0]) == ["danger"]


def test_each_town_that_a_volcano_releases_is_told_though_another_stays():
    both = volcanoes.warning(0, "13", {ODAWARA: "02", HAKONE: "02"})
    world = World(both)
    told = world.follow(HAKONE)
    world.take(volcanoes.warning(1, "13", {ODAWARA: "02", HAKONE: "04"}))
    assert story(told) == [("lifted", "warning")]
    assert b"municipality:1438200" in world.messages[-1]


def a_minute_later(event, **fields):
    telegram = replace(event.telegram, sent_at=event.telegram.sent_at + timedelta(minutes=1))
    return replace(event, telegram=telegram, **fields)


def test_a_damaged_correction_adds_a_tornados_sighting():
    first = read(hazards.tornado("130010", code="VPHW51"))
    sighted = read(hazards.tornado("130010", code="VPHW51", sighted=True, info_type="訂正"))
    (state,) = project(bulletins.VIEW, [first, with_problem(a_minute_later(sighted))]).values()
    assert [area.code for area in state.sightings] == ["130010"]


def test_a_damaged_quake_report_may_raise_a_town_to_presumed():
    first = quake((MIYAKO, felt("3")), (KUJI, felt("6-")))
    unreported = "<Condition>震度５弱以上未入電</Condition>"
    presumed = with_problem(quake((MIYAKO, unreported), (KUJI, felt("6-")), minute=1))
    assert severities(World(first, presumed), MIYAKO) == ["warning"]


def test_a_long_period_report_alone_gives_the_intensity_and_a_damaged_one_lowers_no_class():
    whole = corpus.event("official/78_01_01*")
    lower = a_minute_later(whole, max_long_period_class=LongPeriodClass("1"))
    (state,) = project(quakes.VIEW, [whole, with_problem(lower)]).values()
    assert (state.max_intensity, state.max_long_period_class) == ("5-", "3")
