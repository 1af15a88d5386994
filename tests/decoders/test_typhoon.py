"""What typhoon tracks, probabilities and bulletins mean."""

from datetime import datetime, timedelta
from xml.etree import ElementTree

import pytest

from tests.support import corpus, typhoons


def test_a_depression_has_a_tc_number_before_it_has_a_name():
    event = corpus.event("official/10_04_01_*")
    assert (event.key, event.typhoon.name, event.typhoon.number) == ("TC1725", None, None)
    assert (event.typhoon.milestone, event.typhoon.ended) == ("expected", False)
    now = event.analysis
    assert now.at == datetime.fromisoformat("2017-09-09T03:00:00+09:00")
    assert (now.class_, now.pressure.value) == ("tropical-depression", 1006)
    # +1235+14650, in preference to +12.6+146.8.
    assert (now.center.latitude, now.center.longitude) == pytest.approx((12.583333, 146.833333))
    assert (now.movement.bearing_deg, now.movement.speed_kmh) == (292.5, 30)
    assert (now.max_wind.meters_per_second, now.max_gust.knots) == (15, 45)
    assert (now.storm_area.exists, now.gale_area.exists) == (False, False)


def test_a_forecast_lies_in_its_probability_circle():
    first, second = corpus.event("official/10_04_01_*").forecasts
    assert (first.lead_hours, second.lead_hours, second.class_) == (12, 24, "tropical-storm")
    assert first.probability_circle.axes[0].radius_km == 110
    assert (first.center.latitude, first.center.longitude) == pytest.approx((14.333333, 144.833333))
    assert first.storm_area.label == "暴風警戒域"
    assert first.storm_area.circle.center == first.center


def test_wind_areas_have_the_radii_of_the_xml():
    path = corpus.path("official/10_04_03_*")
    event = corpus.decode_file(path)
    parts = ElementTree.parse(path).findall(".//{*}WarningAreaPart")
    expected = [
        [radius.text and float(radius.text) for radius in part.findall(".//{*}Radius[@unit='km']")]
        for part in parts
    ]
    fixes = [event.analysis, event.estimate, *event.forecasts]
    areas = [area for fix in fixes for area in (fix.storm_area, fix.gale_area) if area]
    assert [[axis.radius_km for axis in area.circle.axes] for area in areas] == expected
    assert [area.exists for area in areas] == [radii != [None] for radii in expected]


def test_an_hourly_telegram_has_an_estimate_and_no_forecast():
    event = corpus.event("official/10_04_07_*")
    assert event.estimate.at - event.analysis.at == timedelta(hours=1)
    assert event.forecasts == []


def test_the_retired_five_day_format_gives_only_a_track_for_the_last_days():
    last = corpus.event("official/10_01_01_*").forecasts[-1]
    assert (last.lead_hours, last.class_, last.max_wind) == (120, None, None)
    assert last.probability_circle.center is not None


@pytest.mark.parametrize(
    ("remark", "milestone", "ended"),
    [
        ("台風消滅（温帯低気圧化）", "extratropical", True),
        ("台風消滅（熱帯低気圧化）", "weakened", True),
        ("台風消滅（域外へ出る）", "left", True),
        ("台風発生の可能性が小さくなった", "not-forming", True),
        ("温帯低気圧化しつつある", "becoming-extratropical", False),
        ("新しい文言", "unknown", False),
    ],
)
def test_only_four_remarks_are_an_end(remark, milestone, ended):
    typhoon = typhoons.track(0, remark=remark).typhoon
    assert (typhoon.milestone, typhoon.milestone_text, typhoon.ended) == (milestone, remark, ended)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("台風（STS）", "severe-tropical-storm"),
        ("ハリケーン(Hurricane)", "hurricane"),
        ("発達した熱帯低気圧(Tropical Storm)", "tropical-storm"),
        ("渦", "unknown"),
    ],
)
def test_classes(text, expected):
    fix = typhoons.track(0, grade=text).analysis
    assert (fix.class_, fix.class_text) == (expected, text)


def test_a_wind_of_zero_is_no_calm():
    wind = typhoons.track(0, knots=0).analysis.max_wind
    assert (wind.knots, wind.below_gale) == (None, True)


def test_an_unreadable_radius_is_not_the_absence_of_a_storm_area():
    event = typhoons.track(0, radius="？")
    assert event.analysis.storm_area.exists is None
    assert [problem.code for problem in event.problems] == ["unreadable"]


@pytest.mark.parametrize("code", ["VPTW60", "VPTA50", "VPTI50"])
def test_an_empty_cancel_has_no_problems(code):
    event = typhoons.cancel(0, code)
    assert (event.problems, event.key) == ([], "TC2406")


def test_probabilities_are_gathered_by_district():
    path = corpus.path("official/76_01_01_*")
    event = corpus.decode_file(path)
    assert (event.typhoon.name, event.typhoon.number) == ("DAMREY", "2001")
    expected = {}
    for item in ElementTree.parse(path).iterfind(".//{*}Item"):
        for value in item.iterfind(".//{*}FiftyKtWindProbability"):
            expected.setdefault(item.findtext("{*}Area/{*}Code"), []).append(int(value.text))
    assert expected == {
        each.area.code: [timed.value for timed in (*each.cumulative, *each.three_hourly)]
        for each in event.areas
    }
    first = event.areas[0]
    assert (first.area.name, first.prefecture.code) == ("宗谷北部", "011000")
    assert [(t.period.end - event.analyzed_at).days for t in first.cumulative] == [1, 2, 3, 4, 5]
    assert first.three_hourly[39].period.end == event.analyzed_at + timedelta(hours=120)


def test_an_impossible_probability_is_unknown():
    event = typhoons.probabilities(0, {"130011": 140, "130012": 35})
    assert [each.cumulative[0].value for each in event.areas] == [None, 35]
    assert [problem.code for problem in event.problems] == ["unreadable"]


def test_a_bulletin_is_prose_about_one_cyclone():
    event = corpus.event("official/07_04_04_*")
    assert (event.type, event.key) == ("typhoon.bulletin", "TC2002")
    assert "１００４ヘクトパスカル" in event.text
