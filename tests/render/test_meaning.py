"""A text says what its telegram means: no status as a verdict, and no danger or bound left out."""

import json

import pytest

import jmacore
from jma_render.summary_line import summarize
from tests.render.pages import text
from tests.support import corpus, forecasts, marine, seismic, telegrams, typhoons, volcanoes
from tests.support import hazard_telegrams as hazards
from tests.support.warnings import grade_series, kind, warning_event

CHUO = "1310200"
NOON = "2024-07-01T12:00:00+09:00"


def flat(event, form="text"):
    """With no spaces, so that where a line breaks does not matter."""
    return "".join(text(event, form).split())


def edited(xml, *changes, code=None):
    xml = xml.decode()
    for old, new in changes:
        assert old in xml
        xml = xml.replace(old, new)
    return jmacore.decode(xml.encode(), code=code)


def offshore(revise):
    station = (
        "<Station><Name>釜石沖</Name><Code>21090</Code><Sensor>ＧＰＳ波浪計</Sensor>"
        f"<FirstHeight><ArrivalTime>{NOON}</ArrivalTime></FirstHeight>"
        f"<MaxHeight><Condition>観測中</Condition>{revise}</MaxHeight></Station>"
    )
    item = f"<Item><Area><Name/><Code/></Area>{station}</Item>"
    return telegrams.event("VTSE52", f"<Tsunami><Observation>{item}</Observation></Tsunami>")


@pytest.mark.parametrize(
    ("revise", "marked"),
    [("<Revise>更新</Revise>", True), ("<Revise>追加</Revise>", False), ("", False)],
)
def test_an_offshore_height_that_is_withheld_yet_updated_is_a_wave_of_warning_height(
    revise, marked
):
    event = offshore(revise)
    assert ("観測中（津波警報に相当する津波を観測）" in flat(event)) is marked
    assert ("津波警報に相当する津波を観測" in summarize(event)[1]) is marked


def test_jmas_offshore_sample_with_such_a_mark():
    xml = corpus.path("official/61_11_02_250206*").read_bytes()
    withheld = "<Condition>観測中</Condition>"
    event = edited(xml, (withheld, withheld + "<Revise>更新</Revise>"))
    assert flat(event).count("津波警報に相当する津波を観測") == 2


def test_a_gauges_height_is_only_the_highest_so_far():
    event = jmacore.decode(seismic.tsunami_information({"210": "warning"}, observed={"210": 0.3}))
    assert "検潮所（岩手県）これまでの最大波：0.3ｍ" in flat(event)


def test_a_lowered_coast_says_what_it_was_and_a_forecast_when_it_ends():
    last = "<LastKind><Name>津波警報</Name><Code>51</Code></LastKind></Category>"
    xml = seismic.tsunami_warning({"210": "forecast"}, valid_until="2024-07-02T18:00:00+09:00")
    shown = flat(edited(xml, ("</Category>", last), ("<Code>71<", "<Code>73<")))
    assert "岩手県前回：津波警報" in shown
    assert "津波予報の有効期限：2日18:00" in shown


def test_a_height_given_as_a_range_is_shown():
    xml = seismic.tsunami_warning({"210": "warning"})
    plain = '<jmx_eb:TsunamiHeight type="津波の高さ" unit="m" description="3ｍ">3'
    ends = "<TsunamiHeightFrom>1</TsunamiHeightFrom><TsunamiHeightTo>3</TsunamiHeightTo>"
    assert "高さ：1m～3m" in flat(edited(xml, (plain + "</jmx_eb:TsunamiHeight>", ends)))


def gauge(condition, value):
    part = (
        f'<WaterLevelPart><jmx_eb:WaterLevel type="水位" refID="1" unit="m" '
        f'condition="{condition}">{value}</jmx_eb:WaterLevel>'
        '<jmx_eb:WaterLevel type="レベル" refID="1">3</jmx_eb:WaterLevel></WaterLevelPart>'
    )
    body = forecasts.series(forecasts.item("水位", part, "1", "本町", "Station"))
    body = body.replace("<MeteorologicalInfos>", '<MeteorologicalInfos type="水位・流量情報">')
    return hazards.read(hazards.flood("30", body=body))


@pytest.mark.parametrize(
    ("condition", "said"), [("正常", "：4.20mレベル3"), ("上昇", "：4.20m（上昇）レベル3")]
)
def test_a_gauges_health_is_no_verdict_on_the_river(condition, said):
    assert said in flat(gauge(condition, "4.20"))


def test_a_real_flood_warning():
    shown = flat(corpus.event("real/vxko_flood_lv3.xml"))
    assert "現況：1.73mレベル3" in shown
    assert "１２０分後：2.00mレベル3" in shown
    assert "正常" not in shown
    assert "レベル４氾濫危険水位" in shown


def test_flood_water_is_given_with_its_times_and_bounds():
    shown = flat(corpus.event("official/16_04_01_*"))
    assert "○市郵便局到達：27日11:00頃最大浸水深：0.5m以上1m未満最深：27日12:00頃" in shown


def presumed():
    cities = (
        "<City><Name>甲市</Name><Code>0410000</Code><MaxInt>4</MaxInt>"
        "<Condition>震度５弱以上未入電</Condition></City>"
    )
    body = (
        "<Intensity><Observation><MaxInt>4</MaxInt><Pref><Name>宮城県</Name><Code>04</Code>"
        f"<MaxInt>4</MaxInt><Area><Name>宮城県北部</Name><Code>220</Code><MaxInt>4</MaxInt>{cities}"
        "</Area></Pref></Observation></Intensity>"
    )
    return telegrams.event("VXSE53", body)


def test_a_silent_station_counts_in_the_line():
    severity, line = summarize(presumed())
    assert (severity, "5弱以上と推定（未入電）" in line) == ("warning", True)


def test_a_foreign_hypocenter_names_its_agency():
    xml = seismic.quake_report(code="VXSE52")
    event = edited(xml, ("</Hypocenter>", "<Source>ＰＴＷＣ</Source></Hypocenter>"), code="VXSE52")
    assert "ＰＴＷＣによる" in flat(event)


def test_an_early_warning_says_in_words_what_makes_it_grave():
    swaying = "<ForecastLgInt><From>4</From><To>over</To></ForecastLgInt>"
    xml = seismic.early_warning({"220": "4", "221": "4"}, warned=["220"])
    shown = flat(edited(xml, ("</ForecastInt>", "</ForecastInt>" + swaying), code="VXSE45"))
    assert "予想：最大震度4長周期地震動階級4程度以上" in shown
    assert "特別警報に相当" in shown
    assert "地域220長周期地震動階級4程度以上" in shown


def test_shaking_that_may_come_at_any_moment_says_so():
    xml = seismic.early_warning({"220": "5+"}, warned=["220"])
    event = edited(xml, ("<Code>10</Code>", "<Code>19</Code>"), code="VXSE45")
    assert "地域220到達予想なし（直ちに揺れるおそれ）" in flat(event)


def test_a_placeholder_gives_the_map_no_magnitude_or_depth():
    xml = seismic.early_warning({"220": "5+"}, quake=seismic.earthquake(1.0))
    assumed = "<Condition>仮定震源要素</Condition><Hypocenter>"
    event = edited(xml, ("<Hypocenter>", assumed), code="VXSE45")
    (feature,) = json.loads(text(event, "geojson"))["features"]
    assert feature["properties"]["assumed"] is True
    assert not {"magnitude", "magnitude_text", "depth_km"} & feature["properties"].keys()


def test_a_depth_that_is_a_lower_bound_stays_one_on_the_map():
    xml = seismic.quake_report(quake=seismic.earthquake(coordinate="+27.9+140.8-700000/"))
    said = '<jmx_eb:Coordinate description="深さ　７００ｋｍ以上">'
    event = edited(xml, ("<jmx_eb:Coordinate>", said), code="VXSE53")
    (feature,) = json.loads(text(event, "geojson"))["features"]
    assert feature["properties"]["depth_is_lower_bound"] is True


def test_a_volcanic_warning_says_what_each_town_is_to_do():
    shown = flat(volcanoes.warning(0, "15", {"1438200": "01"}, {"1438200": "41"}))
    assert "［種41］名1438200" in shown
    assert "特別警報に相当" in shown


def test_an_ash_warning_names_its_volcanoes():
    assert "箱根山広域" in flat(volcanoes.ash_warning(0, {"1438200": "02"}))


@pytest.mark.parametrize(
    ("significant", "said"),
    [("yyyy-mm-ddThh:mm", "1日12:00"), ("yyyy-mm-ddThh", "1日12時"), ("yyyy-mm-dd", "7月1日(月)")],
)
def test_an_eruptions_time_is_no_finer_than_jma_knows_it(significant, said):
    time = (
        f'<EventTime><EventDateTime significant="{significant}" dubious="頃">{NOON}'
        "</EventDateTime></EventTime>"
    )
    body = volcanoes.block("噴火に関する火山観測報", volcanoes.item("52", "315", inside=time))
    assert f"種52{said}頃" in flat(volcanoes.event("VFVO52", 0, body))


def test_an_ash_forecast_says_when_it_ends():
    until = "2024-07-01T13:00:00+09:00"
    assert "有効期限：1日13:00" in flat(
        volcanoes.ash_forecast("VFVO54", 0, "73", valid_until=until)
    )


def test_a_typhoon_keeps_its_caveats():
    body = typhoons.track_body(0, radius="謎", knots=0).replace(
        "<jmx_eb:Coordinate>", '<jmx_eb:Coordinate condition="不確実">'
    )
    shown = flat(typhoons.event(0, body))
    assert "東経141.0度（不確実）" in shown
    assert "暴風域：不明" in shown
    assert "最大風速：30ノット未満" in shown


def test_an_unreadable_chance_of_a_storm_is_not_a_chance_of_none():
    shown = flat(typhoons.probabilities(0, {"130011": "謎", "130012": 0}))
    assert "不明：名130011" in shown
    assert "ありません" not in shown


def test_a_timeline_of_no_values_is_no_forecast_of_calm():
    def said(*grades):
        return flat(telegrams.event("VPWP50", grade_series([CHUO], "風危険度", grades, NOON)))

    assert "予想なし" not in said("00", "00")
    assert "注意報級以上の予想なし" in said("01", "01")


def test_an_r06_bulletin_has_what_has_happened_and_what_may_be_reached():
    parts = (
        "<Property><Type>高潮危険度</Type><CriteriaPeriod><Base>"
        "<Sentence>１日１５時から、警戒レベル５相当</Sentence></Base></CriteriaPeriod>"
        f'<EventPart><Base><Event type="高潮"><EventName>越流</EventName><Time>{NOON}</Time>'
        "</Event></Base></EventPart></Property>"
    )
    shown = flat(warning_event("VPWW57", {CHUO: [kind("48", r06=True, extra=parts)]}))
    assert "発生：高潮越流1日12:00" in shown
    assert "予想：１日１５時から、警戒レベル５相当" in shown


def commentary(part, area="<Name>北部の山地</Name>"):
    body = forecasts.series(
        f"<Item><Kind><Property><Type>雪の予想</Type>{part}</Property></Kind>"
        f"<Area>{area}</Area></Item>"
    )
    body = body.replace("<MeteorologicalInfos>", '<MeteorologicalInfos type="予想">')
    return flat(telegrams.event("VPFJ51", body))


def test_a_commentary_keeps_a_bound_and_hides_the_name_that_jma_says_not_to_show():
    shown = commentary(
        "<SnowfallDepthPart><Base><Local><AreaName>外海</AreaName>"
        '<jmx_eb:SnowfallDepth type="降雪" unit="cm" condition="以上" description="７０センチ" '
        'refID="1">70</jmx_eb:SnowfallDepth></Local></Base></SnowfallDepthPart>'
    )
    assert "７０センチ以上" in shown
    assert "外海" not in shown


def test_a_commentary_names_what_it_gives_the_time_of():
    shown = commentary(
        '<EventPart><Base><Event type="線状降水帯" refID="1"><Sentence>２日未明</Sentence>'
        "<EventName>線状降水帯予想</EventName></Event></Base></EventPart>"
    )
    assert "線状降水帯予想２日未明" in shown


@pytest.mark.parametrize(
    ("pattern", "part"),
    [
        ("real/vpbs50_record-rain.xml", "伊那付近："),
        ("real/地方海上警報-1.xml", "突風に注意"),
        ("official/24_12_03_*", "１８時から００時まで40%（雪か雨）"),
    ],
)
def test_jmas_samples_keep_their_qualifiers(pattern, part):
    assert part in flat(corpus.event(pattern))


def test_a_sea_wind_with_no_sentence_is_still_given():
    wind = (
        '<Kind><Property><Type>風</Type><WindPart><SubArea><Base><jmx_eb:WindSpeed unit="ノット" '
        'condition="以上">35</jmx_eb:WindSpeed></Base><Remark>突風に注意</Remark></SubArea>'
        "</WindPart></Property></Kind>"
    )
    shown = flat(marine.regional(0, ("3010", "21"), details=wind))
    assert "〈風〉35ノット以上突風に注意" in shown


@pytest.mark.parametrize(
    ("headline", "severity"),
    [
        ("【警報に切り替え】東京都の特別警報を警報に切り替えました。", "warning"),
        ("【注意報に切り替え】東京都の特別警報を注意報に切り替えました。", "advisory"),
        ("【特別警報解除】東京都の特別警報を解除しました。", None),
    ],
)
def test_an_emergency_that_is_only_lowered_is_not_shown_as_over(headline, severity):
    ended = hazards.information(
        "気象特別警報報知（府県予報区等）",
        hazards.named("Kind", "解除", "00"),
        {"130000": "東京都"},
    )
    event = telegrams.event("VPNO50", headline=headline, information=ended)
    assert summarize(event)[0] == severity


@pytest.mark.parametrize(
    ("pattern", "part"),
    [
        # JMA names no day, so the heading alone would say that the season has ended.
        ("30_03_01_*", "［東北北部梅雨明け］今年：発表なし"),
        ("71_01_02_*", "２３日-２７日の５日間平均：高い・低いのどちらにもあたらない"),
        ("72_08_01_*", "基準（平年との比較）：2.4℃以上"),
        ("73_03_01_*", "福岡県：北九州市、北九州市門司区"),
    ],
)
def test_a_heading_or_a_bare_word_is_not_left_to_mislead(pattern, part):
    assert part in flat(corpus.event(f"official/{pattern}"))


def test_a_telegram_that_contradicts_itself_says_so():
    xml = seismic.tsunami_warning({"210": "major-warning"})
    last = "<LastKind><Name>津波警報</Name><Code>51</Code></LastKind></Category>"
    event = edited(xml, ("</Category>", last), ("<Code>52<", "<Code>71<"))
    assert "【注意】電文の内容に食い違いがあります。" in text(event)
