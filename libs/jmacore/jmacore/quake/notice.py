"""Notices about the quake and tsunami services: VZSE40."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.quake.base import SeismicEvent, read_seismic


class QuakeNotice(SeismicEvent, tag="quake.notice", kw_only=True):
    """Prose, in `text`, about such things as a planned drill or stations out of service."""


def decode(body: Node, envelope: Envelope) -> QuakeNotice:
    return QuakeNotice(**read_seismic(body, envelope))
