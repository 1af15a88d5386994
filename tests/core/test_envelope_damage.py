"""Damage to Control and Head is noticed, and a new type of telegram is no damage."""

import re

import pytest

import jmacore
from tests.support import corpus, headlined, seismic, telegrams


def retitled(xml, title):
    return re.sub(rb"<Title>[^<]*", b"<Title>" + title.encode(), xml, count=1)


def faults(event):
    return [(problem.code, problem.path) for problem in event.problems]


@pytest.mark.parametrize(("title", "code"), [("津波警？", "unknown-value"), ("", "missing")])
def test_a_warning_whose_title_is_lost_is_known_by_its_head(title, code):
    xml = headlined.tsunami_warning().replace(
        "予報a</InfoKind>".encode(), "予報</InfoKind>".encode()
    )
    event = jmacore.decode(retitled(xml, title))
    assert (event.type, event.telegram.code) == ("tsunami.warning", "VTSE41")
    assert faults(event) == [(code, "Control/Title")]


def test_each_of_jmas_telegrams_keeps_its_type_without_its_title_or_has_a_problem():
    one_of_each = {corpus.decode_file(f).telegram.code: f for f in corpus.paths("official/*")}
    kept = set()
    for code, file in one_of_each.items():
        event = jmacore.decode(retitled(file.read_bytes(), "a b"))
        assert "Control/Title" in [problem.path for problem in event.problems]
        assert event.type in (corpus.decode_file(file).type, "other.telegram")
        if event.telegram.code == code:
            kept.add(code)
    assert kept >= {f"VPWW{number}" for number in range(53, 62)}
    assert kept >= {"VTSE41", "VTSE51", "VTSE52", "VXSE43", "VXSE45", "VXSE53", "VFVO50", "VYSE50"}


def test_a_new_type_or_a_new_title_has_no_problem():
    new = telegrams.telegram("", title="新しい警報")
    sibling = new.replace("新しい警報</InfoKind>".encode(), "気象警報・注意報</InfoKind>".encode())
    for event in (jmacore.decode(new), jmacore.decode(sibling, code="VPWW62")):
        assert (event.type, event.problems) == ("other.telegram", [])
    event = jmacore.decode(retitled(headlined.tsunami_warning(), "津波警報等"), code="VTSE41")
    assert (event.type, event.problems) == ("tsunami.warning", [])


@pytest.mark.parametrize(
    ("envelope", "fault"),
    [
        ({"event_id": ""}, ("missing", "Head/EventID")),
        ({"event_id": "NaN"}, ("unreadable", "Head/EventID")),
        ({"info_type": "取消"}, ("contradiction", "Head/InfoType")),
        ({"reported": "2025-07-01T12:00:00+09:00"}, ("contradiction", "Control/DateTime")),
    ],
)
def test_a_fault_in_a_telegrams_series_or_time_is_a_problem(envelope, fault):
    assert faults(jmacore.decode(seismic.tsunami_warning({"210": "none"}, **envelope))) == [fault]


@pytest.mark.parametrize(
    ("left", "path"), [(b"", "Head/Headline"), (b"<Headline/>", "Head/Headline/Text")]
)
def test_a_lost_headline_is_a_problem(left, path):
    xml = re.sub(rb"<Headline>.*</Headline>", left, headlined.tsunami_warning())
    assert faults(jmacore.decode(xml)) == [("missing", path)]
