"""What the contract's documents promise, in brief, and which released promises they break."""

import re
from collections.abc import Iterator, Mapping

from jmacore.schema import Schema

Promises = dict[str, dict[str, str]]
"""For each type, route or subject, its members and their types. `!` marks a required member."""

BASELINE = "released/contract.json"
_VALUE = "value"


def promises_of(documents: Mapping[str, Schema]) -> Promises:
    asyncapi, openapi = documents["asyncapi.json"], documents["openapi.json"]
    heartbeat, standing = documents["heartbeat.json"], documents["standing.json"]
    on_the_bus = {
        **documents["events.json"]["$defs"],
        **documents["changes.json"]["$defs"],
        **heartbeat["$defs"],
        heartbeat["title"]: heartbeat,
        **standing["$defs"],
        standing["title"]: standing,
        **asyncapi["components"]["schemas"],
    }
    # Only what is stored is read back, so an answer may gain a field that is always there.
    promises = {
        name: _members(each, stored=False)
        for name, each in openapi["components"]["schemas"].items()
    }
    promises |= {name: _members(each, stored=True) for name, each in on_the_bus.items()}
    messages = asyncapi["components"]["messages"]
    promises["subjects"] = {
        channel["address"]: _type_of(messages[name]["payload"])
        for channel in asyncapi["channels"].values()
        for name in channel["messages"]
    }
    for path, operations in openapi["paths"].items():
        for method, operation in operations.items():
            promises[f"{method.upper()} {path}"] = _route(operation)
    return dict(sorted(promises.items()))


def breaches(released: Promises, current: Promises) -> Iterator[str]:
    for name, members in released.items():
        if name not in current:
            yield f"{name} was removed"
            continue
        now = current[name]
        for member, type_ in members.items():
            if member not in now:
                yield f"{name}: {member} was removed"
            elif now[member].rstrip("!") != type_.rstrip("!"):
                yield f"{name}: {member} was {type_.rstrip('!')}, and is {now[member].rstrip('!')}"
        for member, type_ in now.items():
            if type_.endswith("!") and not members.get(member, "").endswith("!"):
                yield f"{name}: {member} needs a default, since older messages and callers lack it"


def _members(definition: Schema, *, stored: bool) -> dict[str, str]:
    required = definition.get("required", ()) if stored else ()
    members = dict.fromkeys(_values(definition), _VALUE)
    for name, field in definition.get("properties", {}).items():
        members |= _member(name, field, required=name in required)
    return members


def _route(operation: Schema) -> dict[str, str]:
    members: dict[str, str] = {}
    for each in operation.get("parameters", ()):
        members |= _member(
            f"{each['in']} {each['name']}", each["schema"], required=each.get("required", False)
        )
    for status, response in operation["responses"].items():
        for media_type, content in response.get("content", {}).items():
            members |= _member(f"{status} {media_type}", content.get("schema", {}), required=False)
    return members


def _member(name: str, schema: Schema, *, required: bool) -> dict[str, str]:
    values = {f"{name}={value}": _VALUE for value in _values(schema)}
    return {name: _type_of(schema) + ("!" if required else "")} | values


def _values(schema: Schema) -> Iterator[str]:
    yield from map(str, schema.get("enum", [schema["const"]] if "const" in schema else []))
    for inner in (*schema.get("anyOf", ()), schema.get("items")):
        if isinstance(inner, dict):
            yield from _values(inner)


def _type_of(schema: Schema) -> str:
    match schema:
        case {"$ref": ref}:
            return str(re.split(r"[/#]", ref)[-1])
        case {"anyOf": branches}:
            return "|".join(sorted({_type_of(branch) for branch in branches}))
        case {"prefixItems": items}:
            return f"({','.join(map(_type_of, items))})"
        case {"items": item}:
            return f"[{_type_of(item)}]"
        case {"additionalProperties": dict(value)}:
            return f"{{{_type_of(value)}}}"
        case {"format": str(name)} | {"type": str(name)}:
            return name
        case {"enum": [first, *_]}:
            return "string" if isinstance(first, str) else "integer"
    return "any"
