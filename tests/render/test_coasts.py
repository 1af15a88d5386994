"""Tsunami coasts on a map."""

import json

import jmacore
from jma_api.routes.map import router
from jma_projector.views import tsunami
from jmacore.places import PLACES
from tests.render.pages import text
from tests.support import api, corpus, seismic

IWATE, MIYAGI = "210", "220"
MIYAKO, MORIOKA = "0320200", "0320100"


def warning(coasts, **options):
    return jmacore.decode(seismic.tsunami_warning(coasts, **options))


def coasts_in(collection):
    features = (each for each in collection["features"] if each["properties"]["feature"] == "coast")
    return {each["properties"]["code"]: each for each in features}


def drawn(event):
    return coasts_in(json.loads(text(event, "geojson")))


def test_a_coast_is_the_points_of_its_shores_municipalities_and_says_so():
    coast = drawn(warning({IWATE: "major-warning"}, heights={IWATE: "巨大"}))[IWATE]
    facts, geometry = coast["properties"], coast["geometry"]
    assert (geometry["type"], facts["drawn_as"]) == ("MultiPoint", "municipality-points")
    assert (facts["class"], facts["severity"]) == ("major-warning", "emergency")
    assert (facts["height_text"], "height_m" in facts) == ("巨大", False)
    points = dict(zip(facts["municipalities"], geometry["coordinates"], strict=True))
    assert MORIOKA not in points
    assert points[MIYAKO] == [PLACES[MIYAKO].point.longitude, PLACES[MIYAKO].point.latitude]


def test_a_lifted_coast_is_left_off_and_an_unknown_one_is_kept_with_no_shape():
    found = drawn(warning({IWATE: "none", "999": "warning"}))
    assert {code: each["geometry"] for code, each in found.items()} == {"999": None}


def test_all_66_coasts_are_drawn_with_the_bounds_of_their_heights():
    assert all(each["geometry"] for each in drawn(corpus.event("official/32-39_11_13_*")).values())
    iwate = drawn(corpus.event("official/32-39_11_11_*"))[IWATE]["properties"]
    assert (iwate["height_m"], iwate["height_bound"]) == (10, "above")


def test_the_map_has_the_coasts_only_when_they_are_asked_for():
    client = api.client([router], [tsunami.VIEW], [warning({IWATE: "warning", MIYAGI: "advisory"})])
    found = coasts_in(client.get("/v1/map?view=tsunami,quakes").json()["data"])
    assert {code: each["properties"]["class"] for code, each in found.items()} == {
        IWATE: "warning",
        MIYAGI: "advisory",
    }
    assert client.get("/v1/map").json()["data"]["features"] == []
