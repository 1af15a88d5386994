"""Notices about the volcano telegrams themselves (VZVO40)."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.text import TextEvent, read_paragraphs


class VolcanoNotice(TextEvent, tag="volcano.notice", kw_only=True):
    """An announcement, such as of a delivery test."""


def decode(body: Node, envelope: Envelope) -> VolcanoNotice:
    return VolcanoNotice(**envelope, paragraphs=read_paragraphs(body))
