"""Structured commentary on tides: VMCJ53 to VMCJ55."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.weather.commentary_format import CommentaryFormatEvent, read_commentary


class TideCommentary(CommentaryFormatEvent, tag="marine.tide-commentary", kw_only=True):
    """Spring tides, abnormal sea levels and seiches, with levels and times by tide gauge."""


def decode(body: Node, envelope: Envelope) -> TideCommentary:
    return TideCommentary(**read_commentary(body, envelope))
