import json
import re
import subprocess
import sys
from collections import Counter

import jsonschema_rs
import msgspec
import pytest
from click.testing import CliRunner

import jmacore
from jma_cli.commands.schema import schema
from jma_cli.contract import files
from jma_cli.contract.promises import BASELINE
from jmacore import trust
from jmacore.events import EVENT_TYPES
from jmacore.model import Model, OpenEnum, descendants
from jmacore.schema import json_schema
from tests.support import seismic
from tests.support.schemas import FOLDER, validator, validator_for

ENCODED = msgspec.json.encode(jmacore.decode(seismic.tsunami_warning({"210": "warning"})))


def run(*arguments):
    return CliRunner().invoke(schema, list(map(str, arguments)))


def definitions(documents):
    return (
        documents["events.json"]["$defs"]
        | documents["changes.json"]["$defs"]
        | documents["openapi.json"]["components"]["schemas"]
    )


def test_the_committed_copies_are_not_stale(documents):
    committed = {
        path.relative_to(FOLDER).as_posix(): json.loads(path.read_bytes())
        for path in FOLDER.rglob("*.json")
    }
    del committed[BASELINE]
    stale = [path for path in committed | documents if committed.get(path) != documents.get(path)]
    assert not stale, "run: jmabus schema --out schemas --release"


def test_the_documents_are_json_schema(documents):
    for name in ("events.json", "changes.json", "heartbeat.json"):
        jsonschema_rs.meta.validate(documents[name])


def test_a_types_own_file_leads_to_its_definition(documents):
    target = documents["events/tsunami.warning.json"]["$ref"]
    assert target == "../events.json#/$defs/TsunamiWarning"
    assert documents["changes/quakes.json"]["$ref"] == "../changes.json#/$defs/ChangeOfQuakeState"


@pytest.mark.parametrize("arguments", [[], ["tsunami.warning"]])
def test_a_printed_schema_allows_additions_and_refuses_faults(arguments):
    check = validator(json.loads(run(*arguments).stdout))
    event = json.loads(ENCODED)
    assert check.is_valid(event)
    event["added_later"] = event["coasts"][0]["added_later"] = 1
    event["coasts"][0]["class"] = "added-later"
    assert check.is_valid(event)
    assert not check.is_valid(event | {"coasts": [{}]})
    assert not check.is_valid(event | {"type": "quake.report"})
    assert not check.is_valid(event | {"telegram": event["telegram"] | {"sent_at": "noon"}})
    assert not validator_for("quake.report").is_valid(event)


@pytest.mark.parametrize(
    "arguments", [["no.such"], [""], ["--release"], ["heartbeat", "--asyncapi"]]
)
def test_a_wrong_call_exits_with_two(arguments):
    assert run(*arguments).exit_code == 2


def test_out_writes_everything_and_only_release_writes_the_baseline(
    tmp_path, documents, monkeypatch
):
    monkeypatch.setattr(files, "documents", lambda: documents)
    baseline = tmp_path / BASELINE
    assert run("--out", tmp_path).exit_code == 0
    assert {path: json.loads((tmp_path / path).read_bytes()) for path in documents} == documents
    assert not baseline.exists()
    assert run("--out", tmp_path, "--release").exit_code == 0
    released = json.loads(baseline.read_bytes())
    assert released["TsunamiHeight"]["meters"] == "null|number"

    released["TsunamiHeight"]["feet"] = "number"
    baseline.write_text(json.dumps(released))
    refused = run("--out", tmp_path, "--release")
    assert refused.exit_code == 1
    assert "TsunamiHeight: feet was removed" in refused.stderr
    assert json.loads(baseline.read_bytes()) == released


def test_any_event_has_every_type():
    assert sorted(cls.__struct_config__.tag for cls in jmacore.AnyEvent.__args__) == [*EVENT_TYPES]
    assert msgspec.json.decode(ENCODED, type=jmacore.AnyEvent).coasts[0].code == "210"


def test_importing_the_library_loads_no_family():
    code = "import sys, jmacore; sys.exit('jmacore.tsunami' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_no_two_classes_of_the_library_share_a_name(documents):
    classes = {
        (cls.__name__, cls.__module__)
        for cls in (*descendants(Model), *descendants(OpenEnum))
        if cls.__module__.startswith("jmacore.")
    }
    assert [name for name, n in Counter(name for name, _ in classes).items() if n > 1] == []


def test_a_programs_own_class_does_not_hide_one_of_the_librarys():
    class Touch(Model):
        finger: int

    assert json_schema(trust.Touch)["properties"]["keys"]["description"].startswith("What it was")


def test_names_follow_one_style(documents):
    for name, definition in definitions(documents).items():
        assert re.fullmatch(r"[A-Z][A-Za-z]+", name)
        assert definition.get("additionalProperties") is not False
        for field in definition.get("properties", ()):
            assert re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", field), name
            assert not re.search("colour|centre|metre|cancelled|analysed", field), name
        if "anyOf" in definition:
            values = definition["anyOf"][0]["enum"]
            assert "unknown" in values, name
            assert all(re.fullmatch(r"[a-z0-9+-]+", value) for value in values), name


def test_every_event_and_every_number_with_no_unit_in_its_name_is_described(documents):
    unit = r"(^|_)(m|km|hpa|knots|meters|millimeters|percent|celsius|second|latitude|longitude)$"
    undescribed = [
        f"{name}.{field}"
        for name, definition in definitions(documents).items()
        for field, each in definition.get("properties", {}).items()
        if any(branch.get("type") == "number" for branch in each.get("anyOf", [each]))
        and not ("description" in each or re.search(unit, field))
    ]
    assert undescribed == []
    events = documents["events.json"]
    for ref in events["discriminator"]["mapping"].values():
        assert events["$defs"][ref.rpartition("/")[2]]["description"]
