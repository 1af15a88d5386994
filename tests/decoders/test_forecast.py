from datetime import date, datetime

import pytest

from jmacore import catalog
from tests.support import corpus, telegrams
from tests.support.forecasts import daily, daily_body, event, heat, item, overview, part, series

FAMILIES = [
    family
    for family in catalog.FAMILIES
    if family.domain in ("forecast", "observation") and family.event_type != "forecast.chart"
]


def jst(text):
    return datetime.fromisoformat(text + "+09:00")


def faults(decoded):
    return [(problem.code, problem.path.rpartition("/")[2]) for problem in decoded.problems]


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.codes[0])
def test_a_cancel_with_no_body_has_no_problems(family):
    cancel = telegrams.event(family.codes[0], info_type="取消")
    assert (cancel.type, cancel.problems) == (family.event_type, [])


def test_daily_joins_weather_wind_and_waves_by_day():
    forecast = corpus.event("official/24_11_01*")
    assert forecast.key == "130000"
    today, tomorrow = forecast.areas[0].days
    assert (today.period.start, today.period.end) == (
        jst("2016-11-23T05:00"),
        jst("2016-11-24T00:00"),
    )
    assert (today.value.weather_code, tomorrow.value.weather_code) == ("212", "371")
    assert [(p.course, p.when, p.value.value) for p in today.value.weather.phases] == [
        ("base", None, "くもり"),
        ("becoming", "夜遅く", "雨"),
    ]
    assert [(p.sub_area, p.value.condition) for p in tomorrow.value.wind.phases] == [
        (None, None),
        ("２３区西部", "やや強く"),
    ]
    assert [phase.value.value for phase in today.value.waves.phases] == [1.5, 0.5]
    assert (forecast.stations[0].name, forecast.stations[0].subdivision) == ("東京", "130010")


def test_daily_marks_a_place_under_special_support():
    areas = corpus.event("official/24_06_01*").areas
    assert ("130032", "臨時支援") in [(area.code, area.status) for area in areas]


def test_daily_gathers_a_place_from_blocks_whose_ids_start_again():
    chance = part("ProbabilityOfPrecipitationPart", "ProbabilityOfPrecipitation", 40)
    body = daily_body() + series(item("降水確率", chance), "2024-07-01T18:00:00+09:00", "PT6H")
    forecast = event("VPFD51", body)
    tokyo, _ = forecast.areas
    assert tokyo.days[0].period.start == jst("2024-07-01T11:00")
    (evening,) = tokyo.precipitation_chances
    assert (evening.period.start, evening.value.value) == (jst("2024-07-01T18:00"), 40)
    assert forecast.problems == []


def test_the_key_is_the_forecast_area_even_where_its_code_is_no_prefix():
    assert daily([("014020", "釧路地方", "100")], []).key == "014100"


@pytest.mark.parametrize(
    ("text", "expected", "problems"),
    [
        ("3 5", (3, 5), []),
        ("20 INF", (20, None), []),
        ("NaN 5", (None, None), [("unreadable", "@range")]),
        ("3", (None, None), [("unreadable", "@range")]),
    ],
)
def test_wind_speed_classes(text, expected, problems):
    wind = part("WindDirectionPart", "WindDirection", "東")
    wind += part("WindSpeedPart", "WindSpeedLevel", 2, f'refID="1" range="{text}"')
    forecast = event("VPFD51", series(item("３時間内代表風", wind)))
    slot = forecast.areas[0].three_hourly[0].value
    assert slot.wind_direction.value == "東"
    assert (slot.wind_speed.min_mps, slot.wind_speed.max_mps) == expected
    assert faults(forecast) == problems


def test_a_value_with_a_dangling_reference_is_kept_without_a_period():
    forecast = event("VPFD51", daily_body().replace('refID="1">100', 'refID="9">100'))
    dated, undated = forecast.areas[0].days
    assert dated.value.weather_code is None
    assert (undated.period, undated.value.weather_code) == (None, "100")
    assert faults(forecast) == [("dangling-reference", "@refID")]


def test_a_new_element_is_reported_and_the_rest_decoded():
    forecast = event("VPFD51", daily_body() + series(item("花粉", "<PollenPart>多い</PollenPart>")))
    assert faults(forecast) == [("unread-element", "PollenPart")]
    assert forecast.areas[0].days[0].value.weather_code == "100"


def test_weekly_has_ranges_and_normals_and_no_value_for_tomorrow():
    forecast = corpus.event("official/27_01_01*")
    assert [day.value.reliability.value for day in forecast.areas[0].days[:3]] == [None, None, "B"]
    tomorrow, next_day = (day.value.low for day in forecast.stations[0].days[:2])
    assert (tomorrow.expected.value, tomorrow.expected.condition) == (None, "値なし")
    assert tomorrow.normal.value == 19.8
    figures = (next_day.lower_bound, next_day.expected, next_day.upper_bound)
    assert [figure.value for figure in figures] == [16, 18, 20]
    (week,) = forecast.stations[0].precipitation_normals
    assert week.period.end == jst("2008-07-04T00:00")
    assert (week.value.below_normal.value, week.value.above_normal.value) == (23.3, 59.0)


def test_a_range_end_that_does_not_say_which_is_never_guessed():
    end = part("TemperaturePart", "Temperature", 20, 'refID="1" type="最低気温予測範囲"')
    forecast = event("VPFW50", series(item("最低気温予測範囲", end, "44132", "東京", "Station")))
    assert forecast.stations[0].days == []
    assert faults(forecast) == [("unknown-value", "@type")]


def test_two_week_means_are_centered_on_jmas_day():
    mean = corpus.event("official/71_01_01*").stations[0].means[0]
    assert mean.period.name == "２９日-２日の５日間平均"
    assert (mean.period.start, mean.period.end) == (
        jst("2017-08-29T00:00"),
        jst("2017-09-03T00:00"),
    )
    assert mean.value.middle_day == jst("2017-08-31T00:00")
    high = mean.value.high
    figures = (high.lower_bound, high.expected, high.upper_bound, high.anomaly)
    assert [figure.value for figure in figures] == [20, 22, 25, -2]


def test_two_week_regions_have_a_class():
    anomaly = part("ClimateValuesPart", "Comparison", -3)
    body = series(item("地域平均気温", anomaly, "010300"), "2024-07-09T00:00:00+09:00", "P5D")
    (mean,) = event("VPCK70", body).regions[0].means
    assert (mean.period.start, mean.value.anomaly.value) == (jst("2024-07-07T00:00"), -3)


def test_seasonal_odds_for_the_month_and_its_weeks():
    forecast = corpus.event("official/51_01_01*")
    assert (forecast.range, forecast.key) == ("one-month", "010000")
    north = next(region for region in forecast.regions if region.name == "北日本")
    month, *rest = (odds for odds in north.odds if odds.value.element == "temperature")
    assert (month.period.start, month.period.end) == (
        jst("2008-03-08T00:00"),
        jst("2008-04-08T00:00"),
    )
    chances = (month.value.below_normal, month.value.normal, month.value.above_normal)
    assert [(c.percent, c.significant) for c in chances] == [(10, False), (30, False), (60, True)]
    assert [week.period.name for week in rest] == ["１週目", "２週目", "３～４週目"]
    assert forecast.schedule.next_forecasts[0].due_at == jst("2008-03-13T14:30")


def test_warm_and_cold_seasons_are_told_apart():
    ranges = [corpus.event(f"official/51_0{n}_01*").range for n in (2, 3, 4)]
    assert ranges == ["three-month", "cold-season", "warm-season"]


def climate(kind):
    return f"""<MeteorologicalInfos><MeteorologicalInfo>
      <DateTime>2024-12-01T00:00:00+09:00</DateTime><Duration>P3M</Duration><Item><Kind>{kind}</Kind>
      <Areas><Area><Name>北陸地方</Name><Code>010500</Code></Area></Areas>
      </Item></MeteorologicalInfo></MeteorologicalInfos>"""


def test_seasonal_odds_of_a_new_element_are_kept():
    body = climate("""<Property><Type>地域・期間平均平年偏差各階級の確率</Type>
      <ClimateProbabilityValuesPart><jmx_eb:ClimateProbabilityValues kind="湿度">
      <jmx_eb:ProbabilityOfBelowNormal>20</jmx_eb:ProbabilityOfBelowNormal>
      <jmx_eb:ProbabilityOfAboveNormal>50</jmx_eb:ProbabilityOfAboveNormal>
      </jmx_eb:ClimateProbabilityValues></ClimateProbabilityValuesPart></Property>""")
    forecast = event("VPCK50", body)
    (odds,) = forecast.regions[0].odds
    assert odds.period.end == jst("2025-03-01T00:00")
    assert (odds.value.element, odds.value.element_name) == ("unknown", "湿度")
    assert (odds.value.normal, odds.value.above_normal.percent) == (None, 50)
    assert faults(forecast) == [("unknown-value", "@kind"), ("missing", "ProbabilityOfNormal")]


def test_early_weather_has_each_hazard_with_its_threshold():
    notice = corpus.event("official/72_05_01*")
    cold, snow = (outlook.value for outlook in notice.outlooks)
    assert (cold.hazard, cold.threshold.value, cold.threshold.condition) == ("cold", -2.4, "以下")
    assert (snow.hazard, snow.chance.value, snow.threshold.unit) == ("heavy-snow", 30, "%")
    assert [region.name for region in snow.regions] == ["東北日本海側"]
    assert notice.texts[0].value.note.label == "本文"


def test_early_weather_with_no_figures_still_alerts():
    body = climate("<Name>要早期警戒</Name><Property><Type>大雪</Type></Property>")
    notice = event("VPAW51", body)
    (outlook,) = notice.outlooks
    assert (outlook.value.alert, outlook.value.hazard) == (True, "heavy-snow")
    assert faults(notice) == [("missing", "ClimateFeaturePart")]


def test_early_weather_can_say_none():
    notice = event("VPAW50", climate("<Name>なし</Name>"))
    assert ([outlook.value.alert for outlook in notice.outlooks], notice.problems) == ([False], [])


def test_heat_alert_figures_are_read_from_its_prose():
    alert = corpus.event("official/57_03_01*")
    assert (alert.key, alert.day) == ("110000", date(2024, 8, 11))
    assert [figure.celsius for figure in alert.wbgt] == [32, 33, 33, 32, 33, 33, 33, 32]
    assert [(f.place, f.celsius) for f in alert.highs] == [
        ("熊谷", 38),
        ("さいたま", 38),
        ("秩父", 37),
    ]


def test_the_older_heat_advisory_lists_highs_beside_yesterdays():
    advisory = corpus.event("real/府県高温注意情報-1*")
    assert (advisory.key, advisory.day, advisory.wbgt) == ("220000", date(2017, 7, 2), [])
    assert [figure.celsius for figure in advisory.highs] == [34, 34, 33, 30, 28, 27]


def test_a_heat_alert_for_tomorrow_crosses_the_months_end():
    heading = "鹿児島県（奄美地方除く）熱中症警戒アラート"
    alert = heat("明日（１日）は暑くなります。", heading, sent="2024-07-31T08:00:00Z")
    assert (alert.key, alert.day) == ("460100", date(2024, 8, 1))


def test_an_overview_keeps_its_area_and_its_indentation():
    decoded = overview("　晴れています。\n　明日は雨です。")
    assert (decoded.key, decoded.text) == ("130000", "　晴れています。\n　明日は雨です。")


@pytest.mark.parametrize("code", ["VPSG50", "VPZS50", "VPZW50", "VPCW50", "VPZK70", "VPCT50"])
def test_prose_is_kept_whatever_holds_it(code):
    decoded = telegrams.event(code, "<Comment><Text>一</Text></Comment><Other>二</Other>")
    assert (decoded.text, decoded.key, decoded.problems) == ("一\n二", None, [])
