import json
import re

import msgspec
import pytest

from jmacore import decode
from jmacore.tsunami.coasts import COASTS
from tests.support import corpus, seismic


def test_the_first_warning_of_2011_is_in_words():
    event = corpus.event("official/32-39_11_02*")
    iwate, miyagi = event.coasts[:2]
    assert (iwate.name, iwate.class_, event.emergency) == ("岩手県", "major-warning", True)
    assert (iwate.max_height.meters, iwate.max_height.size) == (None, "huge")
    assert (iwate.last_class, iwate.first_wave.status) == ("none", "presumed")
    assert miyagi.first_wave.arrival_time.isoformat() == "2011-03-11T15:00:00+09:00"
    magnitude = json.loads(msgspec.json.encode(event))["earthquakes"][0]["magnitude"]
    assert (magnitude["value"], magnitude["over_8"]) == (None, True)


def test_the_table_of_coasts_is_jmas():
    listed = {coast.code: coast.name for coast in corpus.event("official/32-39_11_13*").coasts}
    listed["772"] = listed["772"].replace("諸島", "群島")  # Renamed in JMA's table.
    assert listed == {code: coast.name for code, coast in COASTS.items()}


def test_two_event_ids_are_both_kept():
    event = corpus.event("official/38-39_02_04*")
    assert (event.event_ids, event.key) == (["20151114055157", "20151114061750"], "20151114055157")


@pytest.mark.parametrize(
    ("code", "class_"),
    [
        ("53", "major-warning"),
        ("73", "forecast"),
        ("50", "none"),
        ("00", "none"),
        ("99", "unknown"),
    ],
)
def test_the_code_gives_the_class(code, class_):
    (coast,) = decode(seismic.tsunami_warning({"210": code})).coasts
    assert (coast.class_, coast.emergency) == (class_, class_ == "major-warning")


def test_a_code_milder_than_its_name_is_not_believed():
    event = decode(seismic.tsunami_warning({"210": "warning"}).replace(b">51<", b">50<"))
    assert (event.coasts[0].class_, event.problems[0].code) == ("unknown", "unreadable")


@pytest.mark.parametrize(
    ("text", "bound"), [("１０ｍ超", "above"), ("１０ｍ以上", "at-least"), ("１０ｍ未満", "below")]
)
def test_a_bound_is_read_from_the_words(text, bound):
    xml = seismic.tsunami_warning({"210": "warning"}, heights={"210": 10})
    height = decode(xml.replace("10ｍ".encode(), text.encode())).coasts[0].max_height
    assert (height.meters, height.bound, height.text) == (10, bound, text)


def test_observed_heights_may_be_withheld_rising_or_incomplete():
    miyako, _, kamaishi = corpus.event("official/32-39_11_10*").observations[1].stations
    assert (miyako.max_height.meters, miyako.max_height.withheld) == (None, True)
    height = kamaishi.max_height
    assert (height.meters, height.rising, height.important) == (3.2, True, True)
    assert kamaishi.first_wave.motion == "rise"
    kushiro = corpus.event("official/38_01_01*").observations[0].stations[0].max_height
    assert (kushiro.withheld, kushiro.data_missing) == (True, True)


def without_first_height(xml):
    return decode(re.sub(rb"<MaxHeight>.*?</MaxHeight>", b"", xml, count=1, flags=re.S))


def test_a_lost_observed_height_is_unknown_and_the_rest_is_kept():
    event = without_first_height(corpus.path("official/32-39_11_10*").read_bytes())
    lost = event.observations[0].stations[0].max_height
    assert (lost.meters, lost.text) == (None, None)
    assert event.observations[1].stations[2].max_height.meters == 3.2
    assert event.problems == []


@pytest.mark.parametrize("class_", ["warning", "advisory"])
def test_a_gauge_that_has_seen_no_crest_has_no_height_and_no_problem(class_):
    event = without_first_height(seismic.tsunami_information({"210": class_}, observed={"210": 1}))
    assert event.observations[0].stations[0].max_height.meters is None
    assert event.problems == []


def test_offshore_gauges_give_estimates_for_coasts():
    event = corpus.event("official/61_11_03*")
    gauge = event.stations[1]
    assert (gauge.name, gauge.sensor, gauge.max_height.meters) == (
        "岩手釜石沖",
        "ＧＰＳ波浪計",
        4.1,
    )
    assert [(e.code, e.max_height.meters, e.max_height.withheld) for e in event.estimates] == [
        ("201", 5, False),
        ("210", 10, False),
        ("250", None, True),
    ]


def test_the_older_format_is_classed_by_code():
    coasts = corpus.event("official-older/32-39_05_10*").coasts
    assert {c.class_ for c in coasts if c.kind.name.startswith("大津波")} == {"major-warning"}
