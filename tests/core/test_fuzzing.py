"""Seeded damage ends in a value or a named error. JMABUS_TEST_FUZZ_ROUNDS runs more of it."""

import gzip
import os
import random
import re
import zipfile

import msgspec
import pytest

import jmacore
from jmacore import NotATelegramError
from jmacore.elements.coordinates import parse_points, parse_position
from jmacore.elements.times import read_period
from tests.core.test_elements import read
from tests.core.test_files import CLEAN, HEADING, recoded, zipped

ROUNDS = int(os.environ.get("JMABUS_TEST_FUZZ_ROUNDS", "1000"))
BYTES = bytes(range(256)) + b"\0\0\0\xff\xff\xff<>&"


def mutations(seed, alphabet=BYTES):
    chance = random.Random(len(seed))
    for _ in range(ROUNDS):
        data = bytearray(seed)
        for _ in range(chance.randint(1, 3)):
            at = chance.randint(0, len(data))
            noise = bytes(chance.choices(alphabet, k=chance.choice((1, 1, 2, 4, 12))))
            match chance.randrange(8):
                case 0:
                    del data[at:]
                case 1:
                    del data[at : at + len(noise)]
                case 2:
                    data[at:at] = noise
                case _:
                    data[at : at + len(noise)] = noise
        yield bytes(data)


def outcome(data):
    try:
        return jmacore.decode(data)
    except NotATelegramError as error:
        return str(error)


def test_a_damaged_heading_never_changes_the_telegram():
    clean = jmacore.decode(CLEAN)
    results = [outcome(heading + CLEAN) for heading in mutations(HEADING)]
    assert clean in results
    assert all(result == clean or (isinstance(result, str) and result) for result in results)


@pytest.mark.parametrize(
    "packed",
    [
        gzip.compress(CLEAN, mtime=0),
        zipped({zipfile.ZipInfo("a.xml"): CLEAN}),
        zipped({zipfile.ZipInfo("a.gz"): gzip.compress(CLEAN, mtime=0)}),
    ],
    ids=["gzip", "zip", "gzip in a zip"],
)
def test_damaged_packing_gives_the_same_telegram_or_a_cause(packed):
    clean = jmacore.decode(CLEAN)
    for data in mutations(packed):
        result = outcome(data)
        assert result == clean or (isinstance(result, str) and result), data


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp932", "euc_jp"])
def test_damaged_text_gives_an_event_that_round_trips_or_a_cause(encoding):
    for data in mutations(recoded(CLEAN, encoding, encoding)):
        result = outcome(data)
        if not isinstance(result, str):
            assert msgspec.json.decode(msgspec.json.encode(result), type=type(result)) == result
            assert re.fullmatch(r"[A-Z]{4}(\d\d|ii)|UNKNOWN", result.telegram.code)


@pytest.mark.parametrize(
    "seed", [b"+39.0+140.9-10000/", b"+3135.55+13039.40+1117/", b"/+40+180/+4130-17815"]
)
def test_damaged_coordinates_are_on_the_globe_or_unreadable(seed):
    points = []
    for data in mutations(seed, b"0123456789+-./ eN"):
        for parse in (
            lambda text: [parse_position(text)[:2]],
            lambda text: map(msgspec.structs.astuple, parse_points(text)),
        ):
            try:
                points += parse(data.decode())
            except ValueError:
                continue
    assert points
    assert all(abs(latitude) <= 90 and abs(longitude) <= 180 for latitude, longitude in points)


def test_damaged_periods_round_trip():
    starts = mutations(b"2024-01-31T05:00:00+09:00", b"0123456789+-:.TZ")
    durations = mutations(b"P1Y2M3DT19H", b"0123456789-.,PTYMWDHS")
    for start, duration in zip(starts, durations, strict=True):
        for text in (start.decode(), "2024-01-31T05:00:00+09:00"):
            xml = f"<DateTime>{text}</DateTime><Duration>{duration.decode()}</Duration>"
            period, _ = read(xml, read_period)
            assert msgspec.json.decode(msgspec.json.encode(period), type=type(period)) == period
