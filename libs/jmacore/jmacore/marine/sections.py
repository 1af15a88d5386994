"""Walk a body's MeteorologicalInfos."""

from collections.abc import Container, Iterator

from jmacore.elements.times import Period, read_period
from jmacore.node import Node
from jmacore.problems import ProblemCode


def read_items(body: Node, known: Container[str]) -> Iterator[tuple[str | None, Period, Node]]:
    """Each Item with its period and its section's type, which is None when it is not `known`."""
    for section in body.children("MeteorologicalInfos"):
        name = section.attribute("type", required=True)
        if name is not None and name not in known:
            section.report(ProblemCode.UNKNOWN_VALUE, "@type", name)
            name = None
        for info in section.children("MeteorologicalInfo", required=True):
            period = read_period(info)
            for item in info.children("Item", required=True):
                yield name, period, item
