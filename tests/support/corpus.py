"""JMA's own files, which are not part of this repository."""

import csv
import os
from functools import cache
from pathlib import Path

import pytest

import jmacore

ROOT = Path(os.environ.get("JMABUS_CORPUS") or Path(__file__).parents[3] / "shared")
TELEGRAMS = ROOT / "telegrams"
AVAILABLE = TELEGRAMS.is_dir()
REASON = (
    "JMA's sample telegrams are not here: set JMABUS_CORPUS to the folder that holds telegrams/"
)

if os.environ.get("CI") and not AVAILABLE:
    raise RuntimeError(f"CI must run the tests over the corpus. {REASON}")


def require():
    if not AVAILABLE:
        pytest.skip(REASON)


def paths(pattern):
    """The XML files that match, such as `official/32-39_11_*`, by name."""
    require()
    found = sorted(path for path in TELEGRAMS.glob(pattern) if path.suffix == ".xml")
    assert found, f"no sample matches {pattern}"
    return found


def path(pattern):
    (only,) = paths(pattern)
    return only


@cache
def decode_file(file):
    return jmacore.decode(file.read_bytes(), name=file.name)


def event(pattern):
    return decode_file(path(pattern))


def events(pattern):
    return [decode_file(file) for file in paths(pattern)]


@cache
def types_for_title(title):
    """By the corpus's own table, not ours. An older title is the start of today's."""
    rows = csv.DictReader((ROOT / "codes.tsv").read_text("utf-8").splitlines(), delimiter="\t")
    known = [
        (each, f"{row['domain']}.{row['kind']}")
        for row in rows
        for each in row["control_title"].split(" | ")
    ]
    exact = {type_ for each, type_ in known if each == title}
    return exact or {type_ for each, type_ in known if each.startswith(title)}


def every_telegram():
    """Parameters for a test over each telegram; one skipped case when there is no corpus."""
    if not AVAILABLE:
        return [pytest.param(None, marks=pytest.mark.skip(reason=REASON))]
    files = (file for file in paths("*/*") if file.parent.name != "not-telegrams")
    return [pytest.param(file, id=f"{file.parent.name}/{file.name}") for file in files]
