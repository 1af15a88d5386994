"""The shared event for families that are plain text, or whose format is not published."""

from jmacore.elements.measures import Note
from jmacore.event import Event
from jmacore.node import Node


class TextEvent(Event, kw_only=True):
    """A telegram whose body is prose."""

    paragraphs: list[Note]
    """The body's texts in order, each labeled with its `type`, else with its element's name."""

    @property
    def text(self) -> str:
        return "\n".join(paragraph.text for paragraph in self.paragraphs if paragraph.text)


def read_paragraphs(node: Node) -> list[Note]:
    """Every text below `node`, whatever the elements are called."""
    paragraphs = []
    for name, child in node.rest():
        if text := child.text():
            paragraphs.append(Note(text, child.attribute("type") or name))
        paragraphs += read_paragraphs(child)
    return paragraphs
