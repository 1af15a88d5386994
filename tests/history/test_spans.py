import gzip
import zipfile

import pytest

import jmacore
from tests.history.support import CHIYODA, OSAKA, brief, rain, run, spans, write
from tests.support import seismic

STORM = [
    rain("01T09:00:20", ["10"]),
    rain("01T12:00:20", ["03"]),
    rain("01T13:00:20", ["03:継続"]),
    rain("01T18:00:20", ["10:警報から注意報"]),
    rain("01T21:00:20", ["10:解除"]),
]
STORY = [
    ("advisory", "01T09:00:00", "01T12:00:00", "raised"),
    ("warning", "01T12:00:00", "01T18:00:00", "lowered"),
    ("advisory", "01T18:00:00", "01T21:00:00", "lifted"),
]


def test_a_span_runs_between_report_times_and_cites_both_telegrams(tmp_path):
    found = spans(write(tmp_path, *STORM), "--place", "千代田区")
    assert brief(found) == STORY
    warning = found[1]
    assert (warning["hazard"], warning["name"]["ja"]) == ("rain", "大雨警報")
    assert warning["start_telegram"]["id"] == jmacore.decode(STORM[1]).telegram.id
    assert warning["end_telegram"]["file"] == str(tmp_path / "3.xml")
    assert not any(span["began_earlier"] or span["in_doubt"] for span in found)


def test_order_copies_and_packing_do_not_matter(tmp_path):
    write(tmp_path / "a", STORM[4], STORM[0], STORM[4])
    (tmp_path / "a" / "x.xml.gz").write_bytes(gzip.compress(STORM[3]))
    with zipfile.ZipFile(tmp_path / "day.zip", "w") as archive:
        archive.writestr("1.xml", STORM[2])
        archive.writestr("2.xml.gz", gzip.compress(STORM[1]))
    assert brief(spans(tmp_path, "--place", CHIYODA)) == STORY


def test_a_drill_neither_begins_nor_ends_a_span(tmp_path):
    drills = [rain("01T08:00:00", ["33"], status="訓練"), rain("01T14:00:00", [], status="試験")]
    assert brief(spans(write(tmp_path, *STORM, *drills))) == STORY


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--at", "2024/7/1 15:00"], STORY[1:2]),
        (["--at", "2024-07-01T12:00:20"], STORY[1:2]),
        (["--at", "2024-07-01T22:00"], []),
        (["--since", "2024-07-01 18:00"], STORY[2:]),
        (["--until", "2024-07-01 11:59"], STORY[:1]),
        (["--since", "2024-07-01", "--until", "2024-07-01"], STORY),
        (["--min-severity", "warning"], STORY[1:2]),
        (["--hazard", "wind"], []),
    ],
)
def test_a_question_chooses_whole_spans(tmp_path, flags, expected):
    assert brief(spans(write(tmp_path, *STORM), *flags)) == expected


def test_a_moment_goes_by_sending_and_says_when_a_telegram_just_missed_it(tmp_path):
    result = run(write(tmp_path, *STORM), "--at", "2024-07-01 12:00", "--format", "table")
    assert "大雨注意報" in result.stdout
    assert "not sent until 12:00:20" in result.stderr


def test_an_expiry_ends_a_span_at_its_own_time(tmp_path):
    flash = seismic.quake_flash({"350": "5+"}, sent="2024-07-01T03:00:00Z")
    (span,) = spans(write(tmp_path, flash, rain("03T09:00:00", [])), "--place", CHIYODA)
    # 24 hours after the quake, which the flash dates by its own target time.
    assert brief([span]) == [("warning", "01T12:00:00", "02T12:00:00", "expired")]
    assert span["end_telegram"] is None


def test_a_cancellation_is_no_lifting_and_acts_when_it_is_sent(tmp_path):
    warning = seismic.tsunami_warning({"210": "warning"}, sent="2024-07-01T03:00:00Z")
    cancel = seismic.cancel(
        "VTSE41", sent="2024-07-01T03:20:00Z", reported="2024-07-01T12:00:00+09:00"
    )
    found = spans(write(tmp_path, warning, cancel), "--place", "宮古市")
    assert brief(found) == [("warning", "01T12:00:00", "01T12:20:00", "canceled")]


def test_a_span_that_began_before_the_files_says_so_and_may_have_no_end(tmp_path):
    (span,) = spans(write(tmp_path, STORM[2]))
    assert (span["began_earlier"], span["end"], span["ended"]) == (True, None, None)


def test_a_day_with_no_files_puts_a_span_in_doubt_and_any_telegram_fills_it(tmp_path):
    ends = [STORM[1], rain("03T09:00:00", ["03:解除"])]
    result = run(write(tmp_path, *ends), "--place", CHIYODA)
    assert "from 2024-07-01 12:00:20 to 2024-07-03 09:00:00: no telegram" in result.stderr
    assert '"in_doubt":true' in result.stdout
    write(tmp_path / "more", rain("02T10:00:00", [], OSAKA))
    assert [span["in_doubt"] for span in spans(tmp_path, "--place", CHIYODA)] == [False]


def test_an_unreadable_telegram_is_a_doubt_until_a_newer_one_speaks(tmp_path):
    write(tmp_path, *STORM[:2], STORM[2][:-200], *STORM[3:])
    result = run(tmp_path, "--place", CHIYODA)
    assert result.exit_code == 1
    assert "from 2024-07-01 13:00:20 to 2024-07-01 18:00:20" in result.stderr
    assert "2.xml is not a telegram" in result.stderr
    assert ['"in_doubt":true' in line for line in result.stdout.splitlines()] == [
        False,
        True,
        False,
    ]
    assert run(tmp_path, "--place", CHIYODA, "--at", "2024-07-01 10:00").exit_code == 0
    assert run(tmp_path, "--place", OSAKA).exit_code == 0


def test_a_damaged_telegram_lifts_nothing_and_is_named(tmp_path):
    damaged = rain("01T13:00:20", ["03:継続"]).replace("継続".encode(), b"")
    result = run(write(tmp_path, STORM[1], damaged), "--place", CHIYODA)
    assert "1.xml is damaged" in result.stderr
    assert '"end":null' in result.stdout


def test_a_telegram_whose_status_is_unreadable_gives_no_span_and_is_named(tmp_path):
    result = run(write(tmp_path, rain("01T12:00:00", ["03"], status="?")))
    assert (result.stdout, "0.xml is damaged" in result.stderr) == ("", True)


def test_a_telegram_from_the_future_is_left_out(tmp_path):
    ahead = STORM[4].replace(b"2024-07-01", b"2999-07-01")
    result = run(write(tmp_path, STORM[1], ahead))
    assert '"end":null' in result.stdout
    assert "1.xml is left out" in result.stderr


def test_places_that_the_files_never_speak_for_are_named(tmp_path):
    result = run(write(tmp_path, *STORM), "--place", CHIYODA, "--place", OSAKA)
    assert "warnings in 大阪府" in result.stderr


def test_only_what_can_matter_to_the_place_is_decoded(tmp_path, monkeypatch):
    decode, decoded = jmacore.decode, []
    monkeypatch.setattr(
        jmacore, "decode", lambda data, name: decoded.append(data) or decode(data, name=name)
    )
    others = [rain("01T10:00:00", ["03"], OSAKA), seismic.quake_flash({"350": "4"})]
    spans(write(tmp_path, *STORM, *others), "--place", CHIYODA, "--hazard", "rain")
    assert decoded == STORM


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--place", "府中市"], "広島県府中市"),
        (["--at", "01/02/2024"], "year first"),
        (["--at", "2024-01-01", "--since", "2024-01-01"], "not both"),
        (["--since", "2024-01-02", "--until", "2024-01-01"], "after --until"),
    ],
)
def test_a_wrong_call_is_refused(tmp_path, flags, cause):
    result = run(tmp_path, *flags)
    assert (result.exit_code, cause in result.stderr) == (2, True)


def test_no_files_are_no_quiet_history(tmp_path):
    for path in (tmp_path, tmp_path / "absent"):
        with pytest.raises(jmacore.errors.JmaError, match="no real telegram"):
            run(path)
