"""Commentaries, flashes, plain bulletins, climate information and the rain risk notice."""

from tests.support import corpus, telegrams
from tests.support.hazard_telegrams import flash, read


def forecast(parts):
    body = f"""<MeteorologicalInfos type="予想"><TimeSeriesInfo><TimeDefines>
      <TimeDefine timeId="1"><DateTime>2026-07-01T00:00:00+09:00</DateTime>
      <Duration>P1D</Duration></TimeDefine></TimeDefines>
      <Item><Kind><Property><Type>予想</Type><Text type="解説">前置き</Text>
      </Property></Kind></Item>
      <Item><Kind><Property><Type>予想</Type>{parts}</Property></Kind>
      <Area><Name>多摩地域</Name><CodeList>130013 130014</CodeList></Area></Item>
      </TimeSeriesInfo></MeteorologicalInfos>"""
    event = telegrams.event("VPFJ51", body)
    assert event.problems == []
    (section,) = event.sections
    assert (section.role, [note.value.text for note in section.notes]) == ("forecast", ["前置き"])
    (row,) = section.rows
    assert (row.area.code, row.area.within) == (None, ["130013", "130014"])
    return row


def test_a_wind_that_turns():
    row = forecast("""<WindDirectionPart>
      <Base><jmx_eb:WindDirection refID="1">南東</jmx_eb:WindDirection></Base>
      <Becoming><TimeModifier>のち</TimeModifier>
      <jmx_eb:WindDirection refID="1">南</jmx_eb:WindDirection></Becoming></WindDirectionPart>""")
    assert [(f.course, f.when, f.term.value) for f in row.figures] == [
        ("base", None, "南東"),
        ("becoming", "のち", "南"),
    ]
    assert row.figures[0].period.end.isoformat() == "2026-07-02T00:00:00+09:00"


def test_a_tide_in_a_sequence_takes_its_period_and_time():
    (figure,) = forecast("""<TidalLevelPart><Base><Sequence refID="1"><Sentence>満潮</Sentence>
      <jmx_eb:TidalLevel condition="値なし" type="満潮潮位" unit="m"/>
      <Time>2026-07-01T17:02:00+09:00</Time></Sequence></Base></TidalLevelPart>""").figures
    assert (figure.measure.value, figure.measure.condition) == (None, "値なし")
    assert (figure.period.duration, figure.time.hour, figure.sentence) == ("P1D", 17, "満潮")


def test_risks_and_likelihoods_which_no_sample_has():
    row = forecast("""<SignificancyPart><Base><Local><AreaName>山地</AreaName>
      <Significancy refID="1" type="雪危険度"><Name>警報級</Name><Code>30</Code></Significancy>
      </Local></Base></SignificancyPart><PossibilityRankOfWarningPart>
      <jmx_eb:PossibilityRankOfWarning refID="1">中</jmx_eb:PossibilityRankOfWarning>
      </PossibilityRankOfWarningPart>""")
    assert [(r.hazard, r.code, r.locality) for r in row.risks] == [("雪危険度", "30", "山地")]
    assert [(f.element, f.term.value) for f in row.figures] == [("warning-likelihood", "中")]


def test_a_flash_with_a_new_tag_is_kept():
    event = read(flash("新種 大雨", event_id="JPTK1_2"))
    assert (event.subject, event.tags, event.problems) == ("unknown", ["新種", "大雨"], [])
    assert (event.episode_id, event.branch_id, event.key) == ("JPTK1", "2", "130000")


def test_jmas_record_rain_flash():
    event = corpus.event("official/82_01_02*")
    analyzed, gauged = event.sections[0].rows
    assert (event.subject, analyzed.area.qualifier) == ("record-rain", "付近")
    assert (analyzed.figures[0].measure.value, analyzed.figures[0].measure.condition) == (100, "約")
    assert (gauged.station.name, gauged.figures[0].measure.value) == ("美幌", 93)


def test_jmas_typhoon_commentary_and_rainband_forecast():
    event = corpus.event("official/85_01_01*")
    assert (event.typhoon_numbers, event.tc_numbers) == (["T2313"], ["TC2315"])
    sections = corpus.event("official/83_01_01*").sections
    first = next(each for s in sections for row in s.rows for each in row.occurrences)
    assert (first.phenomenon, first.locality) == ("線状降水帯", "高知県")
    assert first.during.end.isoformat() == "2024-07-15T00:00:00+09:00"


def test_a_plain_bulletin_is_its_text():
    event = telegrams.event("VPFJ50", '<Comment><Text type="本文">大雨に警戒。</Text></Comment>')
    assert (event.type, event.text) == ("weather.bulletin", "大雨に警戒。")


def test_a_rainy_season_with_no_day_named():
    event = telegrams.event(
        "VPCI50",
        """<TargetArea><Name>関東甲信地方</Name><Code>10300</Code></TargetArea>
        <MeteorologicalInfos><MeteorologicalInfo><DateTime>2026-08-10T00:00:00+09:00</DateTime>
        <Item><Kind><Property><Type>梅雨明け</Type><EventDatePart><Normal>--07-19</Normal>
        </EventDatePart></Property></Kind></Item></MeteorologicalInfo></MeteorologicalInfos>""",
    )
    (report,) = event.rainy_season
    assert (report.turn, report.this_year) == ("end", None)
    assert (report.normal.month, report.normal.day) == (7, 19)
    assert (event.key, event.problems) == ("010300", [])


def test_jmas_climate_statistics():
    sections = corpus.event("official/29_01_01*").sections
    tokyo = next(station for section in sections for station in section.stations)
    warmth = tokyo.statistics[0]
    assert (tokyo.name, warmth.observed[0].value, warmth.comparisons[0].value) == ("東京", 9.2, 1.6)


def test_rain_risk_is_graded_by_hazard():
    event = telegrams.event(
        "VPRN50",
        """<MeteorologicalInfos><MeteorologicalInfo><DateTime>2026-07-01T12:00:00+09:00</DateTime>
        <Item><Kind><Property><Type>危険度</Type><SignificancyPart><Base>
        <Significancy type="洪水害危険度"><Code>41</Code><Condition>上昇</Condition></Significancy>
        <Significancy type="浸水害危険度"><Code>77</Code><Condition>欠測</Condition></Significancy>
        </Base></SignificancyPart></Property></Kind>
        <Area><Name>京都市</Name><Code>2610000</Code></Area></Item>
        </MeteorologicalInfo></MeteorologicalInfos>""",
    )
    (area,) = event.assessments[0].areas
    assert (area.flood.grade, area.flood.trend, area.landslide) == (4, "rising", None)
    assert (area.inundation.grade, area.inundation.trend) == (None, "unavailable")
    assert [problem.text for problem in event.problems] == ["77"]
