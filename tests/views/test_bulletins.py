from datetime import timedelta

import pytest

from jma_projector.view import fold
from jma_projector.views.bulletins import VIEW, BulletinsView
from tests.support import corpus, telegrams
from tests.support.hazard_telegrams import at, flash, garbled, nankai, read, record_rain, tornado
from tests.support.views import assert_order_does_not_matter, differences, project

MAINLAND, ISLANDS = "130010", "130020"
TWIN_ID = "KJPTK202607011200_202607011200"


def shown(xmls, now=None, view=VIEW):
    return project(view, [read(xml) for xml in xmls], now)


def told(*xmls):
    *earlier, last = map(read, xmls)
    found = differences(VIEW, earlier, last)
    return [each.action for key in sorted(found) for each in found[key]]


def test_a_tornado_advisory_expires_for_each_area_on_its_own():
    xmls = [tornado(MAINLAND), tornado(ISLANDS, 30)]
    assert set(shown(xmls, at(69))) == {"tornado-130010", "tornado-130020"}
    (left,) = shown(xmls, at(70)).values()
    assert left.municipalities() == ["1336100"]
    assert shown(xmls, at(100)) == {}


@pytest.mark.parametrize("end", [None, "？", "2020-01-01T00:00:00Z", "2090-01-01T00:00:00Z"])
def test_an_advisory_with_no_sound_end_lasts_90_minutes(end):
    xmls = [tornado(MAINLAND, valid_until=end)]
    assert shown(xmls, at(89))
    assert not shown(xmls, at(90))


def test_tornado_twins_are_one_entry_and_one_change():
    plain, twin = tornado(MAINLAND), tornado(MAINLAND, code="VPHW51")
    sighted = tornado(MAINLAND, code="VPHW51", sighted=True)
    # Written telegrams take their heading from their title, which JMA's twins do not.
    twin, sighted = (
        x.replace("（目撃情報付き）</Title>\n    <Rep".encode(), b"</Title><Rep")
        for x in (twin, sighted)
    )
    assert told(plain, twin) == told(twin, plain) == told(sighted, plain) == []
    assert told(plain, sighted) == ["raised"]


def test_a_correction_moves_an_advisory():
    correction = tornado(ISLANDS, 2, info_type="訂正", reported=at(0))
    assert told(tornado(MAINLAND), correction) == ["canceled", "issued"]


def test_an_advisory_for_nowhere_is_not_shown():
    assert shown([tornado(None)]) == {}


def test_record_rain_in_two_formats_is_one_entry():
    old, new = record_rain(), flash("記録雨", event_id=TWIN_ID)
    (state,) = shown([new, old]).values()
    assert (state.kind, state.tags) == ("record-rain", ["記録雨"])
    assert told(new, old) == []
    assert len(shown([new, flash("線状降水帯発生")])) == 2


def test_branches_stand_alone_and_are_canceled_alone():
    first, second = (flash("短時間大雪", n, event_id=f"JPTK1_{n}") for n in (0, 1))
    cancel = flash(None, 2, event_id="JPTK1_0")
    assert told(first, second) == ["issued"]
    assert told(first, second, cancel) == ["canceled"]
    assert list(shown([cancel, second, first])) == ["flash-JPTK1_1"]


def test_flashes_age_out_after_a_set_period():
    xmls = [flash("線状降水帯発生")]
    assert shown(xmls, at(179))
    assert not shown(xmls, at(180))
    assert shown(xmls, at(180), BulletinsView(timedelta(hours=6)))
    with pytest.raises(ValueError, match="at most a day"):
        BulletinsView(timedelta(days=2))


@pytest.mark.parametrize(
    ("keywords", "action"),
    [
        (["111"], "issued"),
        (["111", "120"], "raised"),
        (["120", "130"], "lowered"),
        (["120", "111"], "updated"),
        (["111", "190"], "lifted"),
        (["190", "112"], "issued"),
    ],
)
def test_the_newest_nankai_keyword_stands(keywords, action):
    assert told(*(nankai(code, minute) for minute, code in enumerate(keywords))) == [action]


def test_canceling_one_nankai_bulletin_shows_the_one_before():
    xmls = [
        nankai("130"),
        nankai("111", 5, event_id="20260701120500"),
        nankai(None, 6, event_id="20260701120500"),
    ]
    assert told(*xmls) == ["canceled"]
    assert shown(xmls)["nankai"].keyword == "megaquake-caution"


def test_a_commentary_leaves_the_keyword_alone():
    entries = shown([nankai("120"), nankai("219", 5, code="VYSE51")])
    assert {key: state.keyword for key, state in entries.items()} == {
        "nankai": "megaquake-alert",
        "nankai-commentary": "last-extra-commentary",
    }


def test_a_flash_with_one_unreadable_area_covers_the_prefecture():
    xml = flash("記録雨", areas=[MAINLAND, ISLANDS]).replace(MAINLAND.encode(), b"?")
    (state,) = shown([xml]).values()
    assert "1310100" in state.municipalities()


def test_a_cancellation_ends_a_faulty_flash_too():
    assert shown([flash("記録雨", body="<Unforeseen/>"), flash(None, 1)]) == {}


def test_ledgers_stay_bounded():
    days = [f"2026-07-{day:02}T00:00:00Z" for day in range(1, 29)]
    xml = tornado(MAINLAND, reported=at(0), valid_until=None)
    events = [read(xml.replace(at(0).encode(), day.encode())) for day in days]
    assert len(fold(VIEW, events)["tornado-13"].series) == 3
    assert_order_does_not_matter(VIEW, events)


def test_other_events_are_ignored():
    assert VIEW.split(telegrams.event("VPFJ51")) == {}


def test_order_does_not_matter():
    xmls = [
        tornado(MAINLAND),
        tornado(MAINLAND, code="VPHW51", sighted=True),
        tornado(ISLANDS, 2, info_type="訂正", reported=at(0)),
        record_rain(),
        flash("記録雨", event_id=TWIN_ID),
        flash(None, 3, event_id=TWIN_ID),
        flash("記録雨", 2, event_id=TWIN_ID, body="<Unforeseen/>"),
        nankai("130"),
        nankai("111", 5, event_id="20260701120500"),
        nankai(None, 6, event_id="20260701120500"),
    ]
    assert_order_does_not_matter(VIEW, [read(xml) for xml in xmls])


def test_order_does_not_matter_for_jmas_samples():
    patterns = ("*/*VPHW*", "*/*VPOA*", "*/*VPBS*", "official/*VYSE*", "real/vp[hb][ws]50*")
    assert_order_does_not_matter(VIEW, [e for each in patterns for e in corpus.events(each)])


def test_jmas_tornado_twins():
    plain, twin = corpus.events("official/19_08_0[34]*")
    assert differences(VIEW, [plain], twin) == {}
    (state,) = project(VIEW, corpus.events("official/19_10_0[34]*")).values()
    assert [area.code for area in state.sightings] == ["110010"]
    assert state.expires_at.isoformat() == "2015-07-17T10:30:00+09:00"


def test_jmas_subsequent_quake_advisory():
    (state,) = project(VIEW, corpus.events("official/80_01_01*")).values()
    assert (state.kind, state.municipalities()) == ("subsequent-quake", [])


@pytest.mark.parametrize(
    ("first", "correction"),
    [
        (tornado(MAINLAND), tornado(MAINLAND, 1, info_type="訂正", reported=at(0))),
        (record_rain(), record_rain(1, info_type="訂正")),
        (flash("記録雨"), flash("記録雨", 1, info_type="訂正")),
    ],
    ids=["tornado", "record-rain", "flash"],
)
def test_a_garbled_correction_lifts_nothing(first, correction):
    earlier = read(first)
    for event in garbled(correction, 120):
        states = project(VIEW, [earlier, event]).values()
        assert any("1310100" in state.municipalities() for state in states)


@pytest.mark.parametrize("word", ["巨大地震注意", "調査中"])
def test_a_nankai_telegram_in_doubt_does_not_lower_the_keyword(word):
    ended = nankai("190", 60).replace(">語<".encode(), f">{word}<".encode())
    events = [read(nankai("120")), read(ended)]
    assert_order_does_not_matter(VIEW, events, orders=6)
    assert project(VIEW, events)["nankai"].keyword == "megaquake-alert"
    assert (
        project(VIEW, [*events, read(nankai("130", 90))])["nankai"].keyword == "megaquake-caution"
    )


def test_a_cancellation_in_doubt_withdraws_nothing():
    cancel = flash(None, 10).replace(b"<DateTime>2026", b"<DateTime>?", 1)
    assert len(project(VIEW, [read(flash("線状降水帯発生")), read(cancel)])) == 1
