"""Times that an event gives bare, with no field for a caveat."""

from datetime import datetime

from jmacore.node import Node


def read_exact_time(node: Node) -> datetime | None:
    """If JMA says that it is approximate, that is a problem."""
    node.expect("dubious")
    node.expect("precision")
    return node.time(required=True)
