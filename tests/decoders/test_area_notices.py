"""Landslide alerts, tornado advisories and record rain."""

import pytest

from tests.support import corpus, telegrams
from tests.support.hazard_telegrams import landslide, read, record_rain, tornado


def test_only_issued_and_continued_municipalities_are_under_the_alert():
    statuses = {"1420600": "発表", "1438200": "継続", "1438300": "解除", "1410000": "なし"}
    event = read(landslide(statuses))
    assert [(m.status, m.in_force) for m in event.municipalities] == [
        ("issued", True),
        ("continued", True),
        ("lifted", False),
        ("none", False),
    ]
    assert (event.key, event.problems) == ("140000", [])


@pytest.mark.parametrize(
    ("intact", "garbled"), [(">3<", ">1<"), (">3<", ">7<"), (">継続<", ">解除<"), (">継続<", "><")]
)
def test_a_contradiction_is_in_force_and_reported(intact, garbled):
    event = read(landslide({"1420600": "継続"}).replace(intact.encode(), garbled.encode()))
    assert event.municipalities[0].in_force
    assert event.problems


def test_a_tornado_advisory_has_layers_and_sightings():
    event = read(tornado("130020", code="VPHW51", sighted=True))
    assert [m.name for m in event.municipalities if m.in_force] == ["大島町"]
    assert [area.code for area in event.sightings] == ["130020"]
    assert (event.key, event.problems) == ("130000", [])


def test_jmas_sightings_in_nagasaki():
    event = corpus.event("official/19_07_01*")
    assert [area.code for area in event.sightings] == ["420010", "420020"]


def test_record_rain_amounts_come_from_the_headline():
    headline = "１２時東京都で記録的短時間大雨\n練馬で１０４ミリ\n港区付近で１２０ミリ以上"
    rainfalls = read(record_rain(headline=headline)).rainfalls
    assert [(r.place, r.vicinity, r.millimeters, r.at_least) for r in rainfalls] == [
        ("練馬", False, 104, False),
        ("港区", True, 120, True),
    ]


def test_jmas_record_rain_in_hokkaido():
    event = corpus.event("official/18_03_01*")
    assert [(r.place, r.millimeters, r.approximate) for r in event.rainfalls] == [
        ("札幌市中央区", 100, True),
        ("小樽市", 90, True),
    ]
    assert [area.code for area in event.areas if area.in_force] == ["016010", "016030"]
    assert event.key == "016000"


@pytest.mark.parametrize(
    "code", ["VXWW50", "VPHW50", "VPOA50", "VPBS50", "VPFJ50", "VPFJ51", "VPCI50", "VXSU50"]
)
def test_an_empty_cancellation_has_no_problems(code):
    assert telegrams.event(code, info_type="取消").problems == []
