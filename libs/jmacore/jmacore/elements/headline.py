"""Head/Headline/Information: a telegram's own short list of what applies where."""

from jmacore.elements.areas import Kind, read_kind
from jmacore.elements.shapes import Shapes, read_shapes
from jmacore.model import Model
from jmacore.node import Node


class HighlightArea(Model):
    code: str | None
    name: str | None
    shapes: Shapes | None = None


class Highlight(Model):
    """Kinds that the headline gives to a group of areas."""

    layer: str | None
    """Which of the headline's lists this is from, such as 気象警報・注意報（市町村等）."""
    kinds: list[Kind]
    last_kinds: list[Kind]
    """What the previous telegram gave to these areas."""
    area_table: str | None
    """The code table that the areas' codes belong to."""
    areas: list[HighlightArea]


def read_highlights(headline: Node) -> list[Highlight]:
    highlights = []
    for information in headline.children("Information"):
        layer = information.attribute("type")
        for item in information.children("Item", required=True):
            areas = item.child("Areas", required=True)
            highlights.append(
                Highlight(
                    layer,
                    item.each("Kind", read_kind),
                    item.each("LastKind", read_kind),
                    areas.attribute("codeType"),
                    areas.each("Area", _read_area, required=True),
                )
            )
    return highlights


def _read_area(node: Node) -> HighlightArea:
    code, name = node.text("Code"), node.text("Name")
    return HighlightArea(code, name, read_shapes(node) if node.has_more() else None)
