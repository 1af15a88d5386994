"""Prints the public names of whichever jmacore and jmabus are on the path, as JSON."""

import ast
import enum
import importlib
import inspect
import json
import pkgutil
import sys

import click

import jmacore
from jma_cli.main import main

found = {}


def note_parameters(path, function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError, NameError):
        return
    found[f"{path}()"] = [
        [each.name, each.kind.name, each.default is each.empty] for each in parameters
    ]


def note(path, value):
    found[path] = None
    if inspect.isfunction(inspect.unwrap(value) if inspect.isroutine(value) else value):
        note_parameters(path, value)
    elif inspect.isclass(value) and value.__module__.startswith("jmacore"):
        if not issubclass(value, enum.Enum):
            note_parameters(path, value)
        for owner in value.__mro__:
            if owner.__module__.startswith("jmacore"):
                for name in (*vars(owner), *vars(owner).get("__annotations__", ())):
                    if not name.startswith("_"):
                        found[f"{path}.{name}"] = None
                        if inspect.isroutine(member := getattr(value, name, None)):
                            note_parameters(f"{path}.{name}", member)


def own_names(module):
    """What it defines or exports. A name that it merely imports is promised by its own module."""
    names = set(getattr(module, "__all__", ()))
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            names.add(node.name)
        for target in getattr(node, "targets", [getattr(node, "target", None)]):
            if isinstance(node, ast.Assign | ast.AnnAssign) and isinstance(target, ast.Name):
                names.add(target.id)
    # A single letter is a type variable.
    return {name for name in names if not name.startswith("_") and len(name) > 1}


def note_command(path, command, context):
    found[path] = None
    for parameter in command.params:
        if isinstance(parameter, click.Option):
            for word in (*parameter.opts, *parameter.secondary_opts, parameter.envvar or ""):
                found[f"{path} {word}"] = None
        for choice in getattr(parameter.type, "choices", ()):
            found[f"{path} {parameter.opts[0]}={choice}"] = None
    if isinstance(command, click.Group):
        for name in command.list_commands(context):
            note_command(f"{path} {name}", command.get_command(context, name), context)


def list_all(also):
    modules = pkgutil.walk_packages(jmacore.__path__, "jmacore.")
    for name in ("jmacore", *(each.name for each in modules)):
        module = importlib.import_module(name)
        found[name] = None
        for member in own_names(module) | (set(vars(module)) if also == "imported" else set()):
            if not member.startswith("_"):
                note(f"{name}:{member}", getattr(module, member))
    note_command("jmabus", main, click.Context(main))


if __name__ == "__main__":
    list_all(sys.argv[1])
    print(json.dumps(found))
