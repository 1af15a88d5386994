from xml.etree import ElementTree

from jma_api.routes.timelines import router
from jma_projector.views import warnings
from jma_projector.views.timelines import VIEW
from tests.support import api, corpus
from tests.support.telegrams import event
from tests.support.views import assert_order_does_not_matter, differences, project
from tests.support.warnings import grade_series, likelihood_series, warning_event

CHIYODA, OGASAWARA = "1310100", "1342100"
NOON = "2024-07-01T12:00:00+09:00"


def r06(*grades, areas=(CHIYODA,), sent=NOON):
    return event("VPWP50", grade_series(areas, "大雨浸水危険度", grades, NOON), sent=sent)


def h27(*grades, sent=NOON):
    series = grade_series([CHIYODA], "浸水害危険度", grades, sent)
    return warning_event("VPWW54", {CHIYODA: ["03"]}, extra=series, sent=sent)


def likelihood(code, day, *ranks):
    start = f"2024-07-{day:02}T00:00:00+09:00"
    return event(code, likelihood_series("130010", "雨", ranks, start), sent=NOON)


def spans(*events):
    assert_order_does_not_matter(VIEW, events, orders=6)
    (hazard,) = project(VIEW, events)[CHIYODA].hazards
    return [(span.start.hour, span.end.hour, span.class_, span.level) for span in hazard.periods]


def test_periods_at_one_class_are_joined():
    assert spans(r06("11", "41", "41", "00")) == [
        (12, 15, "none", None),
        (15, 21, "danger", 4),
        (21, 0, "no-value", None),
    ]


def test_00_is_below_advisory_in_vpww54():
    assert spans(h27("30", "00")) == [(12, 15, "warning", None), (15, 18, "none", None)]


def test_r06_is_preferred_until_it_stops_coming():
    assert spans(r06("41"), h27("30", sent="2024-07-01T13:00:00+09:00"))[0][2] == "danger"
    assert spans(r06("41"), h27("30", sent="2024-07-02T06:00:00+09:00"))[0][2] == "warning"


def test_a_vpww54_timeline_ends_with_its_warning():
    lift = warning_event("VPWW54", {CHIYODA: ["03:解除"]}, sent="2024-07-01T13:00:00+09:00")
    assert project(VIEW, [lift, h27("30", "30")]) == {}


def test_an_amendment_that_alters_nothing_changes_nothing():
    assert differences(VIEW, [r06("31")], r06("31", sent="2024-07-01T13:00:00+09:00")) == {}


def test_the_near_likelihood_replaces_its_twin_and_the_far_ones_first_day():
    events = [
        likelihood("VPFD61", 2, "", "高"),
        likelihood("VPFD60", 2, "中"),
        likelihood("VPFW60", 3, "中", "中", "なし"),
    ]
    assert_order_does_not_matter(VIEW, events)
    entries = project(VIEW, events)
    assert OGASAWARA not in entries
    assert [
        (row.source, span.start.day, span.rank, span.level)
        for row in entries[CHIYODA].likelihoods
        for span in row.periods
    ] == [
        ("VPFD61", 2, "none", None),
        ("VPFD61", 3, "high", 1),
        ("VPFW60", 4, "medium", 1),
        ("VPFW60", 5, "out-of-season", None),
    ]


def test_each_row_expires_with_its_last_period():
    events = [r06("31"), likelihood("VPFW60", 3, "中")]
    later = project(VIEW, events, "2024-07-01T15:00:00+09:00")[CHIYODA]
    assert (later.hazards, len(later.likelihoods)) == ([], 1)
    assert project(VIEW, events, "2024-07-04T00:00:00+09:00") == {}


def test_order_of_jmas_samples_does_not_matter():
    patterns = ("VPWW54", "VPWP50", "VPFD6[01]", "VPFW60")
    events = [each for code in patterns for each in corpus.events(f"official/*{code}*")]
    assert_order_does_not_matter(VIEW, events)


def test_every_grade_of_a_sample_is_in_its_span():
    file = corpus.path("official/81_01_03*")
    entries = project(VIEW, [corpus.decode_file(file)])
    classes = {"00": "no-value", "01": "none", "11": "none", "20": "advisory", "21": "advisory"}
    classes |= {"22": "advisory", "30": "warning", "31": "warning", "41": "danger"}
    classes |= {"50": "emergency", "51": "emergency"}
    series = ElementTree.parse(file).find(".//{*}TimeSeriesInfo")
    starts = {d.get("timeId"): d.findtext("{*}DateTime") for d in series.findall("*/{*}TimeDefine")}
    checked = 0
    for item in series.findall("{*}Item"):
        rows = {(h.name, h.locality): h for h in entries[item.findtext("{*}Area/{*}Code")].hazards}
        for place in item.iter():
            for grade in place.findall("{*}Significancy"):
                start = starts[grade.get("refID")]
                row = rows[grade.get("type"), place.findtext("{*}AreaName")]
                (span,) = (
                    s for s in row.periods if s.start.isoformat() <= start < s.end.isoformat()
                )
                assert span.class_ == classes[grade.findtext("{*}Code")]
                checked += 1
    assert checked > 100


def test_the_route_joins_parts_and_says_which_half_it_lacks():
    events = [r06("31", areas=("1410011", "1410012")), warning_event("VPWW55", {CHIYODA: []})]
    client = api.client([router], [VIEW, warnings.VIEW], events)
    city = client.get("/v1/warnings/14100/timeline").json()
    assert [part["area"]["code"] for part in city["data"]["parts"]] == ["1410011", "1410012"]
    assert city["missing"] == ["timeline:likelihoods"]
    part = client.get("/v1/warnings/1410011/timeline").json()["data"]
    assert part["hazards"][0]["periods"][0]["class"] == "warning"
    assert "parts" not in part
    unforecast = client.get(f"/v1/warnings/{CHIYODA}/timeline").json()
    assert unforecast["missing"] == ["timeline:hazards", "timeline:likelihoods"]
    assert client.get("/v1/warnings/27100/timeline").status_code == 404
