import csv
import io
from datetime import datetime

import pytest
from lxml import etree

from jma_cli.times import parse_time
from tests.history.support import rain, run, write
from tests.support import seismic


@pytest.fixture
def storm(tmp_path):
    return write(tmp_path, rain("01T12:00:00", ["03"]), rain("01T18:00:00", ["10:警報から注意報"]))


def test_the_table_has_a_row_for_each_span(storm):
    lines = run(
        storm, "--place", "千代田区", "--format", "table", "--lang", "en"
    ).stdout.splitlines()
    assert lines[1].split()[:6] == [
        *("2024-07-01", "12:00:00", "2024-07-01", "18:00:00", "lowered", "warning")
    ]
    assert "in force" in lines[2]
    assert "Chiyoda City" in lines[2]
    assert lines[3] == "出典：気象庁"


def test_a_place_that_was_shaken_less_than_the_worst_says_how_much(tmp_path):
    write(tmp_path, seismic.quake_flash({"210": "6+", "350": "4"}))
    table = run(tmp_path, "--place", "宮古市", "--place", "千代田区", "--format", "table").stdout
    assert "宮古市, 千代田区 (4)" in table


def test_the_csv_is_marked_as_utf8_and_holds_no_formula(storm):
    for file in storm.iterdir():
        file.write_bytes(file.read_bytes().replace("千代田区".encode(), b"=1+1"))
    data = run(storm, "--format", "csv").stdout_bytes
    assert data.startswith(b"\xef\xbb\xbfhazard,")
    assert data.count(b"\r\n") == 3
    first, second = csv.DictReader(io.StringIO(data.decode("utf-8-sig")))
    assert (first["name"], first["end"], second["end"]) == ("大雨警報", "2024-07-01 18:00:00", "")
    assert first["where"] == "'=1+1"


def test_the_timeline_draws_bars_end_to_end_and_to_scale(storm):
    flags = ("--since", "2024-07-01 12:00", "--until", "2024-07-01 21:00", "--format", "svg")
    root = etree.fromstring(run(storm, *flags).stdout_bytes)
    warning, advisory = (
        (float(bar.get("x")), float(bar.get("width")))
        for bar in root.iter("{*}rect")
        if "大雨" in bar.findtext("{*}title", "")
    )
    assert sum(warning) == pytest.approx(advisory[0], abs=0.2)
    assert warning[1] == pytest.approx(2 * advisory[1], abs=0.3)


def test_an_empty_timeline_says_so(storm):
    root = etree.fromstring(run(storm, "--hazard", "tsunami", "--format", "svg").stdout_bytes)
    assert "no such alert" in "".join(root.itertext())


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2024/1/1 16:10",
            "2024-01-01T16:10",
            "2024.1.1 16:10:00",
            "２０２４／１／１　１６：１０",
        ),
        *("2024年1月1日 16時10分", "令和6年1月1日(月) 午後4時10分", "2024-01-01 4:10 pm JST"),
        *("2024-01-01T07:10Z", "2024-01-01 07:10 UTC", "2024-01-01T16:10:00+09:00"),
        *("2024-01-01 12:40 +0530", "2023-12-31 23:10 GMT-8", "20240101T1610", " 2024-1-1 16:10 "),
    ],
)
def test_a_time_is_read_as_people_type_it(text):
    assert parse_time(text) == datetime.fromisoformat("2024-01-01T16:10+09:00")


def test_a_date_is_its_start_or_its_end():
    midnight = datetime.fromisoformat("2024-01-02T00:00+09:00")
    assert parse_time("2024/1/2") == parse_time("2024-01-01 24:00") == midnight
    assert parse_time("2024-01-01 23:59:59") < parse_time("2024/1/1", day_end=True) < midnight


@pytest.mark.parametrize(
    "text", ["1/2/2024", "2024/13/1", "2024/2/30", "2024/1/1 25:00", "2024/1/1 1:60", "16:10", ""]
)
def test_a_time_that_could_be_misread_is_refused(text):
    with pytest.raises(ValueError, match=r"."):
        parse_time(text)
