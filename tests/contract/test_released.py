"""Nothing that has been released is taken back."""

import json

import pytest

from jma_cli.contract.promises import BASELINE, breaches, promises_of
from tests.support.schemas import FOLDER

TALLY = ("events.json", "$defs", "QuakeTally")
ROUTE = ("openapi.json", "paths", "/v1/tsunami")
REMOVED = object()


def altered(value, path, new):
    """A copy with one member replaced, or removed. `new` may be a function of the old member."""
    key, *rest = path
    if new is REMOVED and not rest:
        return {name: each for name, each in value.items() if name != key}
    if rest:
        return value | {key: altered(value[key], rest, new)}
    return value | {key: new(value[key]) if callable(new) else new}


def broken_by(documents, path, new):
    return list(breaches(promises_of(documents), promises_of(altered(documents, path, new))))


def test_nothing_released_was_removed_or_retyped(documents):
    released = json.loads((FOLDER / BASELINE).read_bytes())
    assert list(breaches(released, promises_of(documents))) == []


def test_the_baseline_protects_all_that_is_published(documents):
    released = json.loads((FOLDER / BASELINE).read_bytes())
    assert released == promises_of(documents), "run: jmabus schema --out schemas --release"


@pytest.mark.parametrize(
    ("path", "new", "expected"),
    [
        ((*TALLY, "properties", "start"), REMOVED, "QuakeTally: start was removed"),
        (
            (*TALLY, "properties", "start"),
            {"type": "integer"},
            "QuakeTally: start was date-time|null, and is integer",
        ),
        (TALLY, REMOVED, "QuakeTally was removed"),
        (
            TALLY,
            lambda old: {"properties": old["properties"] | {"new": {}}, "required": ["new"]},
            "QuakeTally: new needs a default, since older messages and callers lack it",
        ),
        (
            ("events.json", "$defs", "Status", "anyOf"),
            [{"enum": ["normal", "test", "unknown"]}],
            "Status: drill was removed",
        ),
        (ROUTE, REMOVED, "GET /v1/tsunami was removed"),
        (
            (*ROUTE, "get", "parameters"),
            lambda old: [each for each in old if each["name"] != "area"],
            "GET /v1/tsunami: query area was removed",
        ),
        (
            (*ROUTE, "get", "parameters"),
            lambda old: [
                p | {"schema": {"type": "integer"}} if p["name"] == "area" else p for p in old
            ],
            "GET /v1/tsunami: query area was null|string, and is integer",
        ),
        (("asyncapi.json", "channels", "dead"), REMOVED, "subjects: jma.dead.{stage} was removed"),
    ],
)
def test_the_check_catches_a_breach(documents, path, new, expected):
    assert broken_by(documents, path, new) == [expected]


def test_the_check_allows_additions(documents):
    assert broken_by(documents, (*TALLY, "properties", "new"), {"type": "string"}) == []
    values = ("events.json", "$defs", "Status", "anyOf")
    assert broken_by(documents, values, lambda old: [*old, {"enum": ["new"]}]) == []
