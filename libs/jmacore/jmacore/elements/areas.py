"""Named and coded things: areas, stations and kinds."""

from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode


class Area(Model):
    """A place in one of JMA's code tables. The same digits mean other places in other tables."""

    code: str | None
    name: str | None


class Kind(Model):
    """An entry of one of JMA's tables of warnings and phenomena."""

    code: str | None
    name: str | None
    condition: str | None = None
    """JMA's qualifier, such as 土砂災害 on a heavy rain warning."""


def read_area(node: Node) -> Area:
    return Area(node.text("Code", required=True), node.text("Name", required=True))


def read_code(node: Node, digits: int) -> str | None:
    """An area's Code as written, with a problem unless it has this many digits."""
    code = node.text("Code", required=True)
    if code and not is_digits(code, digits):
        node.report(ProblemCode.UNREADABLE, "Code", code)
    return code


def read_municipality(node: Node) -> Area:
    return Area(read_code(node, 7), node.text("Name", required=True))


def read_kind(node: Node) -> Kind:
    return Kind(node.text("Code"), node.text("Name"), node.text("Condition"))


def is_digits(code: str, digits: int) -> bool:
    return len(code) == digits and code.isascii() and code.isdigit()


def is_municipality_code(code: str) -> bool:
    return is_digits(code, 7)
