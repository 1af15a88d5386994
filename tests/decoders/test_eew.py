import pytest

from jmacore import decode
from tests.support import corpus, seismic, telegrams


def test_a_warning_gives_each_region_its_shaking_and_arrival():
    event = corpus.event("official/37_01_02*")
    assert (event.type, event.class_, event.emergency) == ("eew.warning", "warning", True)
    by_code = {region.code: region for region in event.regions}
    plum, arrived, expected = by_code["622"], by_code["751"], by_code["620"]
    assert (plum.arrival, plum.arrival_time) == ("not-predicted", None)
    assert plum.predicted_at.isoformat() == "2024-04-17T23:15:04+09:00"
    assert (arrived.arrival, arrived.intensity.lower, arrived.intensity.upper) == (
        "arrived",
        "4",
        "5-",
    )
    assert expected.arrival_time.isoformat() == "2024-04-17T23:15:12+09:00"
    assert [area.name for area in event.warned_districts] == ["四国", "九州", "中国"]
    assert (event.max_long_period_class.lower, event.trend.intensity.shift) == ("2", "steady")


def test_warned_regions_come_from_the_headline_and_else_from_the_body():
    newer, older = corpus.event("official/77_01_06*"), corpus.event("official/36_01_06*")
    assert (newer.class_, older.class_, newer.emergency) == ("warning", "warning", False)
    assert {a.code for a in newer.warned_regions} - {a.code for a in older.warned_regions} == {
        "592"
    }


@pytest.mark.parametrize("source", ["jma", "ours"])
def test_an_assumed_hypocenter_is_marked(source):
    xml = (
        corpus.path("official/77_01_01*").read_bytes()
        if source == "jma"
        else seismic.early_warning()
    )
    assert not decode(xml).earthquake.hypocenter.assumed
    event = decode(
        xml.replace(b"</OriginTime>", "</OriginTime><Condition>仮定震源要素</Condition>".encode())
    )
    assert (event.earthquake.hypocenter.assumed, event.earthquake.magnitude.assumed) == (True, True)
    assert event.problems == []


def test_strong_shaking_alone_has_no_origin_and_no_upper_bound():
    event = corpus.event("official-older/36_04_01*")
    assert (event.earthquake.origin_time, event.earthquake.hypocenter.assumed) == (None, True)
    assert (event.max_intensity.lower, event.max_intensity.upper) == ("5-", None)


@pytest.mark.parametrize(
    ("intensity", "warned", "class_", "emergency"),
    [
        ("6-", ["220"], "warning", True),
        ("5+", ["220"], "warning", False),
        ("6-", [], "forecast", False),
    ],
)
def test_a_warning_of_6_lower_is_an_emergency(intensity, warned, class_, emergency):
    event = decode(seismic.early_warning({"220": intensity}, warned=warned, final=True))
    assert (event.class_, event.emergency, event.final) == (class_, emergency, True)
    assert event.problems == []


def test_a_warning_of_long_period_class_4_is_an_emergency():
    swaying = b"</ForecastInt><ForecastLgInt><From>4</From><To>over</To></ForecastLgInt>"
    xml = seismic.early_warning({"220": "4"}, code="VXSE43")
    assert decode(xml.replace(b"</ForecastInt>", swaying)).emergency


def test_an_unknown_kind_may_be_a_warning():
    event = decode(seismic.early_warning({"220": "4"}).replace(b"<Code>00<", b"<Code>20<"))
    assert (event.class_, event.regions[0].kind.code) == ("unknown", "20")


def test_a_delivery_test_has_only_text():
    event = corpus.event("official/54_01_01*")
    assert (event.type, event.text) == ("eew.test", "緊急地震速報のテスト電文です。")


def test_realtime_intensity_gives_areas_the_highest_of_their_stations():
    def named(tag, code, inside):
        return f"<{tag}><Name>名</Name><Code>{code}</Code>{inside}</{tag}>"

    stations = named("IntensityStation", "0420202", "<Int>3</Int><K>2.6</K>")
    stations += named("IntensityStation", "0420203", "<Int>0</Int><K>-1.2</K>")
    prefecture = named("Pref", "04", named("Area", "222", named("City", "0420200", stations)))
    event = telegrams.event(
        "VXSE47", f"<Intensity><Observation>{prefecture}</Observation></Intensity>"
    )
    city = event.prefectures[0].regions[0].cities[0]
    assert [station.instrumental_intensity for station in city.stations] == [2.6, -1.2]
    assert (event.prefectures[0].max_intensity, event.problems) == ("3", [])
