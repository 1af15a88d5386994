"""The AsyncAPI document, by the specification's own parser.

Install it with `npm install --no-save --prefix tests/contract @asyncapi/parser`, or name the
node_modules that has it in NODE_PATH.
"""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from jma_cli.contract import files
from jma_cli.contract.asyncapi import asyncapi

HERE = Path(__file__).parent
ABSENT = "needs node, and: npm install --no-save --prefix tests/contract @asyncapi/parser"

# The parser expands every reference, which takes it over half a minute of CPU.
pytestmark = [pytest.mark.slow, pytest.mark.timeout(900)]


def node(*arguments):
    command = ["node", *arguments]
    return subprocess.run(command, cwd=HERE, capture_output=True, text=True, check=False)


@pytest.fixture(autouse=True)
def _parser():
    if not shutil.which("node") or node("-e", "require.resolve('@asyncapi/parser')").returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(ABSENT)


def parse(path):
    done = node(HERE / "parse_asyncapi.cjs", path)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("alone", [False, True], ids=["in a folder", "as printed"])
def test_it_is_valid_and_has_every_subject(tmp_path, documents, alone):
    for path, document in ({"asyncapi.json": asyncapi()} if alone else documents).items():
        files.write(tmp_path / path, document)
    parsed = parse(tmp_path / "asyncapi.json")
    assert parsed["errors"] == []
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
    assert expected.items() <= parsed["payloads"].items()


def test_the_parser_does_refuse_a_faulty_document(tmp_path):
    files.write(tmp_path / "asyncapi.json", {"asyncapi": "3.0.0", "info": {}})
    assert parse(tmp_path / "asyncapi.json")["errors"]
