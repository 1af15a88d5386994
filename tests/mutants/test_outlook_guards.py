"""Guards of the timelines and the heat alerts against a telegram that would hide a danger."""

from datetime import date

from msgspec.structs import replace

from jma_projector.views import forecasts, timelines
from tests.mutants.support import with_problem
from tests.support.forecasts import heat
from tests.support.telegrams import event
from tests.support.views import differences, project
from tests.support.warnings import grade_series, warning_event
from tests.views.test_timelines import CHIYODA, NOON, h27, likelihood, r06

LATER = "2024-07-01T13:00:00+09:00"


def peaks(*events):
    hazards = project(timelines.VIEW, events)[CHIYODA].hazards
    return {row.name: row.periods[0].class_ for row in hazards}


def test_a_warning_with_no_series_or_a_town_in_doubt_ends_no_timeline():
    (expected,) = peaks(h27("30")).items()
    assert expected[1] == "warning"
    continued = warning_event("VPWW54", {CHIYODA: ["03"]}, sent=LATER)
    lift = warning_event("VPWW54", {CHIYODA: ["03:解除"]}, sent=LATER)
    unsure = replace(lift, municipalities=[replace(lift.municipalities[0], complete=False)])
    for later in (continued, unsure, with_problem(lift)):
        assert peaks(h27("30"), later) == dict([expected])


def test_a_faulty_timeline_is_weighed_for_each_hazard_apart():
    landslide = event("VPWP50", grade_series([CHIYODA], "土砂災害危険度", ["41"], NOON), sent=LATER)
    assert sorted(peaks(r06("21"), with_problem(landslide)).values()) == ["advisory", "danger"]
    assert sorted(peaks(r06("51"), with_problem(landslide)).values()) == ["danger", "emergency"]


def test_an_area_with_no_likelihoods_does_not_hide_the_next():
    whole = likelihood("VPFD61", 2, "高")
    listed = replace(whole, areas=[replace(whole.areas[0], likelihoods=[]), *whole.areas])
    (row,) = project(timelines.VIEW, [listed])[CHIYODA].likelihoods
    assert row.periods[0].rank == "high"


def test_a_timeline_is_told_by_the_half_that_changed():
    def told(earlier, later):
        return [(d.action, d.what) for d in differences(timelines.VIEW, earlier, later)[CHIYODA]]

    assert told([], r06("31")) == [("issued", None)]
    assert told([r06("31")], r06("41", sent=LATER)) == [("updated", "hazards")]
    assert told([r06("31")], likelihood("VPFD61", 2, "高")) == [("updated", "likelihoods")]
    both = project(timelines.VIEW, [r06("31"), likelihood("VPFD61", 2, "高")])[CHIYODA]
    for after, what in ((replace(both, hazards=[]), "hazards"), (None, None)):
        ended = timelines.VIEW.expiries(both, after)
        assert [(each.action, each.what) for each in ended] == [("expired", what)]


def heat_days(*events):
    return [each.day for each in project(forecasts.VIEW, events)["130000"].heat_alerts]


def test_a_delayed_heat_alert_counts_if_it_has_its_text():
    assert heat_days(heat("今日（１日）は", info_type="遅延")) == [date(2024, 7, 1)]
    assert forecasts.VIEW.split(heat("", info_type="遅延")) == {}


def test_a_corrected_day_replaces_the_wrong_one():
    wrong = heat("今日（１日）は", event_id="A")
    right = heat("明日（２日）は", event_id="A", info_type="訂正")
    assert heat_days(wrong, right) == [date(2024, 7, 2)]
