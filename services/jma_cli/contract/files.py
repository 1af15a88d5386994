"""The contract as a folder of files."""

import json
from pathlib import Path
from typing import Any

from jma_cli.contract.asyncapi import asyncapi
from jma_cli.contract.openapi import openapi
from jma_cli.contract.payloads import changes_schema, events_schema
from jmacore.heartbeat import Heartbeat
from jmacore.schema import DIALECT, Schema, json_schema
from jmacore.trust import Account

_WIDEST_LINE = 320


def documents() -> dict[str, Schema]:
    """By path. Each definition is written once for the events and once for the changes."""
    events, changes = events_schema(), changes_schema()
    targets = {
        name: f"events.json{ref}" for name, ref in events["discriminator"]["mapping"].items()
    }
    pointers = {f"events/{name}.json": target for name, target in targets.items()}
    for branch in changes["anyOf"]:
        view, target = branch["properties"]["view"]["const"], f"changes.json{branch['$ref']}"
        targets[f"change.{view}"] = pointers[f"changes/{view}.json"] = target
    targets |= {"heartbeat": "heartbeat.json", "standing": "standing.json"}
    return {
        "events.json": events,
        "changes.json": changes,
        "heartbeat.json": json_schema(Heartbeat),
        "standing.json": json_schema(Account),
        "asyncapi.json": asyncapi(targets.__getitem__),
        "openapi.json": openapi(),
        **{path: {"$schema": DIALECT, "$ref": f"../{ref}"} for path, ref in pointers.items()},
    }


def write(path: Path, document: Schema) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(as_text(document).encode())


def as_text(document: Schema) -> str:
    """JSON with a field on a line, more or less: half the size of the usual, with short diffs."""
    return _lay_out(document, "") + "\n"


def _lay_out(value: Any, margin: str) -> str:
    line = json.dumps(value, ensure_ascii=False)
    if not isinstance(value, dict | list) or _is_short(value, line, margin):
        return line
    inner = margin + " "
    if isinstance(value, dict):
        parts = [f"{_lay_out(key, inner)}: {_lay_out(each, inner)}" for key, each in value.items()]
    else:
        parts = [_lay_out(each, inner) for each in value]
    body = ",\n".join(inner + part for part in parts)
    return f"{line[0]}\n{body}\n{margin}{line[-1]}"


def _is_short(value: dict[str, Any] | list[Any], line: str, margin: str) -> bool:
    return bool(margin) and len(line) <= _WIDEST_LINE and "properties" not in value
