"""/v1/rivers, /v1/landslides and /v1/bulletins."""

import pytest

from jma_api.routes import bulletins, landslides, rivers
from jma_projector.views.bulletins import VIEW as BULLETINS
from jma_projector.views.landslides import VIEW as LANDSLIDES
from jma_projector.views.rivers import VIEW as RIVERS
from tests.support import api
from tests.support.hazard_telegrams import TAIHEI, flash, flood, landslide, nankai, read, tornado

NEW_KIND, LIFTED = "999900000100", "999900000200"


@pytest.fixture(scope="module")
def get():
    xmls = [
        flood("30"),
        flood("60", section=NEW_KIND),
        flood("10", section=LIFTED),
        landslide({"1410011": "発表", "1420600": "発表", "1438200": "なし"}),
        nankai("130"),
        tornado("130020", 1),
        flash("新種", 2, event_id="JPTK1_1"),
    ]
    routers = [rivers.router, landslides.router, bulletins.router]
    return api.client(routers, [RIVERS, LANDSLIDES, BULLETINS], [read(xml) for xml in xmls]).get


@pytest.mark.parametrize(
    ("query", "codes"),
    [
        ("", [TAIHEI, NEW_KIND]),
        ("min_class=warning", [TAIHEI, NEW_KIND]),
        ("min_class=emergency", [NEW_KIND]),
        ("prefecture=Akita", [TAIHEI, NEW_KIND]),
        ("prefecture=13", []),
        ("area=05201", [TAIHEI, NEW_KIND]),
        ("area=0520200", [NEW_KIND]),
        ("q=利根", []),
        ("q=太平&limit=1", [TAIHEI]),
    ],
)
def test_river_filters(get, query, codes):
    assert [river["code"] for river in get(f"/v1/rivers?{query}").json()["data"]] == codes


def test_a_lifted_river_is_not_one_never_heard_of(get):
    assert get(f"/v1/rivers/{LIFTED}").json()["data"]["class"] == "none"
    assert get("/v1/rivers/820211000103").status_code == 404
    assert "river:820211000103" in get("/v1/rivers?area=0636700").json()["missing"]


@pytest.mark.parametrize(
    ("query", "codes", "missing"),
    [
        ("prefecture=神奈川", ["1410011", "1420600"], []),
        ("area=14100", ["1410011"], []),
        ("area=1438200", [], []),
        ("area=1310100", [], ["prefecture:13"]),
    ],
)
def test_landslide_filters(get, query, codes, missing):
    answer = get(f"/v1/landslides?{query}").json()
    assert [alert["code"] for state in answer["data"] for alert in state["alerts"]] == codes
    assert answer["missing"] == missing


@pytest.mark.parametrize(
    ("query", "kinds"),
    [
        ("", ["unknown", "tornado", "nankai"]),
        ("kind=nankai", ["unknown", "nankai"]),
        ("area=1336100", ["tornado", "nankai"]),
        ("prefecture=27", ["nankai"]),
    ],
)
def test_bulletin_filters(get, query, kinds):
    assert [each["kind"] for each in get(f"/v1/bulletins?{query}").json()["data"]] == kinds


def test_bulletins_are_paged_and_fetched_by_key(get):
    cursor = get("/v1/bulletins?limit=2").json()["next"]
    (last,) = get("/v1/bulletins", params={"cursor": cursor}).json()["data"]
    assert last == get("/v1/bulletins/nankai").json()["data"]
    assert get("/v1/bulletins/tornado-130010").status_code == 404


@pytest.mark.parametrize(
    ("url", "status"),
    [
        ("/v1/rivers?area=abc", 400),
        ("/v1/rivers?area=1399900", 404),
        ("/v1/landslides?prefecture=48", 400),
        ("/v1/landslides?prefecture=14&area=13101", 400),
        ("/v1/bulletins?kind=tornadoes", 400),
    ],
)
def test_a_mistyped_filter_is_an_error_and_no_all_clear(get, url, status):
    assert get(url).status_code == status
