import pytest
from lxml import etree

import jmacore
from tests.support import corpus
from tests.support.hazard_telegrams import TAIHEI, flood, read


@pytest.mark.parametrize(
    ("code", "class_", "level", "in_force"),
    [
        ("10", "none", None, False),
        ("20", "advisory", 2, True),
        ("22", "advisory", 2, True),
        ("31", "warning", 3, True),
        ("40", "danger", 4, True),
        ("51", "emergency", 5, True),
    ],
)
def test_the_alert_is_read_from_the_headline_of_an_empty_body(code, class_, level, in_force):
    event = read(flood(code))
    alert = event.alert
    assert (alert.class_, alert.level, alert.in_force) == (class_, level, in_force)
    assert alert.emergency == (code == "51")
    assert (event.key, event.section.name, event.problems) == (TAIHEI, "太平川", [])


def test_a_new_kind_is_in_force_as_unknown():
    event = read(flood("60"))
    assert (event.alert.class_, event.alert.in_force) == ("unknown", True)
    assert [(p.code, p.text) for p in event.problems] == [("unknown-value", "60")]


def test_one_intact_copy_of_the_kind_is_enough():
    event = read(flood("40").replace(b"<Code>40<", b"<Code>10<", 2))
    assert event.alert.level == 4
    assert [p.code for p in event.problems] == ["unreadable"]


def test_a_lifting_code_under_a_warnings_name_lifts_nothing():
    assert read(flood("40").replace(b"<Code>40<", b"<Code>10<")).alert.in_force


def test_a_cancellation_has_a_key_and_no_alert():
    event = read(flood(None))
    assert (event.key, event.alert, event.problems) == (TAIHEI, None, [])


def test_a_reading_with_no_value_has_no_level():
    body = """<MeteorologicalInfos><TimeSeriesInfo><TimeDefines>
      <TimeDefine timeId="1"><DateTime>2026-07-01T12:00:00+09:00</DateTime></TimeDefine>
      <TimeDefine timeId="2"><DateTime>2026-07-01T13:00:00+09:00</DateTime></TimeDefine>
      </TimeDefines><Item><Kind><Property><Type>水位</Type><WaterLevelPart>
      <jmx_eb:WaterLevel type="レベル" refID="2">9</jmx_eb:WaterLevel>
      <jmx_eb:WaterLevel type="水位" unit="m" refID="1" condition="上昇">3.25</jmx_eb:WaterLevel>
      <jmx_eb:WaterLevel type="レベル" refID="1">3</jmx_eb:WaterLevel>
      <jmx_eb:WaterLevel type="水位" unit="m" refID="2" condition="未計算"/>
      </WaterLevelPart></Property></Kind><Station><Name>橋</Name><Code>1</Code></Station></Item>
      </TimeSeriesInfo></MeteorologicalInfos>"""
    event = read(flood("30", body=body))
    (gauge,) = event.gauges
    assert [
        (r.period.start.hour, r.measure.value, r.measure.condition, r.level) for r in gauge.readings
    ] == [(12, 3.25, "上昇", 3), (13, None, "未計算", None)]
    assert event.problems == []


def test_each_gauge_of_jmas_joins_its_readings_and_thresholds():
    events = corpus.events("official/16_0[89]*") + corpus.events("real/vxko*")
    gauges = [gauge for event in events for gauge in event.gauges]
    assert gauges
    assert all(gauge.readings and gauge.thresholds for gauge in gauges)


def test_flood_water_has_a_time_and_a_depth():
    event = corpus.event("official/16_04_01*")
    first = next(arrival for outlook in event.outlooks for arrival in outlook.arrivals)
    assert (first.place, first.min_depth_m, first.max_depth_m) == ("○市市役所", 0, 0.5)
    assert first.arrives.at.isoformat() == "2019-05-27T11:00:00+09:00"
    assert any(zone.after_breach for zone in corpus.event("official/16_11_02*").inundation)


def test_the_real_telegram_named_cancellation_is_a_lift():
    event = corpus.event("real/vxko_flood_cancellation*")
    assert (event.telegram.info_type, event.alert.in_force) == ("issue", False)


def test_any_area_that_loses_its_code_keeps_its_name_and_is_reported():
    xml = corpus.path("real/vxko_flood_lv3*").read_bytes()
    count = len(etree.fromstring(xml).findall(".//{*}Area/{*}Code"))
    assert count > 3
    for index in range(count):
        root = etree.fromstring(xml)
        code = root.findall(".//{*}Area/{*}Code")[index]
        area = code.getparent()
        area.remove(code)
        event = jmacore.decode(etree.tostring(root))
        assert f"code=None, name='{area.findtext('{*}Name')}'" in repr(event)
        assert [p.code for p in event.problems if p.path.endswith("Code")] == ["missing"]
        assert (event.key, event.alert.level) == (TAIHEI, 3)


def test_a_water_level_notice():
    event = corpus.event("official/91_01_01*")
    assert (event.type, event.key, event.alert.level) == ("weather.river-level", "8201813100", 2)
    assert event.statements[0].risk.name == "警戒レベル２"
    (gauge,) = event.gauges
    assert [threshold.value for threshold in gauge.thresholds] == [2.6, 3.1, 3.8]
    assert [each.value.value for each in gauge.runoff_index[:2]] == [10, None]
    assert event.inundation[0].places[0].code == "0442101"
