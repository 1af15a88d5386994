"""The forms show the severity that alerts have."""

import json

import pytest

import jmacore
from jma_render.summary_line import summarize
from tests.render.pages import text
from tests.support import forecasts, marine, seismic, volcanoes
from tests.support import hazard_telegrams as hazards


@pytest.mark.parametrize(
    ("event", "severity"),
    [
        (jmacore.decode(seismic.tsunami_warning({"210": "forecast"})), "information"),
        (jmacore.decode(seismic.quake_flash({"220": "3"})), "information"),
        (jmacore.decode(seismic.early_warning({"220": "4"}), code="VXSE45"), "information"),
        (hazards.read(hazards.nankai("111")), "information"),
        (volcanoes.ash_forecast("VFVO54", 0, "73"), "information"),
        (forecasts.heat("今日（１日）は危険な暑さです。"), "warning"),
    ],
)
def test_a_line_has_the_severity_of_the_alert(event, severity):
    assert summarize(event)[0] == severity


def test_a_feature_has_it_too():
    event = marine.high_seas(0, marine.sea("22", "9010"))
    (feature,) = json.loads(text(event, "geojson"))["features"]
    assert feature["properties"]["severity"] == "danger"
