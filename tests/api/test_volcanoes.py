"""The routes of the `volcanoes` view."""

import pytest

from jma_api.routes.volcanoes import router
from jma_projector.views.volcanoes import VIEW
from tests.support import api
from tests.support.volcanoes import (
    HAKONE_TOWN,
    ODAWARA,
    block,
    cancel,
    commentary,
    event,
    flash,
    item,
    warning,
)

LEVELS = commentary(0, {"101": "21", "306": "12", "506": "19"}, "900")
BARE_FLASH = block("噴火速報", item("52", "315", condition=""))


def client(*events):
    return api.client([router], [VIEW], events)


def codes(response):
    return [entry["code"] for entry in response.json()["data"]]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", ["306", "315", "506"]),
        ("include_quiet=true", ["101", "306", "315", "506"]),
        ("min_class=emergency", ["315", "506"]),
        ("area=14382", ["315"]),
        ("limit=1", ["306"]),
    ],
)
def test_filters(query, expected):
    http = client(LEVELS, warning(1, "15", {HAKONE_TOWN: "01"}))
    assert codes(http.get(f"/v1/volcanoes?{query}")) == expected


def test_quiet_unknown_and_never_heard_of_are_three_answers():
    http = client(LEVELS, warning(1, "13"), cancel("VFVO50", 2))
    quiet, withdrawn = (http.get(f"/v1/volcanoes/{code}").json() for code in ("101", "315"))
    assert (quiet["data"]["class"], quiet["missing"]) == ("none", [])
    assert (withdrawn["data"]["class"], withdrawn["missing"]) == (None, ["volcano:315"])
    assert http.get("/v1/volcanoes/509").status_code == 404


def test_an_eruption_is_listed_before_any_warning():
    response = client(flash(0)).get("/v1/volcanoes")
    assert (codes(response), response.json()["missing"]) == (["315"], ["volcano:315"])


@pytest.mark.parametrize(("area", "status"), [("hakone", 400), ("1499900", 404)])
def test_a_mistyped_area_is_not_answered_with_an_all_clear(area, status):
    assert client(LEVELS).get(f"/v1/volcanoes?area={area}").status_code == status


@pytest.mark.parametrize(
    ("events", "missing"),
    [
        ([LEVELS], ["volcano:315"]),
        ([commentary(0, {"315": "13"}, "900")], ["volcano:315"]),
        ([warning(1, "13", {HAKONE_TOWN: "02"})], []),
        ([warning(1, "13", {HAKONE_TOWN: "02", "14x06": "02"})], ["volcano:315"]),
        ([warning(1, "11"), flash(2)], []),
        ([warning(1, "11"), event("VFVO56", 2, BARE_FLASH)], ["volcano:315"]),
    ],
)
def test_what_cannot_be_placed_is_missing_from_the_towns_nearby(events, missing):
    quiet_fuji = commentary(0, {"314": "11"}, "314")
    http = client(quiet_fuji, *events)
    answer = http.get(f"/v1/volcanoes?area={ODAWARA}").json()
    assert (answer["data"], answer["missing"]) == ([], missing)
    assert http.get("/v1/volcanoes").json()["missing"] == []
