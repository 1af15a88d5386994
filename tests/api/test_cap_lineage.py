"""The header by which a change names the earlier ones of its key."""

from datetime import UTC, datetime, timedelta

import msgspec

from jma_api.cap.revisions import Revision
from jma_runtime.pipeline.lineage import HEADER, MOST_REPLACED, Forebear, Lineage
from jmacore.bus.stored import Stored
from jmacore.views import read_change
from tests.alerts.support import World
from tests.support import seismic
from tests.support.hazard_telegrams import at

START = datetime(2026, 7, 1, 3, tzinfo=UTC)
WARNED, LIFTED = World(
    seismic.tsunami_warning({"210": "warning"}, sent=at(0)),
    seismic.tsunami_warning({"210": "none"}, sent=at(1)),
).messages


def last_headers(bodies, minutes):
    """Of changes with the sequences 1, 2, …, made at these minutes."""
    forebear = None
    for sequence, (body, minute) in enumerate(zip(bodies, minutes, strict=True), 1):
        now = START + timedelta(minutes=minute)
        headers = {"ce-time": now.isoformat()}
        headers |= forebear.header_for(headers, body, now) if forebear else {}
        forebear = Forebear.of(sequence, headers, body)
    return headers


def replaced(bodies, minutes):
    return [sequence for sequence, _ in Lineage.of(last_headers(bodies, minutes)).replaced]


def edited(body, change):
    fields = msgspec.json.decode(body)
    change(fields)
    return msgspec.json.encode(fields)


def test_it_names_all_that_a_reader_of_the_past_day_may_hold():
    # Hourly for 48 hours: the 25th was made 24 hours before the last, and stood for an hour more.
    assert replaced([WARNED] * 49, range(0, 49 * 60, 60)) == list(range(25, 49))
    assert replaced([WARNED, WARNED, LIFTED], [0, 1, 90 * 24 * 60]) == [1, 2]


def test_an_alert_starts_afresh_a_day_after_the_last_one_ended():
    assert replaced([WARNED, LIFTED, WARNED], [0, 1, 24 * 60]) == [1, 2]
    assert HEADER not in last_headers([WARNED, LIFTED, WARNED], [0, 1, 24 * 60 + 2])


def test_it_fits_in_a_header_whatever_it_has_to_name():
    def enlarge(fields):
        areas = [{"code": str(n), "name": "区域" * 50} for n in range(200)]
        fields["alerts"] = [fields["alerts"][0] | {"id": str(n), "areas": areas} for n in range(9)]

    count = MOST_REPLACED + 10
    bodies = [*[WARNED] * (count - 1), edited(WARNED, enlarge), LIFTED]
    headers = last_headers(bodies, range(count + 1))
    assert headers[HEADER].isascii()
    assert len(headers[HEADER]) < 2**15
    lineage = Lineage.of(headers)
    assert [sequence for sequence, _ in lineage.replaced] == list(range(11, count + 1))
    assert lineage.ended[0].name == "津波警報"


def test_a_warning_that_the_first_release_wrote_is_served_and_then_ended():
    old = edited(WARNED, lambda fields: fields.pop("alerts"))
    stored = Stored("jma.change.tsunami.210", 1, {"ce-time": START.isoformat()}, old)
    assert [each.id for each in Revision.of(stored, read_change(old)).alerts] == ["tsunami:210"]
    lineage = Lineage.of(last_headers([old, LIFTED], [0, 1]))
    assert lineage.replaced == [(1, START.timestamp())]
    assert [(each.action, each.name) for each in lineage.ended] == [("lifted", "津波警報")]
