"""JSON Schema for the structs, with their attribute docstrings as descriptions."""

import ast
import inspect
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import Any

import msgspec

from jmacore.model import Model, descendants


def schema_components(
    types: Iterable[Any], ref_template: str
) -> tuple[tuple[dict[str, Any], ...], dict[str, Any]]:
    """A schema for each type, and the named definitions that they refer to."""
    schemas, components = msgspec.json.schema_components(types, ref_template=ref_template)
    models = {cls.__name__: cls for cls in descendants(Model)}
    for component in components.values():
        if model := models.get(component.get("title", "").partition("[")[0]):
            _describe_fields(model, component["properties"])
    return schemas, components


def _describe_fields(model: type[Model], properties: dict[str, Any]) -> None:
    docs: dict[str, str] = {}
    for cls in reversed(model.__mro__):
        if issubclass(cls, Model):
            docs |= _attribute_docs(cls.__module__).get(cls.__name__, {})
    for name, encoded in zip(model.__struct_fields__, model.__struct_encode_fields__, strict=True):
        if name in docs and encoded in properties:
            properties[encoded] = {**properties[encoded], "description": docs[name]}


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
