"""The package's modules import one another in one direction."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import jma_render

ROOT = Path(jma_render.__file__).parent


def imported(file):
    """The top-level modules and packages that a file names, wherever in it."""
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module == "jma_render":
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("jma_render."):
            yield node.module.split(".")[1]


def test_there_is_no_circle_and_no_import_by_name():
    needs = {}
    for file in ROOT.rglob("*.py"):
        assert "import_module" not in file.read_text("utf-8"), file
        part = file.relative_to(ROOT).parts[0].removesuffix(".py")
        needs.setdefault(part, set()).update(set(imported(file)) - {part})
    order = list(TopologicalSorter(needs).static_order())
    assert order.index("cap") < order.index("forms")
