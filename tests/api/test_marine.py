"""GET /v1/marine."""

import pytest

from jma_api.routes.marine import router
from jma_projector.views.marine import VIEW
from tests.support import api, telegrams
from tests.support.marine import at, high_seas, regional, regional_body, sea


def client(*extra, now=None):
    events = [
        regional(0, ("3010", "22"), ("3010", "11")),
        regional(0, ("5000", "00"), region="5000"),
        high_seas(0, sea("11", "9050"), sea("77", "9010"), code="VPZU53"),
        *extra,
    ]
    return api.client([router], [VIEW], events, now)


def kinds(answer):
    return {e["area"]["code"]: [w["kind"] for w in e["warnings"]] for e in answer.json()["data"]}


def test_lists_what_is_in_force_and_names_what_it_cannot_speak_for():
    answer = client().get("/v1/marine")
    assert kinds(answer) == {"3010": ["storm", "fog"], "9999": ["fog", "unknown"]}
    missing = set(answer.json()["missing"])
    assert missing >= {"sea:1000", "sea:9999"}
    assert not missing & {"sea:3000", "sea:5000"}


def test_an_unknown_kind_passes_every_filter():
    assert kinds(client().get("/v1/marine?kind=storm")) == {"3010": ["storm"], "9999": ["unknown"]}


def test_filters_by_region_and_pages():
    answer = client().get("/v1/marine?region=3000")
    assert (list(kinds(answer)), answer.json()["missing"]) == (["3010"], [])
    cursor = client().get("/v1/marine?limit=1").json()["next"]
    assert list(kinds(client().get("/v1/marine", params={"cursor": cursor}))) == ["9999"]


def test_quiet_expired_and_never_heard_are_three_answers():
    later = client(now=at(25))
    quiet, expired = later.get("/v1/marine/3020").json(), later.get("/v1/marine/3010").json()
    assert (quiet["data"]["warnings"], quiet["missing"]) == ([], [])
    assert (expired["data"]["warnings"], expired["missing"]) == ([], ["sea:3010"])
    assert later.get("/v1/marine/1010").status_code == 404


def test_an_area_shows_its_regions_unplaced_warnings():
    body = regional_body(("3020", "23")).replace("<Name>関東海域南部</Name><Code>3020</Code>", "")
    answer = client(telegrams.event("VPCU51", body)).get("/v1/marine/3020").json()
    assert [warning["kind"] for warning in answer["data"]["warnings"]] == ["typhoon"]


@pytest.mark.parametrize(
    ("url", "status"), [("?kind=lifted", 400), ("?region=3010", 400), ("/3000", 404)]
)
def test_a_wrong_question_is_no_empty_list(url, status):
    assert client().get("/v1/marine" + url).status_code == status
