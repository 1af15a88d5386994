"""The chart of classes by period, and the table of likelihoods."""

import pytest

from tests.render.pages import columns, line_with, page, text, words
from tests.support import corpus, telegrams
from tests.support.warnings import grade_series, likelihood_series, warning_event

CHUO = "1310200"
EVENING = "2024-07-01T18:00:00+09:00"


def chart(event, name):
    (section,) = page(event, "timeline").xpath("//section[.//h2 = $name]", name=name)
    return section


def hours(section):
    return [words(th) for th in section.xpath(".//thead/tr[2]/th")]


def rows(section, topic, label):
    """Each such row as its words and tones, with a cell repeated for every column it spans."""
    path = ".//tbody[tr/th[@scope='rowgroup'] = $topic]/tr[th[@scope='row'] = $label]"
    return [
        [
            (words(td), td.get("class").removesuffix("day").strip())
            for td in row.xpath("td[not(@class = 'remarks')]")
            for _ in range(int(td.get("colspan", 1)))
        ]
        for row in section.xpath(path, topic=topic, label=label)
    ]


def values(section, topic, label):
    return [[said for said, _ in row] for row in rows(section, topic, label)]


def forecast(grades, start=EVENING):
    return telegrams.event("VPWP50", grade_series([CHUO], "土砂災害危険度", grades, start))


def test_each_class_has_its_color_and_its_words():
    section = chart(forecast(["11", "21", "31", "41", "51", "00", "77"]), "中央区")
    assert hours(section) == ["18-21", "21-24", "0-3", "3-6", "6-9", "9-12", "12-15"]
    assert rows(section, "土砂災害", "危険度") == [
        [
            ("－", "quiet"),
            ("注意報級レベル2", "advisory"),
            ("警報級レベル3", "warning"),
            ("危険警報級レベル4", "danger"),
            ("特別警報級レベル5", "emergency"),
            ("", "blank"),
            ("不明", "unknown"),
        ]
    ]
    days = section.xpath(".//th[@scope='colgroup']")
    assert [(words(th), th.get("colspan")) for th in days] == [
        ("7月1日(月)", "2"),
        ("7月2日(火)", "5"),
    ]


def test_hours_are_japans_whatever_the_offset():
    assert hours(chart(forecast(["21"], "2024-07-01T09:00:00Z"), "中央区")) == ["18-21"]


def test_in_a_terminal_each_class_stands_under_its_hours():
    shown = text(forecast(["11", "21", "31", "41"]), "timeline")
    heading, row = line_with(shown, "18-21"), line_with(shown, "危険度")
    for period, word in (("21-24", "注意"), ("0-3", "警報"), ("3-6", "危険")):
        assert abs(columns(heading)[heading.index(period)] - columns(row)[row.rindex(word)]) <= 1
    assert columns(row) == columns(row, wide_symbols=True)


def test_a_value_with_no_period_is_kept_as_a_remark():
    body = grade_series([CHUO], "風危険度", ["20", "30"], EVENING).replace('refID="2"', 'refID="9"')
    assert line_with(text(telegrams.event("VPWP50", body), "timeline"), "危険度").endswith("警報級")


def test_a_warning_with_no_series_is_still_shown():
    event = warning_event("VPWW54", {CHUO: ["03:継続:浸水害"]})
    assert "［中央区］\n  大雨警報（浸水害）（継続）" in text(event, "timeline")


def test_five_day_likelihoods():
    start = "2024-07-03T00:00:00+09:00"
    body = likelihood_series("130010", "雨", ["高", "", "中", "なし"], start)
    section = chart(telegrams.event("VPFW60", body), "区域130010")
    assert rows(section, "雨", "警報級の可能性") == [
        [("高", "high"), ("－", "quiet"), ("中", "medium"), ("なし", "quiet")]
    ]


def test_jmas_vpww54():
    section = chart(corpus.event("official/15_12_02_*VPWW54.xml"), "小笠原村")
    assert values(section, "大雨", "浸水害") == [["特別警報級"] * 4 + ["注意報級"] + ["－"] * 4]
    assert values(section, "大雨", "1時間最大雨量 (mm)") == [["80"] * 4 + ["50"] + [""] * 4]
    assert values(section, "暴風", "風向")[0][:4] == ["南東", "南西", "南西", "西"]
    assert rows(section, "暴風", "最大風速 (m/s)")[0][3:5] == [
        ("30", "emergency"),
        ("20", "advisory"),
    ]
    assert values(section, "波浪", "波高 (m)")[0][:2] == ["8.0", "10.0"]
    assert values(section, "高潮", "最高潮位 (m)")[0][:3] == ["1.0", "1.5", "2.0"]
    assert "ピークは１２日１８時頃" in words(section)
    assert "以後も注意報級、うねり" in words(section)


def test_overlapping_periods_get_a_row_each():
    section = chart(corpus.event("official/81_01_01_*"), "稚内市")
    assert values(section, "大雨", "24時間最大雨量 (mm)") == [
        ["80"] * 8 + [""] * 7,
        [""] * 6 + ["80"] * 8 + [""],
    ]


@pytest.mark.parametrize(
    ("topic", "label", "expected"),
    [
        ("雨", "警報級の可能性", ["高", "中", "中", "－", "－"]),
        ("雨", "1時間最大雨量 東讃 (mm)", ["50", "", "", "", ""]),
        ("雨", "24時間最大雨量 (mm)", ["", "", *["150～200"] * 3]),
    ],
)
def test_jmas_vpfd60_has_two_series_on_one_axis(topic, label, expected):
    section = chart(corpus.event("official/68_01_01_*"), "香川県")
    assert hours(section) == ["12-18", "18-24", "0-6", "6-12", "12-24"]
    assert values(section, topic, label) == [expected]
