from jma_projector.views.landslides import VIEW
from tests.support import corpus
from tests.support.hazard_telegrams import garbled, landslide, read
from tests.support.views import assert_order_does_not_matter, differences, project

ODAWARA, HAKONE, MANAZURU = "1420600", "1438200", "1438300"
ISSUED = read(landslide({ODAWARA: "発表", HAKONE: "発表", MANAZURU: "なし"}))
LIFTED = read(landslide({ODAWARA: "解除", HAKONE: "解除", MANAZURU: "なし"}, 9))


def in_force(events):
    return {code for state in project(VIEW, events).values() for code in state.municipalities()}


def told(earlier, event):
    found = differences(VIEW, earlier, event)
    return [(each.action, each.what) for key in found for each in found[key]]


def test_each_municipality_is_announced():
    assert told([], ISSUED) == [("issued", ODAWARA), ("issued", HAKONE)]
    second = read(landslide({ODAWARA: "継続", HAKONE: "解除", MANAZURU: "発表"}, 1))
    assert told([ISSUED], second) == [("lifted", HAKONE), ("issued", MANAZURU)]
    alert = project(VIEW, [ISSUED])["140000"].alerts[0]
    assert (alert.name, alert.class_, alert.level) == ("小田原市", "danger", 4)


def test_a_continuation_and_a_late_telegram_change_nothing():
    same = read(landslide({ODAWARA: "継続", HAKONE: "継続", MANAZURU: "なし"}, 1))
    assert differences(VIEW, [ISSUED], same) == {}
    assert differences(VIEW, [LIFTED], ISSUED) == {}


def test_an_all_clear_is_announced_even_when_it_is_the_first_word():
    assert told([], LIFTED) == [("lifted", None)]


def test_a_city_that_is_split_loses_its_old_code():
    events = [read(landslide({"1410000": "発表"})), read(landslide({"1410011": "発表"}, 1))]
    assert in_force(events) == {"1410011"}


def test_a_cancellation_is_not_a_lift():
    cancel = read(landslide({}, 1, info_type="取消"))
    assert told([ISSUED], cancel) == [("canceled", ODAWARA), ("canceled", HAKONE)]


def test_an_unknown_kind_is_in_force():
    xml = landslide({ODAWARA: "発表"}).replace(b">3<", b">5<")
    event = read(xml.replace(">警戒<".encode(), ">新種<".encode()))
    assert [alert.class_ for alert in project(VIEW, [event])["140000"].alerts] == ["unknown"]


def test_a_place_with_no_code_is_found_by_name():
    assert in_force([read(landslide({HAKONE: "発表"}).replace(HAKONE.encode(), b""))]) == {HAKONE}


def test_a_code_garbled_into_a_neighbors_lifts_nothing():
    xml = landslide({ODAWARA: "継続", HAKONE: "継続", MANAZURU: "なし"}, 1)
    assert HAKONE in in_force([ISSUED, read(xml.replace(HAKONE.encode(), MANAZURU.encode()))])


def test_a_garbled_telegram_lifts_nothing():
    for event in garbled(landslide({ODAWARA: "継続", HAKONE: "継続", MANAZURU: "なし"}, 1), 300):
        assert {ODAWARA, HAKONE} <= in_force([ISSUED, event])


def test_order_does_not_matter():
    damaged = garbled(landslide({ODAWARA: "継続", "1410000": "発表"}, 3), 5)
    cancel = read(landslide({}, 5, info_type="取消"))
    assert_order_does_not_matter(VIEW, [ISSUED, *damaged, cancel, LIFTED])


def test_two_of_jmas_19_municipalities_are_under_the_alert():
    event = corpus.event("official/17_02_01*")
    assert len(event.municipalities) == 19
    assert in_force([event]) == {"0133100", "0133200"}


def test_jmas_sequences_end_clear_in_any_order():
    assert in_force(corpus.events("official/17_0[234]_*VXWW50*")) == set()
    assert_order_does_not_matter(VIEW, corpus.events("official/17_*VXWW50*"))


def test_a_garbled_sample_of_jmas_still_raises_everything():
    xml = corpus.path("official/17_02_02*").read_bytes()
    for event in garbled(xml, 100):
        assert {"0133100", "0133200", "0133300"} <= in_force([event])
