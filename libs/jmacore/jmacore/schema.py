"""JSON Schema for the structs, with their attribute docstrings as descriptions."""

import ast
import inspect
import re
import sys
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar, get_args

import msgspec

from jmacore.model import Model, OpenEnum, descendants

Schema = dict[str, Any]
T = TypeVar("T")

DIALECT = "https://json-schema.org/draft/2020-12/schema"
_REF = "#/$defs/{name}"
_LATER_VALUE = {"description": "A value added later. Treat it as `unknown`."}
_BESIDE = {
    "text": "`{}` in JMA's words.",
    "name": "JMA's name for `{}`.",
    "code": "JMA's code for `{}`.",
}


def json_schema(type_: Any) -> Schema:
    """A document that stands alone, for a struct, a `Change[…]` or a union such as `AnyEvent`."""
    (root,), definitions = schema_components([type_], _REF)
    if "$ref" in root:
        name = root["$ref"].rpartition("/")[2]
        if root["$ref"] not in msgspec.json.encode(definitions).decode():
            root = definitions.pop(name)
    return {"$schema": DIALECT, **root, "$defs": definitions}


def schema_components(
    types: Iterable[Any], ref_template: str
) -> tuple[tuple[Schema, ...], dict[str, Schema]]:
    """A schema for each type, and the named definitions that they refer to."""
    schemas, components = msgspec.json.schema_components(types, ref_template=ref_template)
    models, enums = _by_name(Model), _by_name(OpenEnum)
    named, refs = {}, {}
    for key, component in components.items():
        title = component["title"]
        if model := models.get(title.partition("[")[0]):
            _describe_fields(model, component["properties"])
        elif enum := enums.get(title):
            _open_up(enum, component)
        if "description" in component:
            component["description"] = " ".join(component["description"].split())
        component["title"] = name = _plain_name(title)
        if name in named:
            raise TypeError(f"two types are named {name}")
        named[name] = component
        refs[ref_template.format(name=key)] = ref_template.format(name=name)
    return tuple(_replace(list(schemas), refs)), _replace(dict(sorted(named.items())), refs)


def _by_name(base: type[T]) -> dict[str, type[T]]:
    """A program's own class does not hide the library's of the same name."""
    classes = sorted(descendants(base), key=lambda cls: cls.__module__.startswith("jmacore."))
    return {cls.__name__: cls for cls in classes}


def _plain_name(title: str) -> str:
    """`Timed[list[Measure]]` as `TimedOfListOfMeasure`, which a code generator can use."""
    bare = re.sub(r"(?:\w+\.)+", "", title)
    bare = re.sub(r"Optional\[(\w+)\]", r"\1 | None", bare)
    words = re.findall(r"\w+", bare.replace("[", " Of ").replace("|", "Or").replace(",", " And"))
    return "".join(word[0].upper() + word[1:] for word in words)


def _replace(value: Any, refs: dict[str, str]) -> Any:
    match value:
        case dict():
            return {name: _replace(each, refs) for name, each in value.items()}
        case list() | tuple():
            return [_replace(each, refs) for each in value]
        case str():
            return refs.get(value, value)
    return value


def _open_up(enum: type[OpenEnum], component: Schema) -> None:
    """A subscriber who validates must not lose a warning over a value newer than their copy."""
    del component["enum"]
    component["type"] = "string"
    component["anyOf"] = [{"enum": [member.value for member in enum]}, _LATER_VALUE]


def _describe_fields(model: type[Model], properties: dict[str, Schema]) -> None:
    docs: dict[str, str] = {}
    for cls in reversed(model.__mro__):
        if issubclass(cls, Model):
            docs |= _attribute_docs(cls.__module__).get(cls.__name__, {})
    for field in msgspec.structs.fields(model):
        schema = properties[field.encode_name]
        if _holds_time(field.type):
            _mark_times(schema)
        if description := docs.get(field.name) or _beside(field.encode_name, properties):
            schema["description"] = description


def _beside(name: str, properties: dict[str, Schema]) -> str | None:
    """For the fields that keep JMA's own word beside an enum, such as `status_text`."""
    stem, _, suffix = name.rpartition("_")
    if suffix in _BESIDE and stem in properties:
        return _BESIDE[suffix].format(stem)
    return None


def _holds_time(annotation: Any) -> bool:
    return annotation is datetime or any(map(_holds_time, get_args(annotation)))


def _mark_times(schema: Schema) -> None:
    """msgspec calls a time a mere string, since it might lack an offset. Ours never do."""
    if schema.get("type") == "string":
        schema["format"] = "date-time"
    for inner in (
        *schema.get("anyOf", ()),
        schema.get("items"),
        schema.get("additionalProperties"),
    ):
        if inner:
            _mark_times(inner)


@cache
def _attribute_docs(module: str) -> dict[str, dict[str, str]]:
    tree = ast.parse(inspect.getsource(sys.modules[module]))
    classes = (node for node in tree.body if isinstance(node, ast.ClassDef))
    return {node.name: dict(_docstrings_after_fields(node)) for node in classes}


def _docstrings_after_fields(node: ast.ClassDef) -> Iterator[tuple[str, str]]:
    for pair in pairwise(node.body):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(ast.Constant(str(text))):
                yield name, " ".join(text.split())
