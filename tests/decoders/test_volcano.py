"""What the volcano telegrams mean."""

from datetime import datetime

import pytest

import jmacore
from tests.support import corpus, telegrams, volcanoes
from tests.support.volcanoes import GOTEMBA, HAKONE_TOWN


def test_level_five_is_an_emergency_warning():
    event = corpus.event("official/45_02_01_*")
    (status,) = event.volcanoes
    assert (event.key, event.emergency, status.volcano.name) == ("315", True, "箱根山")
    assert (status.alert.level, status.previous.level, status.change) == (5, 1, "raised")
    position = status.volcano.position
    assert (position.latitude, position.longitude) == pytest.approx((35.233333, 139.020833))
    assert position.altitude_m == 1438
    (town,), (response,) = event.municipalities, event.responses
    assert (town.area.code, town.alert.emergency) == ("1438200", True)
    assert response.alert.name == "噴火警報：避難等"
    assert "火砕流" in event.prose.activity


@pytest.mark.parametrize(
    ("code", "class_", "level"),
    [
        ("11", "none", 1),
        ("13", "warning", 3),
        ("14", "emergency", 4),
        ("21", "none", None),
        ("24", "warning", None),
        ("25", "emergency", None),
        ("35", "none", None),
        ("36", "warning", None),
        ("19", "unknown", None),
    ],
)
def test_classes_and_levels(code, class_, level):
    event = volcanoes.warning(0, code)
    alert = event.volcanoes[0].alert
    assert (alert.class_, alert.level, alert.in_force) == (class_, level, class_ != "none")
    assert event.emergency == (class_ == "emergency")


def test_a_warning_for_the_foothills_is_no_emergency():
    assert not volcanoes.warning(0, "24", {HAKONE_TOWN: "01"}, {HAKONE_TOWN: "47"}).emergency


def test_a_block_of_an_unforeseen_type_still_gets_through():
    body = volcanoes.warning_body("13", {HAKONE_TOWN: "02"}).replace("対象市町村等", "新区分")
    event = volcanoes.event("VFVO50", 0, body)
    assert event.municipalities[0].alert.class_ == "warning"
    assert [(p.code, p.path) for p in event.problems] == [
        ("unknown-value", "Body/VolcanoInfo[2]/@type")
    ]


def test_the_monthly_commentary_covers_every_volcano():
    event = corpus.event("official/44_01_01_*")
    by_code = {status.volcano.code: status for status in event.volcanoes}
    assert (event.key, len(by_code), by_code["509"].alert.level) == ("900", 112, 5)
    assert by_code["331"].volcano.position.altitude_m == -29


def test_marine_warning():
    (sea,) = corpus.event("official/46_01_01_*").sea_areas
    assert (sea.area.code, sea.alert.class_, sea.previous.class_) == ("5200", "warning", "none")


def test_an_unknown_plume_height_is_not_zero():
    event = corpus.event("official/43_01_01_*")
    height = event.sighting.colored_plume.height_above_crater
    assert (event.key, height.value, height.condition) == ("306", None, "不明")
    assert event.eruptions[0].time.local.at == datetime.fromisoformat("2020-05-22T14:45+09:00")


def test_no_plume_has_no_direction_and_keeps_its_wording():
    xml = corpus.path("official/43_01_01_*").read_text("utf-8").replace("流向不明", "噴煙なし")
    event = jmacore.decode(xml.encode())
    drift = event.sighting.colored_plume.drift
    assert (drift.bearing_deg, drift.name, event.problems) == (None, "噴煙なし", [])


@pytest.mark.parametrize(
    ("word", "bearing"), [("噴煙なし", None), ("直上", None), ("流向不明", None), ("北西", 315)]
)
def test_plume_directions(word, bearing):
    body = volcanoes.block("噴火に関する火山観測報", volcanoes.item("51", "315", condition="")) + (
        f"<VolcanoObservation><WhitePlume><jmx_eb:PlumeDirection>{word}</jmx_eb:PlumeDirection>"
        "</WhitePlume></VolcanoObservation>"
    )
    event = volcanoes.event("VFVO52", 0, body)
    drift = event.sighting.white_plume.drift
    assert (drift.bearing_deg, drift.name, event.problems) == (bearing, word, [])


def test_a_flash_may_be_presumed():
    event = corpus.event("official/67_01_03_*")
    (eruption,) = event.eruptions
    assert (eruption.phenomenon, eruption.presumed) == ("eruption", True)
    assert eruption.time.local.dubious == "頃"
    assert event.municipalities[0].area.name == "長野県王滝村"
    assert event.prose.note == "噴火時刻を１１時５２分に修正"


def test_the_wind_above_the_crater():
    event = corpus.event("official/79_01_01_*")
    crater = event.eruptions[0].volcano.crater_position
    assert (crater.latitude, crater.longitude) == pytest.approx((31.577167, 130.658833))
    assert event.sighting.colored_plume.drift.bearing_deg == 135
    layer = next(layer for layer in event.sighting.wind.layers if layer.representative)
    assert (layer.altitude.value, layer.direction.value, layer.speed.value) == (5000, 60, 15)


def test_a_scheduled_ash_forecast_is_hypothetical():
    event = corpus.event("official/66_01_01_*")
    assert (event.stage, event.hypothetical, len(event.periods)) == ("scheduled", True, 6)
    first = event.periods[0]
    assert first.period.end == datetime.fromisoformat("2021-05-17T18:00:00+09:00")
    ash, stones = first.zones
    assert (ash.amount, ash.reach.value, ash.drift.bearing_deg) == ("unspecified", 100, 90)
    start = ash.polygons[0].points[0]
    assert (start.latitude, start.longitude) == (31.6844, 131.3)
    assert (stones.amount, stones.size.unit) == ("stones", "cm")


def test_the_retitled_ash_forecast_has_depth_classes():
    event = volcanoes.ash_forecast("VFVO54", 0, "31", "32", "37", "40", title="火山灰予報（速報）")
    amounts = [zone.amount for zone in event.periods[0].zones]
    assert amounts == ["light", "moderate", "heavy", "stones"]
    assert (event.stage, event.problems) == ("preliminary", [])


def test_ash_warnings_have_codes_of_their_own():
    event = volcanoes.ash_warning(0, {HAKONE_TOWN: "03", GOTEMBA: "01"})
    assert [each.alert.class_ for each in event.municipalities] == ["severe", "advisory"]
    assert event.municipalities[0].ash_depth == "３ｃｍ以上"
    assert (event.sources[0].volcano.code, event.key, event.problems) == ("315", None, [])


@pytest.mark.parametrize(
    "code",
    ["VFVO50", "VFVO51", "VFVO52", "VFVO53", "VFVO56", "VFVO60", "VFVO70", "VFSV50", "VZVO40"],
)
def test_a_bare_cancel_has_no_problems(code):
    event = volcanoes.cancel(code, 0)
    assert (event.domain, event.text, event.problems) == ("volcano", "取消", [])


def test_the_retitled_ash_forecast_is_known_by_its_title_alone():
    event = jmacore.decode(telegrams.telegram("VFVO54", title="火山灰予報（速報）"))
    assert (event.type, event.telegram.code) == ("volcano.ash-forecast", "VFVO54")
