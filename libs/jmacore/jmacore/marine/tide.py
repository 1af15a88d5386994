"""Tide information in prose: VMCJ50 to VMCJ52."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.text import TextEvent, read_paragraphs


class TideInformation(TextEvent, tag="marine.tide", kw_only=True):
    """Spring tides, abnormal sea levels and seiches. Each EventID is a series of its own."""


def decode(body: Node, envelope: Envelope) -> TideInformation:
    return TideInformation(**envelope, paragraphs=read_paragraphs(body))
