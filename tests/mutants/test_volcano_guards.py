"""Guards of the `volcanoes` view against a telegram that would hide, lift or lower something."""

import pytest
from msgspec.structs import replace

from jma_projector.view import fold
from jma_projector.views.volcanoes import VIEW
from tests.mutants.support import with_problem
from tests.support import volcanoes
from tests.support.views import assert_order_does_not_matter, differences, project
from tests.support.volcanoes import (
    GOTEMBA,
    HAKONE_TOWN,
    ODAWARA,
    ash_forecast,
    ash_warning,
    cancel,
    commentary,
    flash,
    marine,
    warning,
)

KANAGAWA, SEA = "140000", "3010"
ERUPTION = "20240701120000_315"


def doubted(event):
    return with_problem(event, "Body", "contradiction")


def state(*events, key="315"):
    return project(VIEW, events)[key]


def codes(warnings):
    return {each.area.code for each in warnings}


def told(earlier, event):
    return [(each.action, each.what) for each in differences(VIEW, earlier, event)["315"]]


def ash_warned(*events):
    return codes(state(*events, key="900").ash_warnings)


def test_each_kind_of_telegram_in_doubt_still_raises():
    assert codes(state(doubted(marine(0, {SEA: "31"}))).warned_sea_areas) == {SEA}
    assert ash_warned(doubted(ash_warning(0, {ODAWARA: "02"}))) == {ODAWARA}
    assert state(warning(0, "12"), doubted(commentary(1, {"315": "14"}))).level == 4
    (forecast,) = state(doubted(ash_forecast("VFVO54", 0, "73"))).ash_forecasts
    assert codes(forecast.municipalities) == {HAKONE_TOWN}


def test_a_town_is_raised_by_a_telegram_in_doubt_and_not_lowered():
    lesser, graver = {HAKONE_TOWN: "02"}, {HAKONE_TOWN: "01"}
    for first, second in ((lesser, graver), (graver, lesser)):
        events = warning(0, "13", first), doubted(warning(1, "13", second))
        (town,) = state(*events).warned_municipalities
        assert [each.code for each in town.alerts] == ["01"]


def test_a_level_in_doubt_is_weighed_against_the_newest_that_stands():
    lowered = [commentary(0, {"315": "15"}), warning(1, "12")]
    assert state(*lowered, doubted(warning(2, "14"))).level == 4
    withdrawn = [warning(0, "15"), cancel("VFVO50", 1)]
    assert state(*withdrawn, doubted(commentary(2, {"315": "13"}))).level == 3
    raised = [warning(0, "12"), commentary(1, {"315": "15"})]
    assert state(*raised, doubted(warning(2, "14"))).level == 5


def test_no_warning_in_doubt_is_no_all_clear():
    assert state(doubted(warning(0, "11"))).class_ is None


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_a_faulty_ash_forecast_keeps_the_heavier_amount_and_the_stones(order):
    amounts = [("73", "75"), ("71",)]
    first, second = (ash_forecast("VFVO54", at, *amounts[each]) for at, each in enumerate(order))
    (forecast,) = state(first, with_problem(second)).ash_forecasts
    assert [(each.amount, each.stones) for each in forecast.municipalities] == [("heavy", True)]


def test_a_faulty_ash_forecast_keeps_each_town_and_the_later_end():
    whole = ash_forecast("VFVO54", 0, "72")
    body = volcanoes.ash_forecast_body("71").replace(HAKONE_TOWN, ODAWARA).replace("13:00", "12:30")
    faulty = with_problem(volcanoes.event("VFVO54", 1, body))
    (forecast,) = state(whole, faulty).ash_forecasts
    amounts = {each.area.code: each.amount for each in forecast.municipalities}
    assert amounts == {HAKONE_TOWN: "moderate", ODAWARA: "light"}
    assert forecast.expires_at.isoformat() == "2024-07-01T13:00:00+09:00"


def test_an_ash_forecast_with_no_periods_lasts_until_its_stated_end_or_for_some_time():
    bare = replace(ash_forecast("VFVO54", 0, "72"), periods=[])
    (forecast,) = state(bare).ash_forecasts
    assert forecast.expires_at > bare.telegram.reported_at
    whole = ash_forecast("VFVO54", 0, "72")
    end = whole.telegram.reported_at.replace(hour=18)
    (forecast,) = state(
        replace(whole, telegram=replace(whole.telegram, valid_until=end))
    ).ash_forecasts
    assert forecast.expires_at == end


def test_a_faulty_flash_after_a_cancel_is_shown():
    events = flash(0), cancel("VFVO56", 1, ERUPTION), with_problem(flash(2, ERUPTION))
    assert [each.code for each in state(*events).eruption_flash.municipalities] == [HAKONE_TOWN]


def test_a_prefecture_ends_its_ash_warnings_only_when_soundly_lifted():
    warned = ash_warning(0, {ODAWARA: "02"}, {KANAGAWA: "02"})
    continued = ash_warning(1, {HAKONE_TOWN: "02"}, {KANAGAWA: "02"})
    assert ash_warned(warned, continued) == {ODAWARA, HAKONE_TOWN}
    lifted = ash_warning(1, {GOTEMBA: "02"}, {KANAGAWA: "00"})
    assert ash_warned(warned, lifted) == {GOTEMBA}
    assert ash_warned(warned, with_problem(lifted)) == {ODAWARA, GOTEMBA}


def test_an_ash_warning_with_no_readable_town_stands_until_a_whole_list_comes():
    unplaced = ash_warning(0, {"14x0600": "02"})
    assert ash_warned(unplaced) == {None}
    assert ash_warned(unplaced, ash_warning(1, {GOTEMBA: "02"})) == {GOTEMBA}


def test_a_faulty_or_empty_list_of_towns_lifts_none_by_omission():
    both = warning(0, "13", {HAKONE_TOWN: "02", ODAWARA: "02"})
    short = warning(1, "13", {HAKONE_TOWN: "02"})
    empty = replace(short, municipalities=[], responses=[])
    for later in (with_problem(short), empty):
        assert codes(state(both, later).warned_municipalities) == {HAKONE_TOWN, ODAWARA}


def test_a_warning_that_names_no_volcano_is_in_force_under_its_event_id():
    nameless = replace(warning(0, "13", {HAKONE_TOWN: "02"}), volcanoes=[])
    assert codes(state(nameless).warned_municipalities) == {HAKONE_TOWN}
    assert state(nameless).class_ == "unknown"


def test_the_volcano_is_the_one_in_the_body_whatever_the_event_id():
    assert state(warning(0, "13", event_id="506")).level == 3
    assert codes(state(marine(0, {SEA: "31"}, event_id="506")).warned_sea_areas) == {SEA}
    assert state(ash_forecast("VFVO54", 0, "72", event_id="506")).ash_forecasts
    assert state(flash(0, "20240701120000_506")).eruption_flash


def test_a_commentary_on_one_volcano_with_an_unreadable_code_goes_by_its_event_id():
    assert state(commentary(0, {"3x5": "14"})).level == 4
    assert state(warning(0, "13"), commentary(1, {"5x6": "11", "506": "11"})).level == 3


def test_what_is_new_is_told_as_issued():
    assert ("issued", "alert") in told([warning(0, "11")], warning(1, "12"))
    quiet = [warning(0, "12")]
    assert told(quiet, flash(1)) == [("issued", "eruption-flash")]
    assert told([*quiet, flash(1)], flash(2)) == [("issued", "eruption-flash")]
    assert told([*quiet, flash(0)], cancel("VFVO56", 1, ERUPTION)) == [
        ("canceled", "eruption-flash")
    ]


def test_an_ash_forecast_is_told_from_its_issue_to_its_cancel():
    events = [
        warning(0, "12"),
        ash_forecast("VFVO54", 1, "71"),
        ash_forecast("VFVO54", 2, "73"),
        cancel("VFVO54", 3),
    ]
    what = f"ash-forecast:{events[1].stage}"
    assert [told(events[:count], events[count]) for count in (1, 2, 3)] == [
        [("issued", what)],
        [("updated", what)],
        [("canceled", what)],
    ]


def test_what_still_stands_is_not_told_as_expired():
    before = state(flash(0), ash_forecast("VFVO54", 1, "73"))
    (ended,) = VIEW.expiries(before, replace(before, ash_forecasts=[]))
    assert (ended.action, ended.what) == (
        "expired",
        f"ash-forecast:{before.ash_forecasts[0].stage}",
    )
    (ended,) = VIEW.expiries(before, replace(before, eruption_flash=None))
    assert (ended.action, ended.what) == ("expired", "eruption-flash")


def test_a_warning_near_the_crater_is_no_emergency():
    assert not state(warning(0, "13", {HAKONE_TOWN: "02"})).emergency
    assert state(warning(0, "14", {HAKONE_TOWN: "01"})).emergency


@pytest.mark.parametrize(
    "routine",
    [
        lambda minute: with_problem(ash_forecast("VFVO53", minute, "71")),
        lambda minute: doubted(commentary(minute, {"315": "12"})),
        lambda minute: doubted(warning(minute, "12")),
    ],
    ids=["ash forecasts", "commentaries", "lower warnings"],
)
def test_what_a_damaged_telegram_raised_outlasts_any_number_of_other_damaged_ones(routine):
    events = [
        warning(0, "12"),
        doubted(warning(1, "15", {HAKONE_TOWN: "01"})),
        doubted(marine(2, {SEA: "31"})),
        with_problem(flash(3)),
        *map(routine, range(4, 40)),
    ]
    shown = state(*events)
    assert (shown.level, codes(shown.warned_municipalities)) == (5, {HAKONE_TOWN})
    assert codes(shown.warned_sea_areas) == {SEA}
    assert shown.eruption_flash
    assert len(fold(VIEW, events)["all"].doubted["315"]) == 3 + 10
    assert_order_does_not_matter(VIEW, events, orders=5)
