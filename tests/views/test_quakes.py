import random

import pytest

from jma_projector.views.quakes import VIEW
from jmacore import decode
from tests.support import corpus, seismic
from tests.support.seismic import EVENT_ID
from tests.support.views import assert_order_does_not_matter, differences, project


def at(minute):
    return f"2024-07-01T03:{minute:02}:00Z"


def flash(minute, regions, **more):
    return decode(seismic.quake_flash(regions, sent=at(minute), **more))


def report(minute, regions=None, magnitude=6.5, **more):
    more.setdefault("quake", seismic.earthquake(magnitude))
    return decode(seismic.quake_report(regions, sent=at(minute), **more))


def cancel(minute, code):
    return decode(seismic.cancel(code, sent=at(minute)))


def quake(events):
    (only,) = project(VIEW, events).values()
    return only


def told(earlier, event):
    found = differences(VIEW, earlier, event)[EVENT_ID]
    return [(each.action, each.what, each.before, each.after) for each in found]


def test_a_flash_alone_is_a_quake_with_no_hypocenter():
    state = quake([flash(0, {"220": "5+", "210": "4"})])
    assert (state.origin_time, state.hypocenter, state.magnitude) == (None, None, None)
    assert (state.max_intensity, state.time.isoformat()) == ("5+", "2024-07-01T12:00:00+09:00")
    assert [(p.name, p.max_intensity) for p in state.prefectures] == [
        ("岩手県", "4"),
        ("宮城県", "5+"),
    ]


def test_the_newer_report_gives_the_hypocenter_and_an_update_overrides_both():
    events = [report(1, {"220": "4"}, 6.0), report(2, None, 6.2, code="VXSE52")]
    assert (quake(events).magnitude.value, quake(events).max_intensity) == (6.2, "4")
    events += [report(3, None, 6.8, code="VXSE61"), report(4, {"220": "4"}, 6.3)]
    assert quake(events).magnitude.value == 6.8


def test_intensity_can_be_revised_down():
    earlier = [flash(0, {"220": "6-"}), report(1, {"220": "5+"})]
    assert told(earlier, report(2, {"220": "5-"}))[0] == ("lowered", "max_intensity", "5+", "5-")


def test_a_newer_flash_raises_a_region_and_keeps_the_detail():
    events = corpus.events("official/32-35_04_0[2-5]*")
    before, after = (
        next(p for p in quake(some).prefectures if p.name == "宮崎県")
        for some in (events[:3], events)
    )
    assert (before.max_intensity, after.max_intensity) == ("3", "4")
    assert [region.cities for region in after.regions] == [r.cities for r in before.regions]
    assert len(quake(events).prefectures) == 5


def test_quakes_with_different_ids_are_not_joined():
    found = project(VIEW, corpus.events("official/32-35_04_*"))
    assert found.keys() == {"20100125161221", "20100125161517"}


def test_a_cancel_withdraws_only_its_own_kind():
    state = quake(corpus.events("official/32-35_06_0[1-3]*"))
    assert (state.canceled, state.reports, state.max_intensity) == (False, ["VXSE53"], "6+")
    assert quake(corpus.events("official/32-35_06_*")).canceled


def test_a_canceled_quake_shows_what_was_said():
    earlier = [flash(0, {"220": "4"}), report(1, {"220": "5-"})]
    assert told(earlier, cancel(2, "VXSE53"))[0] == ("canceled", "VXSE53", None, None)
    earlier.append(cancel(2, "VXSE53"))
    assert (quake(earlier).max_intensity, quake(earlier).hypocenter) == ("4", None)
    assert told(earlier, cancel(3, "VXSE51")) == [("canceled", None, "4", None)]
    state = quake([*earlier, cancel(3, "VXSE51")])
    assert (state.canceled, state.max_intensity, state.magnitude.value) == (True, "5-", 6.5)


def test_a_cancel_that_comes_first_still_holds():
    assert quake([cancel(2, "VXSE53")]).canceled
    assert quake([cancel(2, "VXSE53"), report(1, {"220": "4"})]).canceled


def test_a_repeat_changes_nothing():
    assert (
        differences(
            VIEW, [flash(1, {"220": "4"}), report(2, {"220": "4"})], report(3, {"220": "4"})
        )
        == {}
    )


def test_long_period_motion_adds_its_class_and_leaves_the_map():
    detail = corpus.events("real/20260426202909*")
    state = quake(detail + corpus.events("real/20260426203422*"))
    assert state.prefectures == quake(detail).prefectures
    assert state.reports == ["VXSE53", "VXSE62"]
    assert quake(corpus.events("official/78_01_01*")).max_long_period_class == "3"


def test_a_quake_is_listed_for_ninety_days():
    events = [report(1, {"220": "4"})]
    assert project(VIEW, events, "2024-09-29T11:57:00+09:00").keys() == {EVENT_ID}
    assert project(VIEW, events, "2024-09-29T11:58:00+09:00") == {}


@pytest.mark.parametrize("origin", ["1924-07-01T11:58:00+09:00", "2924-07-01T11:58:00+09:00"])
def test_an_absurd_origin_time_does_not_move_the_quake(origin):
    state = quake([report(1, {"220": "4"}, quake=seismic.earthquake(origin=origin))])
    assert state.time.isoformat() == "2024-07-01T12:01:00+09:00"


def test_a_report_with_no_event_id_is_still_listed():
    event = report(1, {"220": "4"}, event_id="")
    assert project(VIEW, [event]).keys() == {event.telegram.id}


@pytest.mark.parametrize("pattern", ["official/32-35_*", "official/32-39_*VXSE*", "real/*VXSE*"])
def test_order_does_not_matter_for_jmas_sequences(pattern):
    assert_order_does_not_matter(VIEW, corpus.events(pattern))


def test_order_does_not_matter_with_ties_and_cancels():
    events = [
        flash(0, {"220": "4"}),
        report(1, {"220": "5-"}),
        report(1, {"220": "5+"}, info_type="訂正"),
        cancel(1, "VXSE52"),
        report(1, code="VXSE52"),
        flash(2, {"210": "6-"}),
    ]
    assert_order_does_not_matter(VIEW, events)


def test_no_garbled_code_or_intensity_loses_the_prefecture_or_the_maximum():
    xml, chance = seismic.quake_report({"220": "5+", "762": "3"}), random.Random(0)
    for _ in range(200):
        damaged = seismic.damage(xml, ["Code", "Name", "MaxInt", "Int"], chance)
        state = quake([decode(damaged)])
        assert state.max_intensity == "5+", damaged
        if damaged.count(b">220<") < 2:
            assert {each.code for each in state.prefectures} == {"04", "45"}, damaged
