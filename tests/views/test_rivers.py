import pytest

from jma_projector.views.rivers import VIEW
from tests.support import corpus
from tests.support.hazard_telegrams import TAIHEI, flood, garbled, read
from tests.support.views import assert_order_does_not_matter, differences, project


def sequence(*codes):
    return [read(flood(code, minute)) for minute, code in enumerate(codes)]


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        (["20"], [("issued", None, "advisory")]),
        (["20", "51"], [("raised", "advisory", "emergency")]),
        (["30", "22"], [("lowered", "warning", "advisory")]),
        (["20", "10"], [("lifted", "advisory", None)]),
        (["10"], [("lifted", None, None)]),
        (["30", None], [("canceled", "warning", None)]),
        (["30", None, "30"], [("issued", None, "warning")]),
        (["40", "60"], [("updated", "danger", "unknown")]),
        (["30", "31"], []),
        (["22", "21"], []),
    ],
)
def test_what_the_last_telegram_announces(codes, expected):
    *earlier, last = sequence(*codes)
    told = differences(VIEW, earlier, last).get(TAIHEI, [])
    assert [(each.action, each.before, each.after) for each in told] == expected


@pytest.mark.parametrize("ending", ["10", None])
def test_a_late_telegram_does_not_bring_an_alert_back(ending):
    warning, end = sequence("40", ending)
    assert differences(VIEW, [end], warning) == {}
    state = project(VIEW, [end, warning])[TAIHEI]
    assert (state.in_force, state.canceled, state.municipalities()) == (False, ending is None, ())


def test_an_empty_body_still_names_the_flood_plain():
    state = project(VIEW, sequence("51"))[TAIHEI]
    assert (state.municipalities(), state.prefectures) == (["0520100"], ["05"])
    assert state.emergency


def test_order_does_not_matter():
    assert_order_does_not_matter(VIEW, sequence("20", "30", None, "40", "60", "22", "10"))


def test_order_does_not_matter_for_jmas_samples():
    patterns = ("official/16_*", "official/91_*", "real/vxko*")
    assert_order_does_not_matter(VIEW, [e for each in patterns for e in corpus.events(each)])


def test_a_breach_narrows_the_breach_list_alone():
    events = corpus.events("official/16_11_0[12]*")
    state = project(VIEW, events)["820211000103"]
    assert (state.level, state.breach_municipality_codes) == (5, ["0636700"])
    assert "0620500" in state.municipalities()


def test_a_garbled_telegram_lifts_nothing():
    place = {"section": "999900000100", "cities": ["0520100", "0520200"]}
    earlier = read(flood("30", 0, **place))
    for event in garbled(flood("40", 1, **place), 200):
        state = project(VIEW, [earlier, event])[place["section"]]
        assert (state.in_force, state.level) == (True, 4)
        assert set(place["cities"]) <= set(state.municipalities())


def test_a_cancellation_in_doubt_withdraws_nothing():
    cancel = flood(None, 10).replace(b"<DateTime>2026", b"<DateTime>?", 1)
    assert project(VIEW, [read(flood("40")), read(cancel)])[TAIHEI].level == 4
