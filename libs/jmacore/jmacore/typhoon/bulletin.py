"""The retired national typhoon bulletins, which are prose (VPTI50-52)."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.text import TextEvent, read_paragraphs


class TyphoonBulletin(TextEvent, tag="typhoon.bulletin", kw_only=True):
    """A cyclone's position, outlook and dangers, in words."""

    @property
    def key(self) -> str | None:
        return self.telegram.event_id


def decode(body: Node, envelope: Envelope) -> TyphoonBulletin:
    return TyphoonBulletin(**envelope, paragraphs=read_paragraphs(body))
