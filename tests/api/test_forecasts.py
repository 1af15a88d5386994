import pytest

from jma_api.routes.forecasts import router
from jma_projector.views.forecasts import VIEW
from tests.support import api, corpus
from tests.support.forecasts import daily, weekly


def client(now=None):
    events = [
        daily(),
        weekly(
            [("130010", "東京地方", "101"), ("130100", "伊豆諸島", "201")],
            [("44132", "東京", 30), ("44263", "八丈島", 27)],
        ),
        daily([("140010", "東部", "300"), ("140020", "西部", "302")], [], heading="神奈川県"),
    ]
    return api.client([router], [VIEW], events, now)


def names(product):
    return [place["name"] for place in product["areas"] + product["stations"]]


def test_a_forecast_area_gets_everything_and_is_told_what_is_missing():
    answer = client().get("/v1/forecasts/130000").json()
    assert answer["data"]["area"] == {"code": "130000", "name": "東京都"}
    assert names(answer["data"]["daily"]) == ["東京地方", "伊豆諸島北部", "東京", "大島"]
    assert answer["missing"] == ["forecast:overview", "forecast:two_week"]


@pytest.mark.parametrize("area", ["130010", "130011", "1310100", "13101", "131016", "１３１０１"])
def test_a_subdivision_district_or_municipality_gets_its_own(area):
    data = client().get(f"/v1/forecasts/{area}").json()["data"]
    assert names(data["daily"]) == names(data["weekly"]) == ["東京地方", "東京"]


def test_a_town_gets_the_wider_weekly_area_and_that_areas_station():
    oshima = client().get("/v1/forecasts/13361").json()["data"]
    assert names(oshima["daily"]) == ["伊豆諸島北部", "大島"]
    assert names(oshima["weekly"]) == ["伊豆諸島", "八丈島"]


@pytest.mark.parametrize("area", ["14100", "14101"])
def test_a_split_city_and_its_ward_are_found(area):
    assert names(client().get(f"/v1/forecasts/{area}").json()["data"]["daily"]) == ["東部"]


@pytest.mark.parametrize(
    ("area", "status", "cause"),
    [
        ("999999", 404, "has this code"),
        ("131017", 404, "has this code"),
        ("tokyo", 404, "has this code"),
        ("270000", 404, "大阪府"),
        ("460000", 400, "460040 or 460100"),
    ],
)
def test_refusals_name_their_cause(area, status, cause):
    response = client().get(f"/v1/forecasts/{area}")
    assert response.status_code == status
    assert cause in response.json()["detail"]


def test_an_expired_forecast_is_not_shown():
    assert client("2024-08-01T00:00:00Z").get("/v1/forecasts/130000").status_code == 404


def test_the_list_is_filtered_and_paged():
    get = client().get
    first = get("/v1/forecasts?limit=1").json()
    second = get("/v1/forecasts", params={"cursor": first["next"]}).json()
    assert [s["area"]["code"] for s in first["data"] + second["data"]] == ["130000", "140000"]
    assert get("/v1/forecasts?prefecture=Kanagawa").json()["data"] == second["data"]
    assert get("/v1/forecasts?prefecture=27").json()["missing"] == ["prefecture:27"]
    assert get("/v1/forecasts?prefecture=99").status_code == 400


def test_chiyoda_from_jmas_sample():
    get = api.client([router], [VIEW], corpus.events("official/24_11_01*")).get
    assert names(get("/v1/forecasts/13101").json()["data"]["daily"]) == ["東京地方", "東京"]
