"""The `eew` view: what a damaged report may not lower, and what each change says."""

from datetime import datetime

import pytest

from jma_projector.views.eew import VIEW
from jmacore import decode
from tests.support import seismic
from tests.support.seismic import EVENT_ID, ORIGIN
from tests.support.views import differences, project
from tests.views.test_eew import at, cancel, entry, report

LOST_QUAKE = "<Unforeseen/>"
"""In place of the Earthquake. It damages the report."""


def swaying(serial, class_, **more):
    xml = seismic.early_warning(
        {"220": "4"}, warned=["220"], serial=str(serial), sent=at(serial), **more
    )
    expected = f"<ForecastLgInt><From>{class_}</From><To>{class_}</To></ForecastLgInt>"
    return decode(xml.replace(b"</ForecastInt>", b"</ForecastInt>" + expected.encode()))


def shaking(state):
    return {each.code: (each.class_, each.intensity.highest) for each in state.regions}


def told(earlier, event):
    found = differences(VIEW, earlier, event)[EVENT_ID]
    return [(each.action, each.what, each.name, each.before, each.after) for each in found]


def test_a_damaged_report_lowers_nothing():
    strong = report(1, {"220": "6-", "221": "5-", "222": "4"}, warned=["220", "221"])
    state = entry([strong, report(2, {"220": "4", "222": "4"}, quake=LOST_QUAKE)])
    assert (state.class_, state.emergency, state.max_intensity.highest) == ("warning", True, "6-")
    assert shaking(state) == {
        "220": ("warning", "6-"),
        "221": ("warning", "5-"),
        "222": ("forecast", "4"),
    }
    assert (state.hypocenter.name, state.magnitude.value) == ("三陸沖", 6.5)
    assert state.origin_time == datetime.fromisoformat(ORIGIN)


def test_a_damaged_report_raises():
    later = "2024-07-01T11:58:01+09:00"
    quake = seismic.earthquake(7.1, origin=later, name="宮城県沖") + LOST_QUAKE
    state = entry([report(1, {"220": "4"}), report(2, {"220": "6+"}, warned=["220"], quake=quake)])
    assert (state.class_, state.emergency, state.max_intensity.highest) == ("warning", True, "6+")
    assert shaking(state) == {"220": ("warning", "6+")}
    assert (state.hypocenter.name, state.magnitude.value) == ("宮城県沖", 7.1)
    assert state.origin_time == datetime.fromisoformat(later)


def test_a_class_that_cannot_be_read_is_above_a_forecast_and_below_a_warning():
    xml = seismic.early_warning({"220": "3"}, serial="2", sent=at(2))
    unreadable = decode(xml.replace(b"<Code>00</Code>", b"<Code>77</Code>"))
    state = entry([report(1, {"220": "4"}), unreadable])
    assert (state.class_, shaking(state)) == ("unknown", {"220": ("unknown", "4")})
    assert shaking(entry([unreadable])) == {"220": ("unknown", "3")}
    assert entry([unreadable, report(3, {"220": "4"}, quake=LOST_QUAKE)]).class_ == "unknown"
    assert told([report(1, {"220": "3"})], unreadable)[0][0] == "updated"


def test_a_region_whose_intensity_cannot_be_read_is_kept():
    xml = seismic.early_warning({"220": "3"}, sent=at(1))
    state = entry([decode(xml.replace(b">3<", "不明".join("><").encode()))])
    assert [(each.code, each.name) for each in state.regions] == [("220", "地域220")]


@pytest.mark.parametrize(("class_", "kept"), [("2", None), ("3", "3"), ("4", "4")])
def test_long_period_motion_is_warned_of_from_class_3(class_, kept):
    assert entry([swaying(1, class_)]).warned_long_period_class == kept


@pytest.mark.parametrize("classes", ["34", "43"])
def test_a_damaged_report_keeps_the_higher_long_period_class(classes):
    events = [swaying(1, classes[0]), swaying(2, classes[1], quake=LOST_QUAKE)]
    assert entry(events).warned_long_period_class == "4"


def test_an_emergency_warning_outlasts_a_later_forecast():
    warning = report(1, {"220": "6-"}, code="VXSE43")
    assert entry([warning, report(2, {"220": "4"})]).emergency


def test_the_forecasts_give_the_serial_and_say_when_they_end():
    state = entry([report(7, final=True), report(1, {"220": "5-"}, code="VXSE43", sent=at(8))])
    assert (state.serial, state.final) == (7, True)


def test_within_a_second_a_forecast_that_carries_the_warning_is_the_one_shown():
    warning = report(1, {"220": "5-"}, code="VXSE43", sent=at(5))
    for forecast, shown in (({"220": "5+"}, "5+"), ({"221": "4"}, "5-")):
        events = [warning, report(5, forecast, warned=["220"])]
        assert entry(events).max_intensity.highest == shown


def test_of_twins_the_fullest_is_shown():
    twin = report(1, {"220": "4"}, warned=["220"], code="VXSE44", sent=at(2))
    assert entry([swaying(1, "3"), twin]).warned_long_period_class == "3"


def test_a_cancel_does_not_withdraw_a_later_report():
    warned = {"regions": {"220": "5-"}, "warned": ["220"]}
    assert not entry([cancel(1, "VXSE44"), report(2, **warned)]).canceled
    assert not entry([cancel(1, "VXSE45", serial=2), report(2, **warned)]).canceled
    unnumbered = decode(seismic.early_warning(serial="", sent=at(2), **warned))
    assert not entry([cancel(1, "VXSE44"), unnumbered]).canceled


def test_a_region_that_is_warned_after_a_cancel_is_the_only_one():
    first, second = (
        report(1, {"220": "5-"}, warned=["220"]),
        report(3, {"221": "5-"}, warned=["221"]),
    )
    state = entry([first, cancel(2, "VXSE45"), second])
    assert [area.code for area in state.warned_regions] == ["221"]


def test_a_cancel_alone_is_shown_for_five_minutes():
    alone = [cancel(0, "VXSE45")]
    state = entry(alone)
    assert (state.event_id, state.canceled, state.regions) == (EVENT_ID, True, [])
    assert state.reported_at.isoformat() == "2024-07-01T12:00:00+09:00"
    assert project(VIEW, alone, "2024-07-01T03:04:59Z")
    assert not project(VIEW, alone, "2024-07-01T03:05:01Z")


def test_each_step_is_told_with_what_it_was_and_is():
    forecast, warning = report(1, {"220": "4"}), report(2, {"220": "5+"}, warned=["220"])
    assert told([], forecast) == [("issued", None, None, None, "forecast")]
    assert told([forecast], warning) == [
        ("raised", None, None, "forecast", "warning"),
        ("raised", "max_intensity", None, "4", "5+"),
        ("issued", "region:220", "地域220", None, None),
    ]
    withdrawal = cancel(3, "VXSE45", serial=2)
    assert told([warning], withdrawal) == [("canceled", None, None, "warning", None)]
    assert told([warning, withdrawal], cancel(4, "VXSE45", serial=2)) == []
    again = report(5, {"220": "5+"}, warned=["220"])
    assert told([warning, withdrawal], again) == [("issued", None, None, None, "warning")]
