"""What marine telegrams and weather charts mean."""

from datetime import datetime

import pytest

from jmacore.elements.coordinates import Point
from tests.support import corpus, marine, telegrams


def time(text):
    return datetime.fromisoformat(text + "+09:00")


def codes(event):
    return [problem.code for problem in event.problems]


def sides(axes):
    return [(axis.bearing_deg, axis.radii[0].value) for axis in axes]


def test_a_typhoon_has_its_name_winds_forecasts_and_unequal_circle():
    warning = corpus.event("official/11_04_01*").warnings[0]
    assert (warning.kind, warning.basis) == ("storm", "tropical-cyclone")
    assert (warning.cyclone.name, warning.cyclone.number) == ("Etau", "0909")
    assert warning.analysis.system.kind == "typhoon"
    (wind,) = warning.winds
    assert (wind.expected, wind.max_knots, wind.areas[0].threshold_knots) == (False, 45, 30)
    assert [(f.lead_hours, f.status, f.winds[0].max_knots) for f in warning.forecasts] == [
        (12, None, 50),
        (24, None, 50),
        (48, "その後の見通し", 50),
        (72, "その後の見通し", 45),
    ]
    last = warning.forecasts[-1].system
    assert (last.position.latitude, last.position.longitude) == (35.9, 153.2)
    assert last.probability_circle.axes[0].radius_km == pytest.approx(220 * 1.852)
    (extent,) = warning.extents
    assert [center.lead_hours for center in extent.centers] == [0, 12, 24]
    assert [miles for _, miles in sides(extent.axes)] == [120, 60]
    assert not extent.largest_within_24_hours


def test_an_empty_base_point_keeps_its_radii():
    now, largest = corpus.event("official/11_08_01*").warnings[1].extents
    assert (now.largest_within_24_hours, largest.largest_within_24_hours) == (False, True)
    (center,) = largest.centers
    assert (center.lead_hours, center.position.latitude) == (24, None)
    assert [miles for _, miles in sides(largest.axes)] == [600, 300]


def test_a_low_has_its_fronts_and_crosses_the_antimeridian():
    event = corpus.event("official/12_03_01*")
    low = event.warnings[0]
    assert not event.scheduled
    assert [front.kind for front in low.fronts] == ["occluded", "warm", "cold", "stationary"]
    assert low.fronts[0].points[:2] == [Point(53, 177), Point(57, -170)]
    assert [fix.system.position.longitude for fix in low.forecasts] == [-175, -168]
    assert [(wind.when, wind.max_knots) for wind in low.winds] == [
        (None, 65),
        ("今後２４時間以内は", 34),
    ]
    assert low.analysis.trend == "発達中"


def test_no_warnings_keeps_the_summary():
    event = corpus.event("official/11_05_01*")
    assert (event.no_warnings, event.scheduled, event.warnings) == (True, True, [])
    assert {item.category for item in event.summary} == {"気圧系"}


def test_an_empty_body_does_not_say_that_there_are_no_warnings():
    assert not marine.high_seas(0).no_warnings
    assert marine.high_seas(0, information=marine.NO_WARNINGS).no_warnings


def test_the_r08_forecast_is_not_among_the_warnings():
    event = corpus.event("official/11_08_01*")
    assert [w.kind for w in event.warnings] == ["storm", "gale", "wind", "fog", "fog", "icing"]
    first = event.forecasts[0]
    assert (len(event.forecasts), first.area.code) == (29, "9010")
    assert first.period.end == time("2025-10-17T09:00")
    wind = first.conditions.wind.phases[0].value
    assert (wind.knots, wind.meters_per_second) == (25, 13)
    assert first.conditions.waves.phases[0].value.meters == 5


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("+42+180/+39-179/+35+179/", [(42, 180), (39, -179), (35, 179)]),
        ("/+30+160/+44+180/+44-178", [(30, 160), (44, 180), (44, -178)]),
        ("+23.6+139.1/-05.25+100/", [(23.6, 139.1), (-5.25, 100)]),
        ("+01+181/+02-180/", [(1, -179), (2, -180)]),
        ("+2535+12530/+00+181/", [(25.583333, 125.5), (0, -179)]),
    ],
)
def test_coordinates_are_decimal_degrees_latitude_first(text, points):
    event = marine.high_seas(
        0, marine.low("21", "+40+150/", properties=marine.front("寒冷前線", text))
    )
    assert event.warnings[0].fronts[0].points == [Point(*point) for point in points]
    assert event.problems == []


@pytest.mark.parametrize("corner", ["+95+140", "+30", "北緯３０度"])
def test_a_garbled_corner_loses_the_shape_and_keeps_the_warning(corner):
    event = marine.high_seas(0, marine.polygon("11", f"+30+130/{corner}/+35+140/+30+130/"))
    (warning,) = event.warnings
    assert (warning.kind, warning.polygons[0].points) == ("fog", [])
    assert codes(event) == ["unreadable"]


def test_axes_become_bearings_and_kilometers():
    shape = marine.circle({"実況": "+35+138/"}, ("南西", 600), ("北東", 300))
    (extent,) = marine.high_seas(0, marine.low("22", "+35+138/", shape)).warnings[0].extents
    assert [(a.bearing_deg, a.radius_km) for a in extent.axes] == [(225, 1111.2), (45, 555.6)]


def test_a_forecast_wind_of_zero_is_no_calm():
    forecast = """<Kind><Condition>温帯低気圧に変わる見込み</Condition>
    <DateTime type="予報　４８時間後">2024-07-03T09:00:00+09:00</DateTime>
    <Property><Type>熱帯低気圧</Type><CenterPart><ProbabilityCircle>
    <jmx_eb:BasePoint>+34.2+145.4/</jmx_eb:BasePoint></ProbabilityCircle></CenterPart></Property>
    <Property><Type>風</Type><WindPart>
    <jmx_eb:WindSpeed type="最大風速" unit="ノット">0</jmx_eb:WindSpeed>
    </WindPart></Property></Kind>"""
    event = marine.high_seas(0, marine.typhoon("23", "2407", "+30+140/", kinds=forecast))
    (fix,) = event.warnings[0].forecasts
    assert (fix.lead_hours, fix.trend) == (48, "温帯低気圧に変わる見込み")
    assert (fix.winds[0].max_knots, fix.winds[0].below_warning_strength) == (None, True)


def test_a_regional_area_can_have_several_warnings():
    event = corpus.event("official/13_01_01*")
    assert event.key == "1100"
    storm, gale = event.warnings[:2]
    assert [w.kind for w in event.warnings if w.area.code == "1110"] == ["storm", "fog"]
    assert storm.conditions.wind.phases[0].value.knots == 50
    assert storm.conditions.wind.sentence.startswith("北海道東方海上では")
    now, later = gale.conditions.wind.phases
    assert (now.value.knots, now.value.speeds[0].condition) == (None, "次第に強まる")
    assert (later.when, later.value.knots) == ("今後１８時間以内に", 35)


def test_a_lift_is_a_kind_of_its_own():
    (lift,) = corpus.event("official/13_05_01*").warnings
    assert (lift.area.code, lift.kind, lift.kind.is_warning) == ("3000", "lifted", False)


def test_a_swell_warning_has_its_heights():
    details = """<Kind><Property><Type>うねり</Type><WaveHeightPart><SubArea>
    <AreaName>沿岸部</AreaName><Base><jmx_eb:WaveHeight unit="m">4</jmx_eb:WaveHeight></Base>
    </SubArea></WaveHeightPart></Property></Kind>"""
    (warning,) = marine.regional(0, ("3010", "12"), details=details).warnings
    (phase,) = warning.conditions.waves.phases
    assert (warning.kind, phase.sub_area, phase.value.meters) == ("swell", "沿岸部", 4)


@pytest.mark.parametrize("code", ["00", "11", "77"])
def test_a_code_that_contradicts_its_name_is_an_unknown_warning(code):
    body = marine.regional_body(("3010", "22")).replace("<Code>22<", f"<Code>{code}<")
    event = telegrams.event("VPCU51", body)
    assert (event.warnings[0].kind, codes(event)) == ("unknown", ["unknown-value"])


def test_a_regional_forecast_has_periods_observations_and_an_echo():
    event = corpus.event("official/14_01_01*")
    assert event.key == "1100"
    assert (event.warnings[0].area.code, event.warnings[0].kind) == ("1110", "storm")
    seen = event.observations[0]
    assert (seen.station.name, seen.pressure.value, seen.wind_speed.value) == ("江差", 1005, 19)
    first = event.forecasts[0]
    assert (first.period.start, first.period.end) == (
        time("2013-05-02T19:00"),
        time("2013-05-04T00:00"),
    )
    assert [phase.value.meters for phase in first.conditions.waves.phases] == [6, 4]


def test_a_forecasts_echo_of_no_warning():
    body = f"""<Warning><Item><Kind><Status>海上警報なし</Status></Kind>
    <Area>{marine.named("3020")}</Area></Item></Warning>"""
    event = telegrams.event("VPCY51", body)
    assert (event.key, event.warnings[0].kind, event.problems) == ("3000", "none", [])


def test_tide_commentary_has_its_gauges():
    event = corpus.event("official/89_01_01*")
    assert (event.type, event.tags) == ("marine.tide-commentary", ["副振動"])
    figures = [f for section in event.sections for row in section.rows for f in row.figures]
    assert [figure.measure.value for figure in figures[:2]] == [80, 60]


def test_a_tide_flash_is_read_as_its_manual_lays_out():
    item = """<Item><Kind><Property><Type>潮位の実況</Type><TidalLevelPart>
    <jmx_eb:TidalLevel type="潮位" unit="cm">233</jmx_eb:TidalLevel></TidalLevelPart></Property>
    </Kind><Station><Name>神戸</Name><Code>000001</Code></Station></Item>"""
    event = telegrams.event("VPBS51", marine.section("観測実況", item))
    assert (event.type, event.problems) == ("marine.tide-flash", [])
    assert event.sections[0].rows[0].figures[0].measure.value == 233


def test_tide_information_and_sea_ice_are_prose():
    body = '<Comment><Text type="本文">本文です。</Text></Comment>'
    tide = telegrams.event("VMCJ52", body)
    ice = telegrams.event("UNKNOWN", body, title="府県海氷予報")
    assert (tide.type, ice.type) == ("marine.tide", "marine.sea-ice")
    assert tide.text == ice.text == "本文です。"


@pytest.mark.parametrize(
    "code", ["VPZU52", "VPCU51", "VPCY51", "VMCJ52", "VMCJ55", "VPBS51", "VZSA50"]
)
def test_a_cancel_with_an_empty_body_has_no_problems(code):
    assert telegrams.event(code, info_type="取消").problems == []


def test_a_forecast_chart_is_valid_after_its_models_start():
    chart = corpus.event("official/64_01_01*")
    assert (chart.telegram.target_at, chart.valid.at) == (
        time("2013-04-06T21:00"),
        time("2013-04-07T21:00"),
    )
    assert {hazard.kind for hazard in chart.hazards} >= {"gale", "fog", "sea-ice"}
    ice = next(hazard for hazard in chart.hazards if hazard.kind == "sea-ice")
    assert (ice.cells[:2], ice.points) == ([Point(60, 154.5), Point(60, 155)], [])


def test_an_analysis_chart_has_isobars_and_moving_centers():
    chart = corpus.event("official/58_01_01*")
    assert (chart.isobars[0].pressure_hpa, chart.isobars[0].points[0]) == (
        998,
        Point(51.75, 177.48),
    )
    low = chart.systems[0].system
    assert (low.position.latitude, low.position.longitude, low.pressure_hpa) == (47.15, 109.5, 1000)
    assert (low.motion.bearing_deg, low.motion.speed_knots) == (90, 15)


def test_a_charts_typhoon_gathers_its_four_kinds():
    parts = [
        "<Type>台風</Type><CenterPart><jmx_eb:Coordinate>+9.5+120.1/</jmx_eb:Coordinate></CenterPart>",
        """<Type>風</Type><WindSpeedPart><jmx_eb:WindSpeed unit="m/s">18</jmx_eb:WindSpeed>
        <jmx_eb:WindSpeed unit="ノット">35</jmx_eb:WindSpeed></WindSpeedPart>""",
        "<Type>呼称</Type><TyphoonNamePart><Name>WASHI</Name></TyphoonNamePart>",
        "<Type>階級</Type><ClassPart><jmx_eb:TyphoonClass>台風（ＴＳ）</jmx_eb:TyphoonClass></ClassPart>",
    ]
    kinds = "".join(f"<Kind><Property>{part}</Property></Kind>" for part in parts)
    chart = telegrams.event("VZSA50", marine.section("天気図情報", f"<Item>{kinds}</Item>"))
    (found,) = chart.systems
    assert (found.cyclone.name, found.max_wind_knots, chart.problems) == ("WASHI", 35, [])
    assert (found.system.kind, found.system.cyclone_class) == ("typhoon", "台風（ＴＳ）")
