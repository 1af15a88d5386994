"""The table of municipalities by warning."""

import re

import pytest

from tests.render.pages import ESCAPE, columns, line_with, page, text, words
from tests.support import corpus
from tests.support.warnings import kind, summary_event, warning_event

CHIYODA, CHUO, HACHIOJI = "1310100", "1310200", "1320100"


def cells(event, place):
    """What a row of the page has, by class and kind."""
    (table,) = page(event, "table").xpath("//table")
    classes = table.xpath(".//th[@scope='colgroup'][contains(@class, 'roomy')]")
    heads = [words(th) for th in classes for _ in range(int(th.get("colspan")))]
    kinds = [words(th) for th in table.xpath("thead/tr[3]/th")]
    (row,) = table.xpath("tbody/tr[th[@scope='row'][contains(., $name)]]", name=place)
    found = zip(heads, kinds, map(words, row.xpath("td")), strict=True)
    return {(head, name): symbol for head, name, symbol in found if symbol}


@pytest.mark.parametrize(
    ("warning", "column", "symbol"),
    [
        ("05:発表", ("警報", "暴風"), "●"),
        ("05:継続", ("警報", "暴風"), "○"),
        ("05:解除", ("警報", "暴風"), "解"),
        ("15:警報から注意報", ("注意報", "強風"), "▼"),
        ("35:発表", ("警報", "暴風"), "■"),
        ("35:継続", ("警報", "暴風"), "□"),
        ("35:解除", ("警報", "暴風"), "解"),
        ("05:特別警報から警報", ("警報", "暴風"), "◇"),
        ("15:特別警報から注意報", ("注意報", "強風"), "▽"),
        ("33:継続:土砂災害、浸水害", ("警報", "大雨"), "□（土砂災害、浸水害）"),
        ("05:謎", ("警報", "暴風"), "?"),
        ("99", ("不明", "新しい警報"), "●"),
    ],
)
def test_symbols(warning, column, symbol):
    assert cells(warning_event("VPWW53", {CHUO: [warning]}), "中央区") == {column: symbol}


def test_a_likely_upgrade_has_an_arrow():
    notice = "<WarningNotice><Note>大雨警報に切り替える可能性が高い</Note></WarningNotice>"
    event = warning_event("VPWW53", {CHUO: [kind("10", extra=notice)]})
    assert cells(event, "中央区") == {("注意報", "大雨"): "●↑"}


def test_a_lift_does_not_hide_what_is_in_force_in_its_column():
    event = warning_event("VPWW53", {CHUO: ["05", "35:解除"]})
    assert cells(event, "中央区") == {("警報", "暴風"): "●"}


def test_danger_has_columns_of_its_own():
    event = warning_event("VPWW55", {CHIYODA: ["43"], CHUO: ["03:危険警報から警報"]})
    assert cells(event, "千代田区") == {("危険警報", "大雨"): "●"}
    assert cells(event, "中央区") == {("警報", "大雨"): "▼"}


def test_the_columns_are_those_of_jmas_table():
    kinds = page(warning_event("VPWW53", {CHUO: []}), "table").xpath("//thead/tr[3]/th")
    assert " ".join(map(words, kinds)) == (
        "大雨 洪水 暴風 暴風雪 大雪 波浪 高潮 "
        "大雨 洪水 強風 風雪 大雪 波浪 高潮 雷 融雪 濃霧 乾燥 なだれ 低温 霜 着氷 着雪"
    )


def test_municipalities_come_under_their_wider_areas_with_changes_starred():
    event = warning_event("VPWW53", {HACHIOJI: [], "1399900": ["14"], CHIYODA: ["03"]})
    assert [words(th) for th in page(event, "table").xpath("//tbody/tr/th")] == [
        *("*区域130010", "*区域130011", "*千代田区", "区域130015", "八王子市"),
        *("その他の市町村等", "*区域1399900"),
    ]


def test_the_national_summary_has_a_table():
    event = summary_event({CHUO: ["49"], "2920100": ["14"]}, national=False)
    assert cells(event, "中央区") == {("危険警報", "土砂災害"): "●"}


def test_jmas_sample():
    assert cells(corpus.event("official/15_08_01_*VPWW53.xml"), "奈良市").keys() == {
        ("警報", "大雨"),
        *(("注意報", name) for name in ("雷", "強風", "洪水")),
    }


BUSY = {CHIYODA: ["03", "05:継続", "14:解除", "20"], HACHIOJI: ["20:継続"]}


@pytest.mark.parametrize("wide_symbols", [False, True])
def test_symbols_stand_under_their_heading_at_either_width(wide_symbols):
    shown = text(warning_event("VPWW53", BUSY), "table", wide_symbols=wide_symbols)

    def at(line, part):
        return columns(line, wide_symbols=wide_symbols)[line.rindex(part)]

    fog = at(line_with(shown, "濃霧"), "濃霧")
    assert at(line_with(shown, "千代田区"), "●") == at(line_with(shown, "八王子市"), "○") == fog + 1


def test_with_escapes_each_cell_after_a_symbol_is_put_at_its_column():
    event = warning_event("VPWW53", BUSY)
    colored = text(event, "table", color=True)
    heading = line_with(text(event, "table"), "濃霧")
    starts = [columns(heading)[heading.index(name)] + 1 for name in ("暴風", "雷", "濃霧")]
    moves = re.findall(r"\x1b\[(\d+)G", line_with(colored, "千代田区"))
    assert list(map(int, moves[:3])) == starts
    plain = [line.rstrip() for line in ESCAPE.sub("", colored).split("\n")]
    assert plain == text(event, "table").split("\n")
