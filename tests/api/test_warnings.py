import pytest

from jma_api.routes.warnings import router
from jma_projector.views import reports, warnings
from tests.support import api
from tests.support.warnings import summary_event, warning_event

TOKYO = {"1310100": ["03::土砂災害", "14"], "1310200": ["10"], "1310300": [], "1310400": ["99"]}
KANAGAWA = {"1410011": ["10", "14"], "1410012": ["03"], "1420700": []}


def ask(*events):
    return api.client([router], [warnings.VIEW, reports.VIEW], events)


@pytest.fixture(scope="module")
def client():
    tokyo = warning_event("VPWW53", TOKYO, headline="土砂災害に警戒してください。")
    return ask(tokyo, warning_event("VPWW53", KANAGAWA))


def listed(client, **query):
    return [
        each["area"]["code"] for each in client.get("/v1/warnings", params=query).json()["data"]
    ]


@pytest.mark.parametrize("area", ["1310100", "13101", "131016"])
def test_a_municipality_by_any_of_its_codes(client, area):
    answer = client.get(f"/v1/warnings/{area}").json()
    data = answer["data"]
    assert data["area"] == {"code": "1310100", "name": "千代田区"}
    assert data["warnings"][0] == {
        "code": "03",
        "name": "大雨警報",
        "phenomenon": "rain",
        "class": "warning",
        "level": None,
        "emergency": False,
        "condition": "土砂災害",
    }
    assert [report["headline"] for report in data["reports"]] == ["土砂災害に警戒してください。"]
    assert "parts" not in data
    assert answer["missing"] == []


def test_quiet_is_not_the_same_as_never_seen(client):
    assert client.get("/v1/warnings/1310300").json()["data"]["warnings"] == []
    for area in ("2710000", "131017", "tokyo"):
        assert client.get(f"/v1/warnings/{area}").status_code == 404


def test_a_split_city_answers_with_its_parts(client):
    data = client.get("/v1/warnings/14100").json()["data"]
    assert data["area"] == {"code": "1410000", "name": "横浜市"}
    assert [kind["code"] for kind in data["warnings"]] == ["03", "14"]
    assert [part["area"]["code"] for part in data["parts"]] == ["1410011", "1410012"]


def test_parts_newer_than_the_table_are_found():
    client = ask(warning_event("VPWW55", {"1310111": ["03"], "1310112": []}))
    assert len(client.get("/v1/warnings/13101").json()["data"]["parts"]) == 2


def test_filters_let_an_unknown_kind_through(client):
    assert listed(client, prefecture="13") == ["1310100", "1310200", "1310400"]
    assert listed(client, area="14100") == ["1410011", "1410012"]
    assert listed(client, min_class="warning") == ["1310100", "1310400", "1410012"]
    assert listed(client, prefecture="Tokyo", min_class="emergency") == ["1310400"]


def test_an_emergency_that_vpww50_names_in_its_headline_passes_the_filter():
    areas = {"1310100": ["03"], "1310200": ["05", "10"]}
    client = ask(warning_event("VPWW50", areas, headline="【特別警報（大雨）】警戒してください。"))
    assert listed(client, min_class="emergency") == ["1310100"]


@pytest.mark.parametrize("query", [{"prefecture": "48"}, {"min_class": "grave"}])
def test_a_wrong_filter_is_refused(client, query):
    assert client.get("/v1/warnings", params=query).status_code in (400, 422)


def test_pages(client):
    cursor = client.get("/v1/warnings", params={"limit": 3}).json()["next"]
    assert listed(client, limit=3, cursor=cursor) == ["1410011", "1410012"]


def test_missing_names_what_has_not_been_heard():
    client = ask(warning_event("VPWW55", {"0121400": ["03"]}))
    one = client.get("/v1/warnings/0121400").json()["missing"]
    assert "phenomenon:wind" in one
    assert "phenomenon:rain" not in one
    everything = set(client.get("/v1/warnings").json()["missing"])
    assert {"prefecture:13", "forecast-area:016000", "phenomenon:wind"} <= everything
    assert not {"prefecture:01", "forecast-area:011000"} & everything
    assert client.get("/v1/warnings?prefecture=13").json()["missing"] == ["prefecture:13"]


def test_nothing_is_missing_after_a_national_summary():
    answer = ask(summary_event()).get("/v1/warnings").json()
    assert (answer["data"], answer["missing"]) == ([], [])


@pytest.mark.parametrize(
    ("q", "expected"),
    [
        ("千代田", ["1310100"]),
        ("１４１００", ["1410011", "1410012"]),
        ("131016", ["1310100"]),
        ("茅ケ崎", ["1420700"]),
        ("大阪", []),
    ],
)
def test_areas_are_found_by_name_or_code(client, q, expected):
    found = client.get("/v1/areas", params={"q": q}).json()["data"]
    assert [area["code"] for area in found] == expected
