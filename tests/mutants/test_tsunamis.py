"""The `tsunami` view, where warnings, information and damage meet."""

import pytest

from jma_projector.views.tsunami import VIEW
from jmacore import decode
from tests.mutants.support import altered
from tests.support import seismic
from tests.support.telegrams import telegram
from tests.support.views import differences, project
from tests.views.test_tsunami import A, B, at, cancel, classes, information, warning

IWATE, MIYAGI = "210", "220"
NEXT_YEAR = "2025-07-01T00:00:00Z"
UNFORESEEN = ("</Body>", "<Unforeseen/></Body>")
"""A problem that leaves the list of coasts whole."""
BROKEN_LIST = ("</Forecast>", "<Unforeseen/></Forecast>")
IN_DOUBT = ("<InfoType>発表", "<InfoType>?")


def faulty(change, minute, coasts, write=seismic.tsunami_warning, **more):
    return altered(write(coasts, sent=at(minute), **more), *change)


def offshore(minute, coasts, *, gauges=1, more=""):
    height = f"<MaxHeight>{seismic.wave_height(4)}</MaxHeight>"
    wave = "<FirstHeight><Condition>第１波識別不能</Condition></FirstHeight>"
    station = f"<Station><Name>沖合</Name><Code>21050</Code>{wave}{height}</Station>"
    seen = f"<Observation>{f'<Item>{station}</Item>' * gauges}</Observation>"
    estimates = "".join(f"<Item>{seismic.coast_area(code)}{height}</Item>" for code in coasts)
    body = f"<Tsunami>{seen}<Estimation>{estimates}</Estimation></Tsunami>{more}"
    return decode(telegram("VTSE52", body, sent=at(minute), event_id=A))


def coast(events, now=None):
    return project(VIEW, events, now)[IWATE]


def told(earlier, event):
    found = differences(VIEW, earlier, event)[IWATE]
    return [(each.action, each.what, each.name, each.before, each.after) for each in found]


def test_information_stands_in_until_a_warning_is_heard_and_lowers_as_one_would():
    both = information(1, {IWATE: "warning", MIYAGI: "warning"})
    assert classes([both, information(2, {IWATE: "advisory"})]) == {IWATE: "advisory"}
    assert classes([both], NEXT_YEAR) == {IWATE: "warning", MIYAGI: "warning"}
    assert classes([both, information(2, {IWATE: "forecast"}, event_id="")])[MIYAGI] == "warning"


def test_information_in_doubt_lowers_nothing():
    doubtful = faulty(IN_DOUBT, 2, {IWATE: "advisory"}, seismic.tsunami_information)
    assert classes([information(1, {IWATE: "warning"}), doubtful]) == {IWATE: "warning"}


def test_information_does_not_replace_a_warning_that_is_in_doubt():
    doubtful = faulty(IN_DOUBT, 1, {IWATE: "major-warning"})
    assert classes([doubtful, information(2, {IWATE: "advisory"})]) == {IWATE: "major-warning"}


def test_a_damaged_list_speaks_for_the_coasts_that_it_names_and_no_others():
    before = [warning(1, {IWATE: "warning", MIYAGI: "warning"})]
    assert classes([*before, faulty(BROKEN_LIST, 3, {IWATE: "none"})]) == {MIYAGI: "warning"}
    lowered = [*before, faulty(BROKEN_LIST, 3, {IWATE: "advisory"})]
    for minute, shown in ((2, "advisory"), (4, "major-warning")):
        assert coast([*lowered, information(minute, {IWATE: "major-warning"})]).class_ == shown


def test_a_list_with_too_many_problems_lifts_nothing_by_omission():
    flood = ("</Hypocenter>", "<a/>" * 300 + "</Hypocenter>")
    events = [warning(1, {MIYAGI: "warning"}), faulty(flood, 2, {IWATE: "warning"})]
    assert classes(events) == {IWATE: "warning", MIYAGI: "warning"}


def test_a_code_and_a_name_of_two_coasts_lift_neither():
    crossed = faulty((">210<", ">220<"), 2, {IWATE: "none"})
    events = [warning(1, {IWATE: "warning", MIYAGI: "warning"}), crossed]
    assert classes(events, NEXT_YEAR).keys() == {IWATE, MIYAGI}
    assert set(classes([crossed], NEXT_YEAR).values()) == {"unknown"}
    assert len(classes([faulty((">210<", ">220<"), 2, {IWATE: "forecast"})], NEXT_YEAR)) == 2


def test_a_coast_is_known_by_its_name_when_its_code_is_garbled_and_the_list_is_not_whole():
    garbled = faulty((">210<", ">21x<"), 2, {IWATE: "major-warning"})
    events = [warning(1, {MIYAGI: "warning"}), garbled]
    assert classes(events) == {IWATE: "major-warning", MIYAGI: "warning"}


def test_a_new_coast_keeps_its_code_and_name_and_its_list_is_whole():
    (new,) = project(
        VIEW, [warning(1, {IWATE: "warning"}), warning(2, {"999": "warning"})]
    ).values()
    assert (new.code, new.name) == ("999", "新しい沿岸")


def test_a_warning_with_no_event_id_yields_only_to_a_later_list():
    nameless = warning(2, {IWATE: "warning"}, event_id="")
    assert IWATE in classes([warning(1, {MIYAGI: "advisory"}), nameless])
    assert IWATE in classes([nameless, cancel(3, event_id=B)])
    assert IWATE in classes([nameless, warning(3, {MIYAGI: "advisory"}, event_id="")])
    assert IWATE not in classes([nameless, warning(3, {MIYAGI: "advisory"})])


def test_of_two_forecasts_the_one_that_lasts_longer_is_shown():
    def forecast(minute, event_id, hour):
        until = f"2024-07-01T{hour}:00:00+09:00"
        return warning(minute, {IWATE: "forecast"}, event_id=event_id, valid_until=until)

    assert coast([forecast(1, A, 23), forecast(2, B, 15)]).event_ids == [A]
    open_ended = warning(1, {IWATE: "forecast", MIYAGI: "warning"})
    assert coast([open_ended, forecast(2, B, 15)], NEXT_YEAR).event_ids == [A]


def test_information_raises_a_height_and_never_lowers_it():
    def height_after(*heights):
        later = (
            information(2 + n, {IWATE: class_}, heights={IWATE: meters})
            for n, (class_, meters) in enumerate(heights)
        )
        first = warning(1, {IWATE: "major-warning"}, heights={IWATE: 5})
        return coast([first, *later]).max_height.meters

    assert height_after(("major-warning", 10)) == 10
    assert height_after(("major-warning", 4)) == 5


def test_a_class_that_information_raised_is_not_forgotten_with_age():
    raised = [warning(1, {IWATE: "advisory"}), information(2, {IWATE: "warning"})]
    another = decode(seismic.tsunami_warning({MIYAGI: "advisory"}, sent=NEXT_YEAR, event_id=B))
    assert classes([*raised, another])[IWATE] == "warning"
    assert classes([raised[1], another])[IWATE] == "warning"


def test_the_arrival_is_the_newest_that_is_known():
    first, second = "2024-07-01T12:30:00+09:00", "2024-07-01T12:20:00+09:00"
    issued = warning(1, {IWATE: "warning"}, arrival=first)
    for arrival, shown in ((second, second), (None, first)):
        events = [issued, information(1, {IWATE: "warning"}, arrival=arrival)]
        assert coast(events).first_wave.arrival_time.isoformat() == shown


@pytest.mark.parametrize(("other", "highest"), [(0.5, 3.2), (8, 8), ("微弱", 3.2)])
def test_the_observed_height_is_the_highest_gauges(other, highest):
    xml = seismic.tsunami_information({IWATE: "warning"}, observed={IWATE: 3.2}, sent=at(2))
    station = xml[xml.index(b"<Station>") : xml.index(b"</Station>")] + b"</Station>"
    second = station.replace(seismic.wave_height(3.2).encode(), seismic.wave_height(other).encode())
    for both in (station + second, second + station):
        assert coast([decode(xml.replace(station, both))]).observed_max_height.meters == highest


def test_observations_are_replaced_only_by_a_whole_list_of_them():
    def is_kept(later):
        return bool(coast([information(1, warned, observed={IWATE: 3.2}), later]).observations)

    warned, elsewhere = {IWATE: "warning", MIYAGI: "warning"}, {MIYAGI: 1}
    assert is_kept(information(2, warned))
    assert is_kept(faulty(UNFORESEEN, 2, warned, seismic.tsunami_information, observed=elsewhere))
    assert not is_kept(information(2, warned, observed=elsewhere))


def test_estimates_are_replaced_only_by_a_whole_list_of_them():
    def estimate(*later):
        return coast([warning(1, {IWATE: "warning"}), offshore(2, [IWATE]), *later]).estimate

    assert estimate().max_height.meters == 4
    assert estimate(offshore(3, [MIYAGI], more="<Unforeseen/>"))
    assert estimate(offshore(3, [MIYAGI], gauges=0))
    assert not estimate(offshore(3, [MIYAGI]))


def test_each_step_is_told_with_what_it_was_and_is():
    first, major = warning(1, {IWATE: "warning"}), warning(2, {IWATE: "major-warning"})
    assert told([], first) == [("issued", None, "津波警報", None, "warning")]
    assert told([first], major) == [
        ("raised", None, "大津波警報", "warning", "major-warning"),
        ("updated", "max_height", None, "3ｍ", "5ｍ"),
    ]
    assert told([first], information(2, {IWATE: "warning"}, observed={IWATE: 2})) == [
        ("updated", "observed_max_height", None, None, "2ｍ"),
        ("updated", "observations", None, None, None),
    ]
    lifting = warning(2, {IWATE: "none"})
    assert told([first], lifting) == [("lifted", None, "津波警報", "warning", None)]


def test_a_cancel_that_uncovers_another_tsunamis_advisory_is_told_as_a_cancel():
    earlier = [warning(1, {IWATE: "advisory"}, event_id=B), warning(2, {IWATE: "warning"})]
    assert told(earlier, cancel(3)) == [("canceled", None, "津波注意報", "warning", "advisory")]


def test_an_expiry_is_not_told_as_an_all_clear():
    (expiry,) = VIEW.expiries(coast([warning(1, {IWATE: "forecast"})]), None)
    assert (expiry.action, expiry.before, expiry.after) == ("expired", "forecast", None)
