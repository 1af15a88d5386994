import random
from collections import Counter

import pytest

from jma_projector.view import fold
from jma_projector.views.tsunami import VIEW
from jmacore import decode
from tests.support import corpus, seismic
from tests.support.views import assert_order_does_not_matter, differences, project

A, B, C = "20240701115800", "20240701121500", "20240701123000"


def at(minute):
    return f"2024-07-01T03:{minute:02}:00Z"


def warning(minute, coasts, **more):
    return decode(seismic.tsunami_warning(coasts, sent=at(minute), **more))


def information(minute, coasts, **more):
    return decode(seismic.tsunami_information(coasts, sent=at(minute), **more))


def cancel(minute, code="VTSE41", **more):
    return decode(seismic.cancel(code, sent=at(minute), **more))


def classes(events, now=None):
    return {key: coast.class_ for key, coast in project(VIEW, events, now).items()}


def told(earlier, event):
    return {
        key: [(each.action, each.before, each.after) for each in found if each.what is None]
        for key, found in differences(VIEW, earlier, event).items()
    }


@pytest.mark.parametrize("folder", ["official", "official-older"])
@pytest.mark.parametrize(
    ("last", "counts"),
    [
        ("02", (3, 5, 15, 20)),
        ("06", (4, 4, 15, 20)),
        ("09", (4, 4, 15, 20)),
        ("11", (6, 7, 23, 15)),
        ("13", (0, 0, 0, 66)),
    ],
)
def test_2011_has_jmas_coasts_after_each_warning(folder, last, counts):
    files = [file for file in corpus.paths(f"{folder}/32-39_11_*") if file.name[9:11] <= last]
    found = Counter(classes([corpus.decode_file(file) for file in files]).values())
    order = ("major-warning", "warning", "advisory", "forecast")
    assert found == Counter(dict(zip(order, counts, strict=True)))


def test_2011_forecasts_lapse_at_their_valid_time():
    events = corpus.events("official/32-39_11_*")
    assert len(classes(events, "2011-03-14T17:59:59+09:00")) == 66
    assert classes(events, "2011-03-14T18:00:00+09:00") == {}


def test_2011_iwate_has_arrivals_observations_and_estimates_beside_the_forecast():
    events = corpus.events("official/32-39_11_*")[:-1] + corpus.events("official/61_11_*")
    iwate = project(VIEW, events)["210"]
    assert (iwate.emergency, iwate.class_name, iwate.prefectures) == (True, "大津波警報", ["03"])
    assert (iwate.max_height.meters, iwate.max_height.text) == (10, "１０ｍ超")
    assert iwate.first_wave.status == "confirmed"
    assert iwate.stations[0].high_tide_time.isoformat() == "2011-03-11T19:43:00+09:00"
    assert [(gauge.name, gauge.max_height.text) for gauge in iwate.observations] == [
        ("宮古", "観測中"),
        ("大船渡", "観測中"),
        ("釜石", "３．２ｍ"),
    ]
    assert (iwate.observed_max_height.meters, iwate.observed_max_height.rising) == (3.2, True)
    assert iwate.estimate.max_height.text == "１０ｍ超"


def test_an_advisory_is_lifted_under_a_longer_list_of_ids():
    events = corpus.events("official/38-39_02_*")
    assert "advisory" in classes(events[:1]).values()
    assert classes(events) == {}


@pytest.mark.parametrize(
    "pattern",
    ["official/32-39_11_*", "official/38-39_0*", "official/32-39_12_*", "official-older/*VTSE*"],
)
def test_order_does_not_matter_for_jmas_sequences(pattern):
    assert_order_does_not_matter(VIEW, corpus.events(pattern))


def test_order_does_not_matter_with_joins_cancels_faults_and_age():
    lapse = "2024-07-02T12:00:00+09:00"
    events = [
        warning(0, {"210": "warning", "220": "advisory"}, event_id=A),
        information(1, {"210": "warning"}, observed={"210": 1.0}, event_id=A),
        warning(2, {"530": "advisory"}, event_id=B),
        warning(3, {"210": "major-warning", "530": "warning"}, event_id=f"{A} {B}"),
        warning(4, {"210": "99", "220": "forecast"}, event_id=B, valid_until=lapse),
        cancel(5, "VTSE51", event_id=A),
        warning(5, {"800": "warning"}, event_id=""),
        information(6, {"100": "forecast"}, observed={"100": 0.1}, event_id=C),
        warning(7, {"100": "forecast"}, event_id=C, valid_until=lapse),
        decode(seismic.cancel("VTSE41", sent="2025-01-01T00:00:00Z", event_id="20250101090000")),
    ]
    assert_order_does_not_matter(VIEW, events, orders=300)


def test_changes_follow_the_class():
    events = [
        warning(0, {"210": "advisory", "220": "forecast"}),
        warning(1, {"210": "major-warning"}),
        warning(2, {"210": "warning"}),
        warning(3, {"210": "none"}),
    ]
    assert [told(events[:n], events[n]) for n in range(4)] == [
        {"210": [("issued", None, "advisory")], "220": [("issued", None, "forecast")]},
        {"210": [("raised", "advisory", "major-warning")], "220": [("lifted", "forecast", None)]},
        {"210": [("lowered", "major-warning", "warning")]},
        {"210": [("lifted", "warning", None)]},
    ]


def test_a_repeat_or_a_late_telegram_changes_nothing():
    first = seismic.tsunami_warning({"210": "major-warning"}, sent=at(1)).decode()
    marked = first.replace(">52<", ">53<").replace(">大津波警報<", ">大津波警報：発表<")
    marked = marked.replace("<MaxHeight>", "<MaxHeight><Condition>重要</Condition>")
    earlier = [decode(marked.replace("</MaxHeight>", "<Revise>更新</Revise></MaxHeight>").encode())]
    assert told(earlier, warning(2, {"210": "major-warning"})) == {}
    assert told(earlier, warning(0, {"220": "warning"})) == {}


def test_a_cancel_is_no_all_clear_and_outlasts_late_telegrams():
    issue = warning(0, {"210": "warning"})
    assert told([issue], cancel(2)) == {"210": [("canceled", "warning", None)]}
    assert classes([cancel(2), issue, information(3, {"210": "warning"})]) == {}


def test_canceling_information_leaves_the_warning():
    events = [
        warning(0, {"210": "warning"}),
        information(1, {"210": "warning"}, observed={"210": 2}),
    ]
    assert project(VIEW, events)["210"].observed_max_height.meters == 2
    coast = project(VIEW, [*events, cancel(2, "VTSE51")])["210"]
    assert (coast.class_, coast.observations) == ("warning", [])


def test_information_gives_classes_only_until_a_warning_is_heard():
    copy = information(5, {"210": "advisory"})
    assert classes([copy]) == {"210": "advisory"}
    assert classes([copy, warning(0, {"210": "warning"})]) == {"210": "warning"}
    assert classes([information(5, {"210": "forecast"})], "2024-07-04T00:00:00Z") == {}


def test_the_newer_telegram_gives_the_arrival():
    early, late = "2024-07-01T12:20:00+09:00", "2024-07-01T12:30:00+09:00"
    events = [
        warning(0, {"210": "warning"}, arrival=late),
        information(1, {"210": "warning"}, arrival=early),
        warning(2, {"210": "warning"}, arrival=late),
    ]
    arrivals = [project(VIEW, events[:n])["210"].first_wave.arrival_time for n in (2, 3)]
    assert [each.isoformat() for each in arrivals] == [early, late]


def test_separate_tsunamis_show_the_gravest_class():
    events = [
        warning(0, {"210": "warning"}, event_id=A),
        warning(1, {"210": "advisory"}, event_id=B),
    ]
    assert classes(events) == {"210": "warning"}
    assert classes([*events, warning(2, {"210": "none"}, event_id=A)]) == {"210": "advisory"}


def test_a_warning_never_times_out():
    event = warning(0, {"210": "warning", "220": "forecast"}, valid_until=at(30))
    assert classes([event], "2030-01-01T00:00:00Z") == {"210": "warning"}


def test_an_unknown_kind_is_in_force_and_lifts_nothing_by_omission():
    first, odd = warning(0, {"210": "major-warning", "220": "advisory"}), warning(1, {"210": "99"})
    assert classes([first, odd]) == {"210": "unknown", "220": "advisory"}
    assert told([first], odd) == {"210": [("updated", "major-warning", "unknown")]}
    assert classes([first, odd, warning(2, {"210": "advisory"})]) == {"210": "advisory"}


def test_an_unknown_info_type_lifts_nothing_by_omission():
    events = [warning(0, {"220": "advisory"}), warning(1, {"210": "warning"}, info_type="？")]
    assert classes(events) == {"210": "warning", "220": "advisory"}


def test_a_coast_is_found_by_name_and_else_still_shown():
    xml = seismic.tsunami_warning({"210": "warning"}).replace(b"<Code>210</Code>", b"")
    assert classes([decode(xml)]) == {"210": "warning"}
    coast = project(VIEW, [decode(xml.replace("岩手県".encode(), b"?"))])["unidentified"]
    assert (coast.code, coast.class_) == (None, "warning")


def test_a_warning_with_no_event_id_ends_with_the_next_list():
    stray = warning(0, {"210": "warning"}, event_id="")
    assert classes([stray]) == {"210": "warning"}
    assert classes([stray, warning(1, {"210": "none"})]) == {}


def test_old_detail_is_forgotten_but_an_ended_warning_stays_ended():
    issue = warning(0, {"210": "warning"})
    events = [
        issue,
        information(1, {"210": "warning"}, observed={"210": 2}),
        warning(2, {"210": "forecast"}, valid_until=at(30)),
        decode(seismic.tsunami_warning({"800": "none"}, sent="2025-07-01T00:00:00Z", event_id=B)),
        issue,
    ]
    old = fold(VIEW, events)["japan"].series[0]
    assert old.warnings.items == old.information.items == old.observations.items == {}
    assert classes(events) == {}


def test_no_garbled_area_or_kind_lifts_or_lowers_a_coast():
    kept = {"210": "major-warning", "220": "warning", "250": "advisory", "300": "forecast"}
    first = warning(0, kept | {"310": "advisory"})
    xml = seismic.tsunami_warning(kept | {"310": "none"}, sent=at(1))
    tags = ["Tsunami", "Forecast", "Item", "Area", "Category", "Kind", "Code", "Name"]
    chance, checked = random.Random(0), 0
    for _ in range(500):
        event = decode(damaged := seismic.damage(xml, tags, chance))
        # A whole Item gone without trace, or a forecast's code turned into 00, is a valid telegram.
        if not event.problems and (len(event.coasts) < 5 or b"<Code>00<" in damaged):
            continue
        found = classes([first, event])
        assert all(found.get(code) in (class_, "unknown") for code, class_ in kept.items()), damaged
        checked += 1
    assert checked > 450
