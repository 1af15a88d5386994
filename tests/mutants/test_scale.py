"""No value that JMA adds later may drop off the scale."""

from types import SimpleNamespace

import pytest

from jmacore.alerts import Severity, severity


def classed(class_, emergency=False):
    return SimpleNamespace(class_=class_, emergency=emergency)


@pytest.mark.parametrize(
    ("grade", "value"),
    [
        (severity.of_level, 6),
        (severity.of_level, None),
        (severity.of_tsunami, "new"),
        (severity.of_intensity, "new"),
        (severity.of_long_period, "new"),
        (severity.of_early_warning, "new"),
        (severity.of_early_warning, None),
        (severity.of_volcanic, classed("new")),
        (severity.of_marine, "new"),
        (severity.of_nankai, "new"),
        (severity.of_nankai, None),
        (severity.of_bulletin, "new"),
    ],
)
def test_what_is_not_known_is_in_force(grade, value):
    assert grade(value) is Severity.UNKNOWN


def test_what_jma_marks_as_an_emergency_is_one_whatever_its_class():
    marked = classed("warning", emergency=True)
    assert severity.of_weather(marked) == severity.of_volcanic(marked) == "emergency"
    assert severity.of_early_warning("warning", emergency=True) == "emergency"
    assert severity.of_early_warning("forecast", intensity="6-") == "information"


def test_long_period_motion_rises_with_its_class():
    grades = [severity.of_long_period(each) for each in (None, *"01234")]
    assert grades == [None, None, "information", "advisory", "warning", "danger"]


def test_the_gravest_goes_by_rank():
    assert severity.gravest([None, Severity.WARNING, Severity.DANGER]) == "danger"
