"""Summaries, in full and in a line."""

import pytest

from jma_render.summary_line import LONGEST, summarize
from tests.render.pages import columns, text
from tests.support import corpus, telegrams
from tests.support.warnings import summary_event, warning_event

CHIYODA, CHUO = "1310100", "1310200"


def tsunami(*coasts, **envelope):
    items = "".join(
        f"<Item><Area><Name>{name}</Name><Code>{200 + n}</Code></Area><Category>"
        f"<Kind><Name>{kind}</Name><Code>{code}</Code></Kind></Category><MaxHeight>"
        f'<jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="{height}">NaN'
        "</jmx_eb:TsunamiHeight></MaxHeight></Item>"
        for n, (name, kind, code, height) in enumerate(coasts)
    )
    return telegrams.event("VTSE41", f"<Tsunami><Forecast>{items}</Forecast></Tsunami>", **envelope)


COASTS = (("青森県", "津波警報", "51", "高い"), ("岩手県", "大津波警報", "52", "巨大"))


def test_a_tsunami_warning_goes_by_class_gravest_first():
    event = tsunami(*COASTS)
    assert "［大津波警報］\n  岩手県　高さ：巨大\n\n［津波警報］\n  青森県　高さ：高い" in text(
        event
    )
    assert summarize(event) == ("emergency", "大津波警報 岩手県")


def test_a_drill_has_no_severity_and_says_so_first():
    assert summarize(tsunami(*COASTS, status="訓練")) == (None, "【訓練】大津波警報 岩手県")


def test_a_cancellation_does_not_show_what_it_withdraws():
    event = tsunami(*COASTS, info_type="取消")
    assert "岩手県" not in text(event)
    severity, line = summarize(event)
    assert (severity, line[:4]) == (None, "【取消】")


def test_a_quake_goes_by_intensity_strongest_first():
    cities = "".join(
        f"<City><Name>{name}</Name><Code>04{n}0000</Code>{reading}</City>"
        for n, (name, reading) in enumerate(
            [
                ("甲市", "<MaxInt>5-</MaxInt>"),
                ("乙市", "<MaxInt>5+</MaxInt>"),
                ("丙町", "<Condition>震度５弱以上未入電</Condition>"),
            ]
        )
    )
    body = (
        "<Intensity><Observation><MaxInt>5+</MaxInt><Pref><Name>宮城県</Name><Code>04</Code>"
        f"<MaxInt>5+</MaxInt><Area><Name>宮城県北部</Name><Code>220</Code><MaxInt>5+</MaxInt>{cities}"
        "</Area></Pref></Observation></Intensity>"
    )
    event = telegrams.event("VXSE53", body)
    assert (
        "［震度5強］\n  宮城県：乙市\n\n［震度5弱］\n  宮城県：甲市\n\n"
        "［震度5弱以上と推定（未入電）］\n  宮城県：丙町"
    ) in text(event)
    assert summarize(event)[0] == "warning"


@pytest.mark.parametrize(
    ("code", "areas", "severity", "said"),
    [
        ("VPWW53", {CHIYODA: ["14"], CHUO: ["03"]}, "warning", "大雨警報、雷注意報"),
        ("VPWW55", {CHUO: ["43"]}, "danger", "レベル４大雨危険警報"),
        ("VPWW53", {CHUO: ["03:解除"]}, None, "大雨警報 解除"),
        ("VPWW53", {CHUO: ["03:謎"]}, "unknown", "大雨警報"),
        ("VPWW53", {CHUO: ["33", "99"]}, "emergency", "大雨特別警報、新しい警報"),
        ("VPWW55", {CHUO: []}, None, "（大雨） 発表なし"),
    ],
)
def test_a_line_for_weather_warnings(code, areas, severity, said):
    found, line = summarize(warning_event(code, areas))
    assert found == severity
    assert line.endswith(said)


def test_the_national_summary_goes_by_kind_and_prefecture():
    shown = text(summary_event({CHUO: ["49"], "2920100": ["14"]}, national=False))
    assert "［レベル４土砂災害危険警報］\n  東京都：中央区\n\n［雷注意報］\n  奈良県：" in shown


def test_a_long_headline_is_cut_to_one_line():
    _, line = summarize(telegrams.event("VPFJ50", headline="大雨に\n警戒。" * 40))
    assert "\n" not in line
    assert line.endswith("...")
    assert columns(line)[-1] < LONGEST


@pytest.mark.parametrize(
    ("pattern", "severity", "parts"),
    [
        ("official/32-39_11_06_*", "emergency", ["宮城県　高さ：巨大　到達予想：11日 15:00"]),
        ("official/36_01_23_*VXSE44*", "emergency", ["第23報", "最大震度6弱", "豊後水道"]),
        ("official/45_01_01_*", "warning", ["［レベル３（入山規制）］\n  浅間山　引上げ"]),
        ("official/66_01_01_*", None, ["噴火が発生したと仮定した場合"]),
        ("official/10_05_03_*", None, ["【訂正】", "マリアナ諸島", "1002hPa"]),
        ("official/13_03_01_*", "warning", ["［海上強風警報］\n  東海海域東部"]),
        ("official/17_03_08_*", "danger", ["井原市"]),
        ("official/24_05_01_*", None, ["［東京地方］\n  今日：くもり 時々 雪"]),
        ("official/62_01_05_*", None, ["特別警報を解除しました"]),
        ("real/vxko_flood_lv2*", "advisory", ["［レベル２氾濫注意報］\n  鮭川"]),
        ("real/vxko_flood_cancellation*", None, ["解除"]),
        ("real/季節観測-2*", None, ["初冠雪", "平年より9日早い"]),
    ],
)
def test_jmas_samples(pattern, severity, parts):
    event = corpus.event(pattern)
    assert summarize(event)[0] == severity
    assert [part for part in parts if part not in text(event)] == []
