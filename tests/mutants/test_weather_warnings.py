"""The `warnings` view: each guard between a telegram and the lifting of a warning."""

import pytest
from msgspec.structs import replace

from jma_projector.view import fold
from jma_projector.views.warnings import VIEW
from tests.mutants.support import altered, unnoticed, with_problem
from tests.support.views import differences, project
from tests.support.warnings import summary_event, warning_event, warning_telegram

CHIYODA, CHUO, NARA = "1310100", "1310200", "2920200"


def at(minute):
    return f"2024-07-01T03:{minute:02}:00Z"


def issued(minute):
    return f"2024-07-01T12:{minute:02}:00+09:00"


def told(minute, areas, code="VPWW55"):
    return warning_event(code, areas, sent=at(minute))


def summary(minute, areas, **options):
    return summary_event(areas, national=False, sent=at(minute), **options)


def in_force(events, town=CHIYODA):
    entry = project(VIEW, events).get(town)
    return entry and [kind.code for kind in entry.warnings]


BOTH = told(0, {CHIYODA: ["03"], CHUO: ["03"]})


def test_a_town_listed_twice_lifts_neither_itself_nor_the_one_that_is_left_out():
    xml = warning_telegram("VPWW55", {CHIYODA: ["03:解除"], CHUO: ["03:解除"]}, sent=at(1))
    twice = unnoticed(altered(xml, CHUO, CHIYODA, code="VPWW55"))
    assert in_force([BOTH, twice]) == in_force([BOTH, twice], CHUO) == ["03"]


def test_a_list_with_no_office_or_with_two_ends_no_town():
    def is_kept(first, second):
        return in_force([first, second], CHUO) == ["03"]

    later = told(1, {CHIYODA: []})
    assert not is_kept(BOTH, later)
    assert is_kept(*(replace(each, forecast_areas=[]) for each in (BOTH, later)))
    wide = replace(told(1, {CHIYODA: [], NARA: []}), forecast_areas=BOTH.forecast_areas)
    assert is_kept(BOTH, wide)


def test_a_town_that_is_listed_in_the_wrong_layer_is_still_warned():
    event = told(0, {CHIYODA: ["03"], CHUO: ["03"]})
    first, second = event.municipalities
    assert in_force([replace(event, municipalities=[first], other_areas=[second])], CHUO) == ["03"]


def partial(minute, kinds, code="VPWW55", towns=(CHIYODA,)):
    """It speaks of the kinds that it names, and of no others."""
    event = with_problem(told(minute, dict.fromkeys(towns, kinds), code))
    return replace(event, municipalities=[replace(a, complete=False) for a in event.municipalities])


def test_a_partial_telegram_outdates_only_the_towns_that_it_repeats():
    assert in_force([partial(1, ["03"], towns=[CHIYODA, CHUO]), partial(2, ["03"])], CHUO) == ["03"]


def test_a_partial_telegram_that_contradicts_itself_lifts_nothing_by_name():
    event = partial(1, ["03:解除"])
    doubted = replace(event, municipalities=[replace(event.municipalities[0], contradicted=True)])
    assert (in_force([BOTH, event]), in_force([BOTH, doubted])) == ([], ["03"])


def test_only_a_whole_telegram_can_say_that_a_town_has_been_split():
    first, split = told(0, {CHIYODA: ["03"]}, "VPWW54"), told(1, {"1310111": []})
    assert in_force([first, split]) is None
    assert in_force([first, with_problem(split)]) == ["03"]
    garbled = replace(split, municipalities=[replace(split.municipalities[0], name="千代田区")])
    assert in_force([first, garbled]) == ["03"]


def test_partial_telegrams_add_up():
    events = [told(0, {CHIYODA: []}, "VPWW54"), partial(1, ["03"], "VPWW54")]
    events += [partial(2, ["05"], "VPWW54"), partial(3, ["05"], "VPWW54")]
    assert sorted(in_force(events)) == ["03", "05"]


def test_the_newer_of_a_summary_and_an_offices_telegram_decides_whichever_it_is():
    office = told(10, {CHIYODA: ["03"]})
    assert in_force([office, summary(30, {CHIYODA: ["33"]}, issued=issued(20))]) == ["33"]
    assert in_force([office, summary(12, {CHIYODA: ["10"]}, issued=issued(5))]) == ["03"]
    assert in_force([office, summary(12, {CHIYODA: ["10"]}, issued=issued(10))]) == ["03"]


@pytest.mark.parametrize("repeats", [0, 5])
def test_each_phenomenon_that_a_summary_keeps_disputing_is_in_doubt(repeats):
    office = [told(5, {CHIYODA: []}, code) for code in ("VPWW55", "VPWW58")]
    disputing = summary(50, {CHIYODA: ["03", "05"]}, issued=issued(repeats))
    assert {"rain", "wind"} <= set(project(VIEW, [*office, disputing])[CHIYODA].unheard)


def test_a_dispute_shows_though_other_offices_telegrams_were_never_heard():
    events = [told(5, {CHIYODA: []}, "VPWW58"), summary(50, {CHIYODA: ["05"]}, issued=issued(0))]
    assert "wind" in project(VIEW, events)[CHIYODA].unheard


def test_after_a_lost_ledger_a_flood_warning_stays_until_an_older_format_speaks_of_its_town():
    before = project(VIEW, [told(0, {CHIYODA: ["04"]}, "VPWW54")])[CHIYODA]

    def salvaged(*events):
        after, ledger = project(VIEW, events)[CHIYODA], fold(VIEW, events)["13"]
        return [kind.code for kind in VIEW.salvaged(CHIYODA, before, after, ledger).warnings]

    rain = told(2, {CHIYODA: []})
    assert salvaged(rain, told(1, {CHUO: []}, "VPWW54")) == ["04"]
    assert salvaged(rain, partial(1, ["14"], "VPWW54"))[0] == "04"
    assert salvaged(rain, told(1, {CHIYODA: []}, "VPWW54")) == []


def test_an_emergency_in_an_older_format_is_told_as_one():
    (raised,) = differences(VIEW, [], told(0, {CHIYODA: ["33"]}, "VPWW53"))[CHIYODA]
    assert (raised.name, raised.after) == ("大雨特別警報", "emergency")
