"""The five-day chart of technical information No. 417, from two telegrams."""

import lxml.html
import pytest
from click.testing import CliRunner

import jmacore
from jma_cli.commands.render import render as command
from jma_render.forms import FormError, render_five_days
from tests.render.pages import words
from tests.render.test_timeline import values
from tests.support import corpus, telegrams
from tests.support.warnings import likelihood_series

RANKS = "警報級の可能性"


def xml(code, area, day, ranks, **envelope):
    body = likelihood_series(area, "雨", ranks, f"2024-07-{day:02}T00:00:00+09:00")
    return telegrams.telegram(code, body, **envelope)


def near(ranks=("高", "中"), code="VPFD60", **envelope):
    return jmacore.decode(xml(code, "300010", 1, ranks, **envelope), code=code)


def far(day=3, area="300000", ranks=("", "", "中", ""), **envelope):
    return jmacore.decode(xml("VPFW60", area, day, ranks, **envelope), code="VPFW60")


def charts(*events):
    page = lxml.html.fromstring(render_five_days(events, html=True).text)
    return {words(each.find(".//h2")): each for each in page.xpath("//section")}


@pytest.mark.parametrize("order", [1, -1])
def test_a_subdivision_takes_the_later_days_of_its_prefecture(order):
    ((name, chart),) = charts(*[near(), far()][::order]).items()
    assert name == "区域300010"
    assert values(chart, "雨", RANKS) == [["高", "中", "－", "－", "中", "－"]]
    assert "7月3日(水)以降は、区域300000の警報級の可能性を表示。" in words(chart)


def test_the_nearer_forecast_wins_a_day_that_both_have():
    (chart,) = charts(near(["", "", "高"], "VPFD61"), far(ranks=["中", "中"])).values()
    assert values(chart, "雨", RANKS) == [["－", "－", "高", "中"]]


def test_the_newest_of_each_half_is_taken():
    newer = near(["", "高"], sent="2024-07-01T08:00:00Z")
    (chart,) = charts(newer, near(), far()).values()
    assert values(chart, "雨", RANKS)[0][:2] == ["－", "高"]


def test_a_drill_is_marked():
    shown = render_five_days([near(status="訓練"), far(status="訓練")]).text
    assert "これは訓練です" in shown.split("\n")[0]


@pytest.mark.parametrize(
    ("events", "reason"),
    [
        ([near()], "VPFW60"),
        ([far()], "VPFD60"),
        ([near(), far(), telegrams.event("VXSE53")], "VXSE53"),
        ([near(), far(area="130000")], "same area"),
        ([near(), far(day=20)], "follow"),
        ([near(), far(status="訓練")], "drill"),
        ([near(), far(info_type="取消")], "cancel"),
    ],
)
def test_telegrams_that_make_no_chart_are_refused(events, reason):
    with pytest.raises(FormError, match=reason):
        render_five_days(events)


def test_one_command(tmp_path):
    files = {"VPFD60": ("300010", 1, ["高", "中"]), "VPFW60": ("300000", 3, ["", "中"])}
    for code, content in files.items():
        (tmp_path / f"{code}.xml").write_bytes(xml(code, *content))
    arguments = [*map(str, tmp_path.iterdir()), "--as", "five-days", "--no-html"]
    result = CliRunner().invoke(command, arguments)
    assert result.exit_code == 0, result.output
    (row,) = (line for line in result.output.split("\n") if line.startswith("  雨"))
    assert row.split()[2:] == ["高", "中", "-", "中"]


def test_jmas_two_samples_with_their_dates_aligned():
    later = corpus.path("official/69_01_01_*").read_text("utf-8")
    for day in range(19, 13, -1):
        later = later.replace(f"2024-10-{day}", f"2014-10-{day + 6}")
    chart = charts(corpus.event("official/68_01_01_*"), jmacore.decode(later.encode()))["香川県"]
    (ranks,) = values(chart, "雨", RANKS)
    assert (ranks[:5], len(ranks)) == (["高", "中", "中", "－", "－"], 9)
    assert values(chart, "雨", "1時間最大雨量 東讃 (mm)")[0][0] == "50"
