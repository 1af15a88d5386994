"""Small faults in functions, by mutmut's operators. They are put in memory, never in a file."""

import __future__

import ast
import gc
import hashlib
from dataclasses import dataclass
from pathlib import Path
from types import FunctionType

import libcst as cst
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation.mutators import mutation_operators


def _drop_a_condition(node):
    yield from (node.left, node.right)


# A string in another case tests nothing that a longer string does not.
OPERATORS = [
    (kind, operator)
    for kind, name, operator in mutation_operators
    if name not in ("string.lower", "string.upper")
] + [(cst.BooleanOperation, _drop_a_condition)]


@dataclass(frozen=True)
class Mutant:
    path: Path
    function: str
    function_line: int
    lines: range
    old: str
    new: str
    source: str
    """The whole function, with the fault."""

    @property
    def id(self):
        return hashlib.sha256(f"{self.path}{self.function}{self.source}".encode()).hexdigest()[:12]

    def put_into(self, function):
        # Inside a class, so that a method keeps the cell that super() needs.
        indented = self.source.startswith(" ")
        text = f"class Owner:\n{self.source}" if indented else self.source
        flags, made = __future__.annotations.compiler_flag, {}
        exec(compile(text, str(self.path), "exec", flags), function.__globals__, made)
        (faulty,) = (
            each
            for each in (vars(made["Owner"]) if indented else made).values()
            if isinstance(each, FunctionType)
        )
        function.__code__ = faulty.__code__
        function.__defaults__ = faulty.__defaults__
        function.__kwdefaults__ = faulty.__kwdefaults__


def loaded_functions():
    """By file and qualified name, whatever decorators wrap them."""
    return {
        (each.__code__.co_filename, each.__code__.co_qualname): each
        for each in gc.get_objects()
        if type(each) is FunctionType
    }


def mutants_of(path):
    text = path.read_text("utf-8")
    lines = text.splitlines(keepends=True)
    wrapper = MetadataWrapper(cst.parse_module(text), unsafe_skip_copy=True)
    spans = wrapper.resolve(PositionProvider)
    found = {}
    for name, function in _functions(wrapper.module.body):
        first, last = spans[function].start.line, spans[function].end.line
        for node, faulty in _faults(function.body):
            start, end = spans[node].start, spans[node].end
            new = wrapper.module.code_for_node(faulty)
            if isinstance(faulty, cst.BaseCompoundStatement):
                new = new.strip().replace("\n", "\n" + " " * start.column)
            elif isinstance(node, cst.BaseExpression):
                new = f"({new})" if isinstance(node, cst.BooleanOperation) else new
            elif isinstance(node, cst.ComparisonTarget):
                new = f" {new}"
            before = (
                "".join(lines[first - 1 : start.line - 1]) + lines[start.line - 1][: start.column]
            )
            after = lines[end.line - 1][end.column :] + "".join(lines[end.line : last])
            whole = "".join(lines[first - 1 : last])
            old = whole[len(before) : len(whole) - len(after)]
            touched = range(start.line, end.line + 1)
            mutant = Mutant(path, name, first, touched, old, new, before + new + after)
            if _parses(mutant.source):
                found[mutant.id] = mutant
    return list(found.values())


def _functions(body, prefix=""):
    for node in body:
        if isinstance(node, cst.FunctionDef):
            yield prefix + node.name.value, node
        elif isinstance(node, cst.ClassDef):
            yield from _functions(node.body.body, f"{prefix}{node.name.value}.")


def _faults(node):
    if isinstance(node, cst.Annotation):
        return
    for kind, operator in OPERATORS:
        if isinstance(node, kind):
            yield from ((node, faulty) for faulty in operator(node))
    for child in node.children:
        yield from _faults(child)


def _parses(source):
    try:
        ast.parse(f"class Owner:\n{source}" if source.startswith(" ") else source)
    except SyntaxError:
        return False
    return True
