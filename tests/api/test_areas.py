from xml.etree import ElementTree

import jmacore
from jma_api.routes.areas import router
from jma_projector.views import (
    bulletins,
    eew,
    landslides,
    reports,
    rivers,
    tsunami,
    volcanoes,
    warnings,
)
from tests.support import api, corpus
from tests.support import volcanoes as eruptions
from tests.support.seismic import early_warning, tsunami_warning
from tests.support.warnings import warning_event

MODULES = (warnings, reports, landslides, rivers, bulletins, volcanoes, eew, tsunami)
CHIYODA, HAKONE = "1310100", "1438200"
TOKYO_BAY, MIYAGI_COAST, TOKYO_WARDS = "312", "220", "350"


def client(*events):
    return api.client([router], [module.VIEW for module in MODULES], events)


def ask(area, *events):
    return client(*events).get(f"/v1/areas/{area}").json()


def test_weather_and_an_early_warning_in_one_answer():
    shaking = jmacore.decode(early_warning({TOKYO_WARDS: "5+"}, warned=[TOKYO_WARDS]))
    events = [warning_event("VPWW53", {CHIYODA: ["03"]}), shaking]
    answer = ask("131016", *events)
    assert [kind["code"] for kind in answer["data"]["warnings"]] == ["03"]
    assert [each["class"] for each in answer["data"]["eew"]] == ["warning"]
    assert "view:rivers" in answer["missing"]
    assert not {"view:eew", "view:warnings", "phenomenon:rain"} & set(answer["missing"])
    assert ask(HAKONE, *events)["data"]["eew"] == []


def test_a_tsunami_is_shown_as_not_by_municipality_before_any_weather_is_heard():
    xml = tsunami_warning({TOKYO_BAY: "warning", MIYAGI_COAST: "major-warning"})
    answer = ask(CHIYODA, jmacore.decode(xml))
    coasts = answer["data"]["not_by_municipality"]["tsunami"]
    assert [coast["code"] for coast in coasts] == [TOKYO_BAY]
    assert answer["data"]["area"] == {"code": CHIYODA, "name": "千代田区"}
    assert {"view:eew", "phenomenon:rain", "landslides:130000"} <= set(answer["missing"])


def test_a_volcano_is_listed_for_the_towns_that_it_names():
    warning = eruptions.warning(0, "13", {HAKONE: "02"})
    assert [each["code"] for each in ask("14382", warning)["data"]["volcanoes"]] == ["315"]
    assert ask(CHIYODA, warning)["data"]["volcanoes"] == []


def test_a_volcanic_warning_known_only_from_a_commentary_is_no_all_clear():
    level_5 = eruptions.commentary(0, {"315": "15"})
    assert "volcano:315" in ask(HAKONE, level_5)["missing"]
    placed = eruptions.warning(1, "15", {HAKONE: "01"})
    assert "volcano:315" not in ask(CHIYODA, level_5, placed)["missing"]


def test_a_split_city_answers_with_its_parts():
    data = ask("14100", warning_event("VPWW55", {"1410011": ["43"], "1410012": []}))["data"]
    assert [kind["class"] for kind in data["warnings"]] == ["danger"]
    assert [len(part["warnings"]) for part in data["parts"]] == [1, 0]


def test_a_code_that_is_no_municipality_is_not_answered_with_an_all_clear():
    asked = client(warning_event("VPWW55", {CHIYODA: []}))
    assert [asked.get(f"/v1/areas/{code}").status_code for code in ("13999", "x")] == [404, 404]


def test_a_landslide_alert_is_listed_only_where_it_is_in_force():
    file = corpus.path("official/17_02_01*VXWW50*")
    asked = client(corpus.decode_file(file))
    items = ElementTree.parse(file).findall("{*}Body/{*}Warning/{*}Item")
    alerted = 0
    for item in items:
        data = asked.get("/v1/areas/" + item.findtext("{*}Area/{*}Code")).json()["data"]
        assert bool(data["landslides"]) == (item.findtext("{*}Kind/{*}Code") == "3")
        alerted += len(data["landslides"])
    assert alerted == 2


def test_a_river_is_listed_for_a_town_that_it_may_flood():
    file = corpus.path("real/vxko_flood_lv3*")
    town = ElementTree.parse(file).findtext(".//{*}CityCode")
    found = ask(town, corpus.decode_file(file))["data"]["rivers"]
    assert [river["level"] for river in found] == [3]
