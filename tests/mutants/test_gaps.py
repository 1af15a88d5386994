"""Whom each kind of gap puts in doubt, and what ends it."""

import gzip
import io
import zipfile
from datetime import timedelta

import pytest

import jmacore
from jmacore.catalog import DOMAINS
from jmacore.trust import Question, causes, series
from jmacore.trust.gaps import narrowed
from jmacore.trust.sniffing import sniff
from jmacore.views import VIEW_NAMES
from tests.mutants.support import with_problem
from tests.support import hazard_telegrams as hazards
from tests.support import marine, seismic, volcanoes
from tests.support.telegrams import telegram
from tests.support.volcanoes import HAKONE_TOWN
from tests.support.warnings import warning_event, warning_telegram
from tests.trust.test_judging import CHIYODA, NARA, NOON, account, after, standing

AKITA, NAHA = "0520100", "4720100"
WAVE = seismic.tsunami_warning({"210": "warning"})
LATER = "2024-07-01T03:01:00Z"


def shows(gap, view, now=NOON, **asked):
    accounts = [account(domain, gaps=[gap], in_step_at=now) for domain in DOMAINS]
    return gap.id in standing([view], *accounts, now=now, question=Question(**asked)).missing


def views_in_doubt(gap, **asked):
    return {view for view in VIEW_NAMES if shows(gap, view, **asked)}


def damaged(event, path="Body/Unforeseen", code="unread-element", received_at=NOON):
    return causes.damaged(with_problem(event, path, code), received_at)


def unreadable(data, **hints):
    return causes.unreadable(sniff(data, **hints), id="x", detail="", opened_at=after(30))


def left(gap, *events):
    for event in events:
        event = jmacore.decode(event) if isinstance(event, bytes) else event
        for word in series.words_of(event, after(120)):
            gap = narrowed(gap, word)
    return gap


def test_a_damaged_telegram_is_a_doubt_in_its_own_view_and_names_itself():
    event, gap = jmacore.decode(WAVE), damaged(WAVE)
    assert views_in_doubt(gap) == {"tsunami"}
    assert (gap.id, gap.cause) == (f"telegram:{event.telegram.id}", "damaged")
    assert (gap.telegram_id, gap.code) == (event.telegram.id, "VTSE41")
    assert gap.detail == "unread-element at Body/Unforeseen"


@pytest.mark.parametrize(("status", "opens"), [("訓練", False), ("試験", False), ("？", True)])
def test_only_what_is_surely_a_drill_opens_no_gap(status, opens):
    xml = seismic.tsunami_warning({"210": "warning"}, status=status)
    assert bool(damaged(xml)) is bool(unreadable(xml[:-99])) is opens


def test_a_telegram_that_feeds_no_view_opens_none():
    unknown = telegram("VXXX99", title="未知の電文")
    assert damaged(unknown) is None
    assert unreadable(telegram("VZSE40")[:-9], code="VZSE40") is None
    for path in ("Control/Title", "Head/InfoKind"):
        assert views_in_doubt(damaged(unknown, path)) == set(VIEW_NAMES)


def test_a_telegram_whose_time_is_damaged_counts_from_its_arrival():
    between = seismic.tsunami_warning({"210": "warning"}, sent=LATER)
    assert not left(damaged(WAVE, received_at=after(90)), between).touches
    assert left(damaged(WAVE, "Control/DateTime", received_at=after(90)), between).touches


def test_a_telegram_dated_ahead_is_made_up_for_by_one_of_today():
    ahead = seismic.tsunami_warning({"210": "warning"}, sent="2030-01-01T00:00:00Z")
    gap = causes.dated_ahead(jmacore.decode(ahead), NOON)
    assert (gap.cause, views_in_doubt(gap)) == ("dated-ahead", {"tsunami"})
    assert not left(gap, seismic.tsunami_warning({"210": "none"}, sent=LATER)).touches


@pytest.mark.parametrize(
    ("write", "path", "code", "opens"),
    [
        (hazards.tornado("130010"), "Body/Warning[4]/Item/Area/Code", "unreadable", False),
        (hazards.tornado("130010"), "Body/Warning[4]/Item/Area/Code", "missing", True),
        (hazards.tornado("130010"), "Body/Warning[4]/Item/Kind/Code", "unreadable", True),
        (hazards.tornado("130010"), "Body/Warning[1]/Item/Area/Code", "unreadable", True),
        (WAVE, "Body/Warning[4]/Item/Area/Code", "unreadable", True),
    ],
    ids=range(5),
)
def test_only_jmas_own_slip_is_harmless(write, path, code, opens):
    assert bool(damaged(write, path, code)) is opens


def test_a_file_with_no_clue_touches_everything_until_each_part_has_spoken():
    gap = unreadable(b"?")
    assert views_in_doubt(gap, towns=[NARA]) == set(VIEW_NAMES)
    gap = left(gap, warning_event("VPWW54", {CHIYODA: []}, sent=LATER))
    assert not shows(gap, "warnings", towns=[CHIYODA])
    assert shows(gap, "warnings", towns=[NARA])
    assert not shows(
        left(gap, warning_event("VPWW54", {NARA: []}, sent=LATER)), "warnings", towns=[NARA]
    )
    next_week = after(days=8)
    assert views_in_doubt(gap, now=next_week) >= {"warnings", "volcanoes"}
    assert not shows(gap, "tsunami", next_week)


@pytest.mark.parametrize(("code", "year"), [("VPWW55", 2024), ("VPWW54", 2026)])
def test_one_phenomenon_or_an_overruled_format_does_not_make_up_for_anything(code, year):
    event = warning_event(code, {CHIYODA: []}, sent=LATER.replace("2024", str(year)))
    assert shows(left(unreadable(b"?"), event), "warnings", towns=[CHIYODA])


def test_a_missed_period_touches_the_views_of_its_domains():
    gap = causes.missed_period("feeds", ["tsunami", "typhoon"], after(-60), NOON, "")
    assert (gap.id, gap.since, gap.at) == ("missed:feeds", after(-60), NOON)
    assert views_in_doubt(gap) == {"tsunami", "typhoons"}
    assert causes.missed_period("feeds", ["observation"], after(-60), NOON, "") is None


def test_a_lost_ledger_touches_its_prefecture_or_else_the_whole_view():
    gap = causes.lost_ledger("warnings", "13", NOON)
    assert views_in_doubt(gap, towns=[CHIYODA]) == {"warnings"}
    assert not shows(gap, "warnings", towns=[NARA])
    assert shows(causes.lost_ledger("tsunami", "japan", NOON), "tsunami", towns=[NAHA])


def test_a_damaged_warning_touches_each_area_that_it_lists():
    gap = damaged(warning_event("VPWW55", {CHIYODA: ["03"], NARA: ["03"]}))
    assert [shows(gap, "warnings", towns=[t]) for t in (CHIYODA, NARA, NAHA)] == [True, True, False]


@pytest.mark.parametrize("name", [None, "0_VPWW55_999999.xml"])
def test_a_warning_whose_area_is_not_known_touches_all(name):
    xml = warning_telegram("VPWW55", {CHIYODA: ["03"]})[:-99]
    assert shows(unreadable(xml, name=name, code="VPWW55"), "warnings", towns=[NAHA])


def test_a_rivers_gap_touches_its_plain_and_is_ended_by_its_own_section():
    flood = hazards.flood("40", sent=NOON.isoformat())
    for gap in (damaged(flood), unreadable(flood[:-20], code="VXKO50")):
        assert shows(gap, "rivers")
        assert shows(gap, "rivers", towns=[AKITA])
        assert shows(gap, "rivers", prefectures=["05"])
        assert shows(gap, "rivers", keys=[hazards.TAIHEI])
        assert not shows(gap, "rivers", towns=[NAHA])
        assert not shows(gap, "rivers", keys=["820209000500"])
        assert left(gap, hazards.flood("10", section="820209000500", sent=LATER)) == gap
        assert left(gap, hazards.flood(None, sent=LATER)) == gap
        assert not left(gap, hazards.flood("10", sent=LATER)).touches
    assert shows(damaged(flood, "Head/EventID"), "rivers", towns=[NAHA])


def test_a_volcanos_gap_touches_the_land_around_it():
    gap = damaged(volcanoes.warning(0, "15", {HAKONE_TOWN: "01"}))
    assert [shows(gap, "volcanoes", towns=[town]) for town in (HAKONE_TOWN, NAHA)] == [True, False]
    assert left(gap, volcanoes.commentary(1, {"506": "13"}, "506")) == gap
    assert not left(gap, volcanoes.commentary(1, {"315": "13"})).touches
    assert not left(gap, volcanoes.commentary(1, {"315": "13"}, "900")).touches


def test_a_seas_gap_touches_each_part_of_its_region():
    gap = damaged(marine.regional(3, ("3010", "21")))
    assert [shows(gap, "marine", keys=[sea]) for sea in ("3020", "5000")] == [True, False]
    assert left(gap, marine.regional(4, ("5000", "21"), region="5000")) == gap
    assert shows(damaged(marine.regional(3, region="9900")), "marine", keys=["5000"])
    high_seas = damaged(marine.high_seas(3, marine.sea("21", "9010")))
    assert [shows(high_seas, "marine", keys=[sea]) for sea in ("9999", "5000")] == [True, False]


def test_a_quakes_gap_is_ended_only_by_that_quake_and_concerns_any_town():
    gap = unreadable(seismic.quake_report({"220": "5+"})[:-99])
    assert shows(gap, "quakes", towns=[NAHA])
    assert left(gap, seismic.quake_report({"220": "4"}, sent=LATER, event_id="2" * 14)) == gap
    assert not left(gap, seismic.quake_report({"220": "5+"}, sent=LATER)).touches


def test_a_lower_serial_of_the_same_second_makes_up_for_nothing():
    first, second = (seismic.early_warning(serial=serial) for serial in "12")
    for gap in (damaged(second), unreadable(second[:-99])):
        assert left(gap, first) == gap
        assert not left(gap, second).touches


def test_a_later_tornado_advisory_does_not_make_up_for_a_lost_one():
    event = jmacore.decode(hazards.tornado("130010"))
    gap = damaged(event, received_at=(at := event.telegram.sent_at))
    (word,) = series.words_of(
        jmacore.decode(hazards.tornado("130010", 10)), at + timedelta(hours=1)
    )
    assert narrowed(gap, word) == gap
    assert [shows(gap, "bulletins", at + timedelta(hours=n)) for n in (2, 4)] == [True, False]


@pytest.mark.parametrize("encoding", ["utf-8", "cp932", "euc-jp", "utf-16-le", "utf-16-be", "gzip"])
def test_the_first_bytes_are_read_in_any_encoding(encoding):
    data = gzip.compress(WAVE) if encoding == "gzip" else WAVE.decode().encode(encoding)
    clues = sniff(data[:-10])
    assert (clues.code, clues.sent_at, clues.event_id) == ("VTSE41", NOON, seismic.EVENT_ID)


def test_a_heading_or_a_name_gives_the_code_and_a_zip_gives_none():
    assert (
        sniff(b"VTSE41 RJTD 010300\n?").code == sniff(b"?", name="0_VTSE41_0.xml").code == "VTSE41"
    )
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("a.xml", WAVE)
    assert sniff(packed.getvalue()[:-30]).code is None
    assert sniff(b"\x1f\x8b not gzip").code is None


def test_a_serial_of_any_length_is_survived():
    assert sniff(seismic.early_warning(serial="9" * 5000)).serial == 0
