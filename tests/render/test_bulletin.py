"""The kana-kanji bulletin, against JMA's own."""

import pytest

from tests.render.pages import ESCAPE, text
from tests.support import corpus
from tests.support.warnings import warning_event

EXACT = [
    *(f"15_08_0{n}_*VPWW53" for n in range(1, 6)),
    "15_10_03_*VPWW53",
    *(f"62_{n}_*VPNO50" for n in ("01_02", "01_05", "02_01")),
]
HEADED = [f"15_09_0{n}_*{code}" for n in (1, 2, 3) for code in ("VPWW50", "VPWW53")]
WITH_ABSENT_MUNICIPALITIES = [f"62_01_0{n}_*VPNO50" for n in (1, 3, 4)]
CHIYODA, CHUO = "1310100", "1310200"


def ours_and_jmas(pattern):
    file = corpus.path(f"official/{pattern}.xml")
    key = file.with_name(file.stem + "_kana.txt").read_text("cp932")
    return text(corpus.decode_file(file)), key


@pytest.mark.parametrize("pattern", EXACT)
def test_equals_jmas_bulletin(pattern):
    ours, key = ours_and_jmas(pattern)
    assert ours == key


@pytest.mark.parametrize("pattern", HEADED)
def test_equals_jmas_bulletin_below_its_routing_header(pattern):
    ours, key = ours_and_jmas(pattern)
    header, key = key.split("\n", 1)
    assert header in ("ｹｲﾎｳ11 ﾜｶﾔﾏ", "ｹｲﾎｳ13 ﾜｶﾔﾏ")
    if pattern.startswith("15_09_03"):
        # JMA's one line of 35 characters.
        key = key.replace("警戒してくださ\nい。", "警戒してくだ\nさい。")
    assert ours == key


@pytest.mark.parametrize("pattern", WITH_ABSENT_MUNICIPALITIES)
def test_equals_jmas_notice_for_the_municipalities_that_the_xml_has(pattern):
    ours, key = ours_and_jmas(pattern)
    lines = key.removesuffix("=").split("\n")
    assert ours == "\n".join(line for line in lines if not line.endswith("［特別警報］なし")) + "="


def test_a_small_telegram_in_full():
    areas = {CHIYODA: ["15", "14:継続", "03:発表:浸水害", "04:解除"], CHUO: []}
    event = warning_event("VPWW53", areas, headline="浸水に警戒。", sent="2024-07-01T00:05:30Z")
    assert text(event).split("\n") == [
        "令和　６年　７月　１日０９時０５分　気象庁本庁発表",
        "（（浸水に警戒。））",
        "",
        "千代田区　［警報］大雨（浸水害）　［注意報］雷，強風",
        "中央区　［警報］なし　［注意報］なし=",
    ]


@pytest.mark.parametrize(
    ("sent", "date"),
    [
        ("2019-04-30T14:59:00Z", "平成３１年　４月３０日２３時５９分"),
        ("2019-04-30T15:00:00Z", "令和　元年　５月　１日００時００分"),
        ("2028-12-31T03:00:00Z", "令和１０年１２月３１日１２時００分"),
    ],
)
def test_eras_turn_at_midnight_in_japan(sent, date):
    assert text(warning_event("VPWW53", {CHUO: []}, sent=sent, reported=sent)).startswith(date)


def test_an_r06_bulletin_names_its_phenomenon_and_has_a_column_for_danger():
    lines = text(warning_event("VPWW55", {CHIYODA: ["43"], CHUO: ["10"]})).split("\n")
    assert lines[0] == "気象警報・注意報（Ｒ０６）（大雨）"
    assert "".join(lines[3:]) == (
        "千代田区　［危険警報］レベル４大雨　［警報］なし　［注意報］なし"
        "中央区　［危険警報］なし　［警報］なし　［注意報］レベル２大雨="
    )


def test_the_telegram_of_advisories_does_not_say_that_there_is_no_warning():
    assert text(warning_event("VPWW61", {CHUO: ["14"]})).endswith("\n中央区　［注意報］雷=")


def test_what_cannot_be_read_is_never_shown_as_nothing():
    shown = text(warning_event("VPWW53", {CHIYODA: ["99"], CHUO: ["03:謎"]})).replace("\n", "")
    assert "千代田区　［不明］新しい警報　［警報］不明　［注意報］不明" in shown
    assert "中央区　［不明］不明　［警報］大雨　［注意報］不明" in shown
    assert "なし" not in shown


def test_a_notice_is_kept():
    event = warning_event("VPWW54", {CHUO: ["03"]}, extra="<Notice>危険警報を発表中</Notice>")
    assert "\nお知らせ　危険警報を発表中\n" in text(event)


def test_color_changes_no_character():
    event = warning_event("VPWW53", {CHIYODA: ["33:発表:土砂災害、浸水害", "04", "14"]})
    colored = text(event, color=True)
    assert colored != text(event) == ESCAPE.sub("", colored)
