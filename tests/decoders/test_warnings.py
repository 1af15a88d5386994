import csv
from datetime import datetime

import pytest

import jmacore
from jmacore.weather.warning_kinds import KINDS_BY_CODE, KINDS_BY_NAME
from tests.support import corpus
from tests.support.hazard_telegrams import information, named
from tests.support.telegrams import event
from tests.support.warnings import kind, summary_event, warning_event, warning_telegram

CHIYODA = "1310100"


def jst(text):
    return datetime.fromisoformat(text + "+09:00")


def only_warning(code, text, **envelope):
    (warning,) = warning_event(code, {CHIYODA: [text]}, **envelope).municipalities[0].warnings
    return warning


def test_the_kinds_are_those_of_jmas_code_table():
    corpus.require()
    with (corpus.ROOT / "spec/code-tables/WeatherWarning.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.reader(file) if row[1] not in ("", "解除")]
    assert {row[0].zfill(2) for row in rows} == KINDS_BY_CODE.keys()
    for code, names, _ in rows:
        for name in names.split("　又は"):
            assert KINDS_BY_NAME[name].code == code.zfill(2)


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("VPWW55", "43", ("rain", "danger", 4, False)),
        ("VPWW56", "39", ("landslide", "emergency", 5, True)),
        ("VPWW58", "13", ("snowstorm", "advisory", None, False)),
        ("VPWW54", "03", ("rain", "warning", None, False)),
        ("VPWW55", "45", ("unknown", "unknown", None, False)),
    ],
)
def test_a_kinds_meaning(code, text, expected):
    warning = only_warning(code, text)
    assert (warning.phenomenon, warning.class_, warning.level, warning.emergency) == expected


@pytest.mark.parametrize(
    ("text", "status", "in_force"),
    [("危険警報から警報", "lowered", True), ("解除", "lifted", False), ("保留", "unknown", True)],
)
def test_a_status(text, status, in_force):
    warning = only_warning("VPWW55", f"03:{text}")
    assert (warning.status, warning.status_text, warning.in_force) == (status, text, in_force)


def test_vpww50_names_its_emergencies_in_the_headline():
    areas = {CHIYODA: ["02", "03", "04", "05", "16"]}
    decoded = warning_event("VPWW50", areas, headline="【特別警報（大雨、暴風、波浪）】警戒")
    assert [w.code for w in decoded.municipalities[0].warnings if w.emergency] == ["03", "05"]
    assert not only_warning("VPWW53", "03", headline="【特別警報（大雨）】警戒").emergency


def test_a_code_that_its_name_contradicts_is_read_as_the_graver():
    xml = warning_telegram("VPWW53", {CHIYODA: ["33"]}).replace(b"<Code>33<", b"<Code>10<")
    decoded = jmacore.decode(xml)
    (area,) = decoded.municipalities
    assert (area.warnings[0].class_, area.complete) == ("emergency", False)
    assert decoded.problems[-1].path == "Body/Warning[4]/Item/Kind/Code"


def test_times_in_words_cross_the_end_of_a_month():
    outlook = (
        "<Property><Type>浸水</Type><WarningPeriod>"
        "<StartTime><Date>３０日</Date><Term>夜遅く</Term></StartTime>"
        "<EndTime><Date>１日</Date><Term>昼前</Term></EndTime>"
        "<OverTime>にかけて　以後も続く</OverTime></WarningPeriod>"
        "<PeakTime><Date>３０日</Date><Term>２４時頃</Term></PeakTime></Property>"
    )
    found = only_warning("VPWW53", kind("10", extra=outlook), sent="2024-06-30T09:00:00Z").outlook
    (period,) = found.periods
    assert (period.class_, period.topic) == ("warning", "浸水")
    assert (period.start.start, period.end.end) == (
        jst("2024-06-30T21:00"),
        jst("2024-07-01T12:00"),
    )
    assert found.peaks[0].time.start == jst("2024-07-01T00:00")


def test_an_overflow_on_a_surge_section():
    decoded = warning_event(
        "VPWW57",
        {"1310200": ["38"]},
        extra="""<Warning type="気象警報・注意報（高潮予報区間）"><Item>
        <Kind><Name>レベル５高潮特別警報</Name><Code>38</Code><Status>発表</Status>
          <Condition>氾濫発生</Condition>
          <Property><Type>観測</Type><EventPart><Base><Local><AreaName>桟橋</AreaName>
            <Event type="高潮"><EventName>越流</EventName>
              <Time>2024-07-01T11:45:00+09:00</Time></Event>
          </Local></Base></EventPart></Property></Kind>
        <Area><Name>北浜</Name><Code>131999</Code><SubCityList>中央区 港区</SubCityList></Area>
        </Item></Warning>""",
    )
    (section,) = decoded.surge_sections
    (incident,) = section.area.warnings[0].outlook.incidents
    assert (incident.name, incident.locality) == ("越流", "桟橋")
    assert incident.at == jst("2024-07-01T11:45")
    assert section.municipality_names == ["中央区", "港区"]
    assert decoded.problems == []


def test_a_summary_dates_each_kind():
    decoded = summary_event({CHIYODA: ["09"]}, national=False, issued="2024-07-01T08:15:00+09:00")
    assert decoded.municipalities[0].warnings[0].issued_at == jst("2024-07-01T08:15")
    assert (decoded.type, decoded.key, decoded.problems) == ("weather.warning-summary", None, [])
    assert "flood" not in decoded.phenomena


def test_an_empty_addition_changes_no_warning():
    xml = corpus.path("official/15_12_01*VPWW54*").read_bytes()
    intact = jmacore.decode(xml)
    changed = jmacore.decode(xml.replace(b"</Kind>", b"<Addition/></Kind>"))
    assert changed.municipalities == intact.municipalities
    assert any(area.in_force for area in changed.municipalities)


def test_a_landslide_warning_tells_when_level_4_may_be_reached():
    decoded = corpus.event("official/15_16_01*")
    assert (decoded.key, decoded.phenomena) == ("011000", ["landslide"])
    periods = {
        (criterion.text, criterion.grade.level, criterion.period.start, criterion.period.end)
        for area in decoded.municipalities
        for warning in area.in_force
        for criterion in warning.outlook.criteria
    }
    said = "２３日１時から５時まで、警戒レベル４相当"
    assert (said, 4, jst("2020-06-23T01:00"), jst("2020-06-23T05:00")) in periods


def test_vpww54s_series_has_a_course_for_each_shore():
    timeline = corpus.event("official/15_11_01*").timelines[0]
    surge = next(row for row in timeline.rows if row.warning.code == "08")
    assert timeline.area.name == "下関市"
    assert [each.locality for each in surge.outlook.hazards] == ["日本海側", "関門海峡", "周防灘"]
    course = surge.outlook.hazards[0]
    assert [each.period.start.day for each in course.grades] == [22, 23, 24]
    assert (course.peak.term, course.peak.start) == ("満潮時頃", None)
    assert course.additions == ["副振動", "潮位変動大"]


def test_an_emergency_notice_begins_and_ends():
    begun, ended = corpus.event("official/62_01_02*"), corpus.event("official/62_01_05*")
    assert (begun.key, begun.emergency) == ("290000", True)
    assert {w.code for area in begun.municipalities for w in area.warnings} == {"33"}
    assert (ended.emergency, ended.municipalities) == (False, [])
    assert [(area.name, area.warnings) for area in ended.forecast_areas] == [("奈良県", [])]


def test_vpfd61_tells_rain_from_landslide():
    decoded = corpus.event("official/90_01_01*")
    (area,) = decoded.areas
    assert decoded.key == "370000"
    assert [each.phenomenon for each in area.likelihoods[:2]] == ["rain", "landslide"]
    assert area.likelihoods[0].periods[0].period.start == jst("2024-09-21T06:00")


def test_a_fault_in_a_kind_that_recurs_is_reported_each_time():
    odd = kind("03", extra="<Unforeseen>新</Unforeseen>")
    decoded = warning_event("VPWW55", {CHIYODA: [odd, "99"], "1310200": [odd, "99"]})
    assert {problem.path for problem in decoded.problems} >= {
        f"Body/Warning[4]/Item[{number}]/{below}"
        for number in (1, 2)
        for below in ("Kind[1]/Unforeseen", "Kind[2]/Code")
    }


def test_a_timeline_gives_each_hazards_class_and_its_quantities_by_period_and_locality():
    (file,) = corpus.paths("official/81_01_04_*_VPWP50.xml")
    soya = corpus.decode_file(file)
    rain_grades, rain, _, wind_grades, wind = (row.outlook for row in soya.timelines[0].rows[:5])

    assert (soya.type, soya.key) == ("weather.warning-timeline", "011000")
    (course,) = rain_grades.hazards
    assert course.phenomenon == "rain"
    assert [timed.value.class_ for timed in course.grades] == ["none"] * 8
    last = course.grades[-1].period
    assert (last.start, last.end) == (jst("2023-06-23T21:00"), jst("2023-06-24T00:00"))
    assert [(each.value.value, each.value.unit) for each in rain.precipitation] == [(10, "mm")] * 8
    assert [each.locality for each in wind_grades.hazards] == ["陸上", "宗谷海峡"]
    strait = [each.value.value for each in wind.wind_speed if each.locality == "宗谷海峡"]
    assert strait == [15] * 8


@pytest.mark.parametrize(
    ("headline", "emergency", "lowered_to"),
    [
        ("【警報に切り替え】富山県の特別警報を警報に切り替えました。", False, "warning"),
        ("【注意報に切り替え】富山県の特別警報を注意報に切り替えました。", False, "advisory"),
        ("【特別警報解除】富山県の特別警報を解除しました。", False, None),
        ("", False, "unknown"),
        ("【特別警報（大雨）】富山県に特別警報を発表しました。", True, None),
    ],
)
def test_code_00_of_an_emergency_notice_is_told_apart_by_its_text(headline, emergency, lowered_to):
    listed = information(
        "気象特別警報報知（府県予報区等）", named("Kind", "解除", "00"), {"160000": "富山県"}
    )
    notice = event("VPNO50", headline=headline, information=listed)
    assert (notice.emergency, notice.lowered_to) == (emergency, lowered_to)
    assert [area.name for area in notice.forecast_areas] == ["富山県"]
    assert [problem.code for problem in notice.problems] == ["contradiction"] * emergency
