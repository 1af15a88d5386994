import pytest

from jma_api.routes.places import router
from tests.support.api import client


@pytest.fixture(scope="module")
def api():
    return client([router], [], [], now="2024-01-01T00:00:00+09:00")


def test_a_place_is_found_on_an_empty_store(api):
    (place,) = api.get("/v1/places", params={"q": "宮古市"}).json()["data"]
    assert place["name"] == {"ja": "宮古市", "kana": "みやこし", "en": "Miyako City"}
    assert (place["code"], place["prefecture"], place["coasts"]) == ("0320200", "03", ["210"])
    assert {"jma.change.warnings.03.0320200", "jma.change.tsunami.210"} <= set(place["subjects"])


def test_a_shared_name_lists_each_place_and_a_cut_list_says_so(api):
    found = api.get("/v1/places", params={"q": "府中市"}).json()
    assert [place["code"] for place in found["data"]] == ["1320600", "3420800"]
    cut = api.get("/v1/places", params={"q": "府中市", "limit": 1}).json()
    assert (len(cut["data"]), cut["total"]) == (1, 2)


def test_a_point_gives_its_place(api):
    (place,) = api.get("/v1/places?point=35.68,139.76").json()["data"]
    assert place["code"] == "1310100"


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("point=139.76,35.68", "longitude first"),
        ("q=139.76,35.68", "longitude first"),
        ("point=30,135", "2 km"),
        ("point=Tokyo", "not a latitude"),
        ("", "one of"),
        ("q=", "one of"),
        ("q=a&point=35,139", "one of"),
        ("name=Wajima", "no parameter"),
    ],
)
def test_a_wrong_question_is_refused_with_its_cause(api, query, cause):
    response = api.get(f"/v1/places?{query}")
    assert response.status_code == 400
    assert cause in response.json()["detail"]
