"""The event for a telegram that no decoder knows."""

from jmacore.event import Envelope, Event
from jmacore.node import Node


class OtherTelegram(Event, tag="other.telegram", kw_only=True):
    """The envelope and headline alone. The XML is on the raw subject."""


def decode(body: Node, envelope: Envelope) -> OtherTelegram:
    body.rest()
    return OtherTelegram(**envelope)
