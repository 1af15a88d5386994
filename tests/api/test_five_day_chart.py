"""GET /v1/warnings/{area}/timeline/chart."""

import lxml.html
import pytest

from jma_api.routes.five_days import router
from jma_projector.views import timelines
from jmacore.trust import Evidence
from tests.render.test_five_days import RANKS, far, near
from tests.render.test_timeline import values
from tests.support import api

WAKAYAMA = "/v1/warnings/3020100/timeline/chart"


def client(*events):
    return api.client([router], [timelines.VIEW], events)


def test_a_town_has_both_halves_in_one_chart():
    answer = client(near(), far()).get(WAKAYAMA)
    assert answer.headers["content-type"] == "text/html; charset=utf-8"
    (chart,) = lxml.html.fromstring(answer.text).xpath("//section")
    assert values(chart, "雨", RANKS) == [["高", "中", "－", "－", "中", "－"]]
    assert "【注意】" not in answer.text


@pytest.mark.parametrize(("half", "said"), [(near, "明後日以降の予報"), (far, "明日までの予報")])
def test_a_missing_half_is_named(half, said):
    assert f"{said}がありません" in client(half()).get(WAKAYAMA, params={"format": "text"}).text


def test_a_stale_view_is_said_on_the_chart(monkeypatch):
    monkeypatch.setattr(api.Holdings, "evidence", lambda _: Evidence(accounts={}))
    assert "最新でないおそれ" in client(near(), far()).get(WAKAYAMA).text


def test_a_town_with_no_forecast_and_a_stray_parameter_are_refused():
    asked = client(near(), far())
    assert asked.get("/v1/warnings/1310100/timeline/chart").status_code == 404
    assert asked.get(WAKAYAMA, params={"fromat": "text"}).status_code == 400
