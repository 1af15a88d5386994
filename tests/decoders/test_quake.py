import msgspec
import pytest

from jmacore import decode
from jmacore.quake.scales import Intensity
from tests.support import corpus, seismic, telegrams


def located(**quake):
    return decode(seismic.quake_report(code="VXSE52", quake=seismic.earthquake(**quake)))


def test_a_silent_station_has_an_intensity_of_its_own():
    event = corpus.event("official/32-35_06_03_240613*")
    cities = [city for p in event.prefectures for region in p.regions for city in region.cities]
    (station,) = [s for city in cities for s in city.stations if s.code == "0321532"]
    assert station.intensity == "presumed-5-or-more"
    assert station.intensity_text == "震度５弱以上未入電"


def test_areas_with_only_a_silent_station_need_no_maximum():
    xml = seismic.quake_report({"220": "4", "762": "3"}).decode()
    xml = xml.replace("<MaxInt>3</MaxInt>", "").replace("<Int>3", "<Int>震度５弱以上未入電")
    event = decode(xml.encode())
    assert (event.prefectures[1].max_intensity, event.problems) == ("presumed-5-or-more", [])


def test_intensities_rank_in_jmas_order():
    labels = ["1", "4", "5-", "5+", "6-", "6+", "7"]
    assert sorted(map(Intensity, labels[::-1]), key=lambda each: each.rank) == labels


def test_origin_and_arrival_are_both_kept():
    quake = corpus.event("real/20260426202909*").earthquake
    assert quake.origin_time.isoformat() == "2026-04-27T05:23:00+09:00"
    assert quake.arrival_time.isoformat() == "2026-04-27T05:24:00+09:00"


def test_an_eruption_abroad_has_no_depth_or_magnitude_and_keeps_its_comment():
    comment = "　海外で大規模な噴火が発生しました。\n　今後の情報に注意してください。"
    xml = corpus.path("official/32-39_05_01*").read_text("utf-8")
    xml = xml.replace("-072.6-60000/", "-072.6/")
    xml = xml.replace('description="Ｍ８．５">8.5', 'condition="不明" description="Ｍ不明">NaN')
    xml = xml.replace("ＰＴＷＣでは２７日１５時４６分に津波情報を発表しています。", comment)
    event = decode(xml.encode())
    place, size = event.earthquake.hypocenter, event.earthquake.magnitude
    assert (place.latitude, place.longitude, place.depth_km) == (-36.1, -72.6, None)
    assert (size.value, size.over_8, size.text) == (None, False, "Ｍ不明")
    assert (event.comments.free_form, event.problems) == (comment, [])


@pytest.mark.parametrize(("text", "over_8"), [("Ｍ不明", False), ("Ｍ８を超える巨大地震", True)])
def test_a_magnitude_in_words_has_no_number(text, over_8):
    magnitude = located(magnitude=text).earthquake.magnitude
    assert (magnitude.value, magnitude.text, magnitude.over_8) == (None, text, over_8)


@pytest.mark.parametrize(
    ("coordinate", "depth"),
    [("+39.0+140.9-10000/", b"10.0"), ("+39.0+140.9+0/", b"0.0"), ("+39.0+140.9/", b"null")],
)
def test_depth_is_in_kilometers_downward(coordinate, depth):
    assert (
        msgspec.json.encode(located(coordinate=coordinate).earthquake.hypocenter.depth_km) == depth
    )


def test_a_garbled_coordinate_leaves_the_rest():
    event = located(coordinate="+39.0+east/")
    assert (event.earthquake.hypocenter.latitude, event.earthquake.magnitude.value) == (None, 6.5)
    assert [problem.code for problem in event.problems] == ["unreadable"]


def test_an_update_prefers_degrees_and_minutes():
    place = corpus.event("official/32-35_03_02*").earthquake.hypocenter
    assert place.latitude == pytest.approx(34 + 47.1 / 60)
    assert (place.longitude, place.depth_km) == (pytest.approx(138 + 29.9 / 60), 23)


def test_long_period_motion_is_given_by_band():
    event = corpus.event("official/78_01_01*")
    assert (event.max_intensity, event.max_long_period_class, event.category) == ("5-", "3", "4")
    station = event.prefectures[0].regions[0].stations[0]
    assert (station.name, station.long_period_class) == ("登米市中田町", "3")
    assert msgspec.structs.astuple(station.bands[1]) == (2, "3", 50.3)


def test_a_long_period_velocity_in_another_unit_is_not_taken():
    station = (
        "<IntensityStation><Name>点</Name><Code>1</Code><LgInt>2</LgInt>"
        '<Sva unit="m/s">0.3</Sva></IntensityStation>'
    )
    body = f"<Intensity><Observation><Pref><Area>{station}</Area></Pref></Observation></Intensity>"
    (read,) = telegrams.event("VXSE62", body).prefectures[0].regions[0].stations
    assert (read.long_period_class, read.velocity_cm_s) == ("2", None)


def test_counts_are_by_period():
    last = corpus.event("official/32-35_03_01*").tallies[-1]
    assert (last.span, last.total, last.felt) == ("cumulative", 1704, 1)


def test_a_count_of_minus_one_is_not_given():
    item = (
        f'<Item type="１時間地震回数"><StartTime>{seismic.ORIGIN}</StartTime>'
        f"<EndTime>{seismic.ORIGIN}</EndTime><Number>-1</Number><FeltNumber>0</FeltNumber></Item>"
    )
    event = telegrams.event("VXSE60", f"<EarthquakeCount>{item}</EarthquakeCount>")
    assert [(each.span, each.total, each.felt) for each in event.tallies] == [("hourly", None, 0)]


def test_activity_names_a_damaging_quake():
    event = telegrams.event("VXSE56", '<Naming english="Ｑ">某地震</Naming><Text>概要</Text>')
    assert (event.name, event.english_name, event.text) == ("某地震", "Ｑ", "概要")


def test_a_notice_is_its_text():
    event = telegrams.event("VZSE40", "<Text>訓練を行います。</Text>")
    assert (event.type, event.text) == ("quake.notice", "訓練を行います。")


def information(element, code=None):
    serial = f"<InfoSerial><Name>名</Name><Code>{code}</Code></InfoSerial>" if code else ""
    return f"<{element}><InfoKind>情報</InfoKind>{serial}<Text>本文</Text></{element}>"


@pytest.mark.parametrize(
    ("code", "keyword"),
    [
        ("112", "investigating"),
        ("120", "megaquake-alert"),
        ("130", "megaquake-caution"),
        ("190", "investigation-ended"),
        ("555", "unknown"),
    ],
)
def test_nankai_keywords(code, keyword):
    event = telegrams.event("VYSE50", information("EarthquakeInfo", code))
    assert (event.keyword, event.keyword_code) == (keyword, code)


def test_jmas_megaquake_alert():
    event = corpus.event("official/74_01_04*")
    assert (event.keyword, event.keyword_name) == ("megaquake-alert", "巨大地震警戒")


def test_a_subsequent_advisory_has_its_explanation():
    event = telegrams.event("VYSE60", information("EarthquakeInfo"), event_id=seismic.EVENT_ID)
    assert (event.type, event.explanation, event.problems) == (
        "quake.subsequent-advisory",
        "本文",
        [],
    )


def test_tokai_information_is_known_by_its_title():
    event = decode(telegrams.telegram(None, information("Tokai", "900"), title="東海地震予知情報"))
    assert (event.type, event.occasion, event.problems) == ("quake.tokai", "ended", [])


@pytest.mark.parametrize(
    "code",
    [
        *("VXSE43", "VXSE45", "VXSE47", "VXSE51", "VXSE53", "VXSE56", "VXSE60", "VXSE62"),
        *("VYSE50", "VYSE60", "VZSE40", "VTSE41", "VTSE51", "VTSE52"),
    ],
)
def test_a_cancel_needs_only_its_text(code):
    event = decode(seismic.cancel(code))
    assert (event.text, event.key, event.problems) == ("取り消します。", seismic.EVENT_ID, [])
