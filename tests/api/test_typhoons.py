"""The routes of the `typhoons` view."""

from jma_api.routes.typhoons import router
from jma_projector.views.typhoons import VIEW
from tests.support import api
from tests.support.typhoons import track


def test_a_typhoon_answers_to_both_its_numbers():
    http = api.client([router], [VIEW], [track(0, [24], radius=90)])
    (listed,) = http.get("/v1/typhoons").json()["data"]
    assert (listed["name"], listed["analysis"]["class"]) == ("MARIA", "tropical-storm")
    assert listed["analysis"]["storm_area"]["circle"]["axes"][0]["radius_km"] == 90
    for key in ("TC2406", "2405"):
        assert http.get(f"/v1/typhoons/{key}").json()["data"] == listed
    assert http.get("/v1/typhoons/2406").status_code == 404


def test_an_ended_typhoon_is_listed_on_request():
    http = api.client([router], [VIEW], [track(0), track(3, remark="台風消滅（域外へ出る）")])
    assert http.get("/v1/typhoons").json()["data"] == []
    (ended,) = http.get("/v1/typhoons?include_ended=true").json()["data"]
    assert (ended["ended"], ended["milestone"]) == (True, "left")
