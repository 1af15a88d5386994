"""Rivers, landslides, bulletins, seas and typhoons: where a telegram disagrees with itself."""

import pytest

import jmacore
from jma_projector.views import marine as marine_view
from tests.support import hazard_telegrams as hazards
from tests.support import marine, telegrams, typhoons
from tests.support import whole_telegrams as written
from tests.support.views import project
from tests.support.whole_telegrams import without

FIRST_ITEM = "Body/Warning/Item[1]"


def faults(event):
    return {problem.code for problem in event.problems}


def reworded(xml, old, new):
    assert old.encode() in xml
    return jmacore.decode(xml.replace(old.encode(), new.encode()))


def warned(notices):
    return {notice.code for notice in notices if notice.in_force}


def test_a_landslide_alert_that_only_the_headline_has_is_in_force():
    event = jmacore.decode(without(written.landslide(), FIRST_ITEM))
    assert warned(event.municipalities) == {"1420600", "1438200"}
    assert faults(event) == {"contradiction"}


def test_a_landslide_alert_that_only_the_body_lifts_is_in_force():
    event = reworded(
        written.landslide(),
        "<Name>警戒</Name><Code>3</Code><Status>継続",
        "<Name>解除</Name><Code>1</Code><Status>解除",
    )
    assert warned(event.municipalities) == {"1420600", "1438200"}
    assert faults(event) == {"contradiction"}


def test_a_landslide_alert_that_only_the_body_has_is_in_force():
    xml = without(written.landslide(), "Head/Headline/Information/Item/Areas/Area[1]")
    event = jmacore.decode(xml)
    assert warned(event.municipalities) == {"1420600", "1438200"}
    assert faults(event) == {"contradiction"}


@pytest.mark.parametrize(
    ("lost", "fault"),
    [
        ("Body/Warning[3]/Item[1]", "contradiction"),
        ("Body/Warning[3]", "missing"),
        ("Head/ValidDateTime", "missing"),
        ("Head/Headline/Information[4]", "contradiction"),
    ],
)
def test_a_tornado_advisory_that_has_lost(lost, fault):
    event = jmacore.decode(without(written.tornado(), lost))
    assert warned(event.municipalities) == {"1310100"}
    assert fault in faults(event)


def test_a_flash_with_no_tag_takes_its_subject_from_its_title():
    event = jmacore.decode(without(written.flash(), "Head/Headline/Information/Item/Kind"))
    assert (event.subject, faults(event)) == ("rainband", {"contradiction"})


@pytest.mark.parametrize(
    "xml",
    [
        hazards.flood("40").replace(b"<Code>40<", b"<Code>20<"),
        written.headed(hazards.flood("10"), "太平川レベル４氾濫危険警報"),
        hazards.flood(
            "30", headline="【警戒レベル４相当情報［洪水］】太平川では、氾濫危険水位に到達"
        ),
    ],
    ids=["name", "title", "headline"],
)
def test_a_river_takes_the_gravest_level_that_its_telegram_names(xml):
    event = jmacore.decode(xml)
    assert (event.alert.level, event.alert.class_, event.alert.in_force) == (4, "danger", True)
    assert faults(event) == {"contradiction"}


def test_a_river_whose_event_id_is_garbled_is_known_by_its_section():
    event = reworded(hazards.flood("40"), f"<EventID>{hazards.TAIHEI}", "<EventID>P")
    assert (event.key, faults(event)) == (hazards.TAIHEI, {"contradiction"})


def test_a_gauge_keeps_its_figures_as_written():
    station = hazards.named("Station", "牛島", "1")
    body = f"""<MeteorologicalInfos><TimeSeriesInfo><TimeDefines><TimeDefine timeId="1">
    <DateTime>{hazards.at(0)}</DateTime></TimeDefine></TimeDefines>
    <Item><Kind><Property><Type>水位</Type><WaterLevelPart>
    <jmx_eb:WaterLevel type="水位" unit="m" refID="1" condition="正常">4.20</jmx_eb:WaterLevel>
    <jmx_eb:WaterLevel type="レベル" refID="1">3</jmx_eb:WaterLevel>
    </WaterLevelPart></Property></Kind>{station}</Item></TimeSeriesInfo></MeteorologicalInfos>
    <AdditionalInfo><FloodForecastAddition><HydrometricStationPart>
    {hazards.named("Area", "牛島", "1")}<Criteria>
    <jmx_eb:WaterLevel type="レベル４氾濫危険水位" unit="m">4.50</jmx_eb:WaterLevel>
    </Criteria></HydrometricStationPart></FloodForecastAddition></AdditionalInfo>"""
    (gauge,) = jmacore.decode(hazards.flood("30", body=body)).gauges
    assert [(each.figure, each.level) for each in gauge.readings] == [("4.20", 3)]
    assert gauge.threshold_figures == ["4.50"]


@pytest.mark.parametrize("lost", [FIRST_ITEM, "Head/Headline/Information/Item[1]"])
def test_a_sea_warning_whose_headline_and_body_differ_lifts_nothing(lost):
    earlier = marine.regional(0, ("3020", "10"))
    event = jmacore.decode(without(written.regional_marine(), lost))
    assert faults(event) == {"contradiction"}
    entries = project(marine_view.VIEW, [earlier, event])
    assert {each.code for each in entries["3010"].warnings} == {"22", "11"}
    assert {each.code for each in entries["3020"].warnings} == {"21", "10"}


def test_an_all_clear_at_sea_beside_a_warning_is_a_contradiction():
    assert faults(marine.regional(0, ("3000", "00"), ("3010", "21"))) == {"contradiction"}


def test_a_typhoon_on_the_high_seas_that_only_the_headline_has_is_a_contradiction():
    event = jmacore.decode(without(written.high_seas(), "Body/MeteorologicalInfos[1]"))
    assert faults(event) == {"contradiction"}


def test_a_typhoon_that_is_still_forecast_has_not_ended():
    event = typhoons.track(0, [24], remark="台風消滅（温帯低気圧化）")
    assert (event.typhoon.ended, faults(event)) == (False, {"contradiction"})


def test_a_typhoon_is_as_intense_as_its_wind():
    event = typhoons.track(0, grade="台風(TY)", intensity="強い", knots=105)
    assert (event.analysis.intensity, faults(event)) == ("violent", {"contradiction"})


@pytest.mark.parametrize("code", ["VPFT50", "VPFD51", "VPFW50", "VPWP50", "VPFD61"])
def test_a_forecast_for_no_place_is_a_problem(code):
    assert "missing" in faults(telegrams.event(code))


def test_a_water_level_notice_whose_event_id_is_garbled_is_known_by_its_river():
    event = reworded(hazards.flood("40", section="8201813100"), "<EventID>82", "<EventID>P")
    assert (event.key, faults(event)) == ("8201813100", {"contradiction"})


def test_a_high_seas_bulletin_with_a_faulty_headline_lifts_nothing():
    earlier = marine.high_seas(0, marine.sea("11", "9010"))
    event = jmacore.decode(without(written.high_seas(), "Head/Headline"))
    warnings = project(marine_view.VIEW, [earlier, event])["9999"].warnings
    assert "9010" in {each.high_seas.area.code for each in warnings}


def test_a_garbled_code_of_a_sea_is_a_problem():
    xml = telegrams.telegram("VPZU52", marine.high_seas_body(marine.sea("11", "9010")))
    assert faults(reworded(xml, "9010", "NaN")) == {"unreadable"}
