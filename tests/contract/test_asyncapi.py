"""The AsyncAPI document, against the specification's own schema and with its references resolved.

The specification's parser needs npm, so only the GitHub workflow runs it: `parse_asyncapi.cjs`.
"""

import json
from urllib.parse import unquote

import jsonschema
import pytest

from jma_cli.contract.asyncapi import asyncapi
from tests.support import corpus

MAIN = "asyncapi.json"


@pytest.fixture(scope="module")
def specification():
    corpus.require()
    schema = json.loads((corpus.ROOT / "spec/asyncapi/3.0.0.json").read_bytes())
    return jsonschema.Draft7Validator(schema)


@pytest.fixture(params=["in a folder", "as printed"])
def folder(request, documents):
    return documents if request.param == "in a folder" else {MAIN: asyncapi()}


def references(value):
    if isinstance(value, dict):
        if isinstance(value.get("$ref"), str):
            yield value["$ref"]
        value = list(value.values())
    if isinstance(value, list):
        for each in value:
            yield from references(each)


def look_up(folder, home, reference):
    """The file that a reference leads to, and the value there. KeyError when it dangles."""
    file, _, pointer = reference.partition("#")
    value = folder[file or home]
    for step in pointer.split("/")[1:]:
        value = value[unquote(step).replace("~1", "/").replace("~0", "~")]
    return file or home, value


def resolved(folder, home, value):
    while "$ref" in value:
        home, value = look_up(folder, home, value["$ref"])
    return home, value


def reachable(folder):
    """What each reference leads to, through every file that the document draws on."""
    found, waiting = {}, [(MAIN, each) for each in references(folder[MAIN])]
    while waiting:
        if (link := waiting.pop()) not in found:
            home, found[link] = look_up(folder, *link)
            waiting += [(home, each) for each in references(found[link])]
    return found


def test_it_fits_the_specification(specification, folder):
    assert [error.message[:200] for error in specification.iter_errors(folder[MAIN])] == []


def test_every_reference_resolves_and_each_payload_is_a_schema(folder):
    schemas = [
        value
        for (_, reference), value in reachable(folder).items()
        if "/$defs/" in reference or "/schemas/" in reference
    ]
    assert schemas
    for schema in schemas:
        jsonschema.Draft7Validator.check_schema(schema)


def test_it_has_every_subject(folder):
    titles = {}
    for channel in folder[MAIN]["channels"].values():
        home, message = resolved(folder, MAIN, next(iter(channel["messages"].values())))
        titles[channel["address"]] = resolved(folder, home, message["payload"])[1].get("title")
    expected = {
        "jma.raw.{code}": None,
        "jma.drill.raw.{code}": None,
        "jma.event.tsunami.warning.{key}": "TsunamiWarning",
        "jma.drill.event.tsunami.warning.{key}": "TsunamiWarning",
        "jma.change.warnings.{prefecture}.{area}": "ChangeOfAreaWarnings",
        "jma.change.quakes.{entry}": "ChangeOfQuakeState",
        "jma.dead.{stage}": None,
        "jma.heartbeat.{source}": "Heartbeat",
    }
    assert expected.items() <= titles.items()


def test_a_faulty_document_is_refused(specification):
    assert not specification.is_valid({"asyncapi": "3.0.0", "info": {}})


def test_a_dangling_reference_is_noticed():
    folder = {MAIN: {"a": {"$ref": "b.json#/c"}}, "b.json": {"c": {"$ref": "#/gone"}}}
    with pytest.raises(KeyError, match="gone"):
        reachable(folder)
