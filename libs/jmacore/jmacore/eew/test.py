"""The test of early warnings' delivery: VXSE42."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.quake.base import SeismicEvent, read_seismic


class EewDeliveryTest(SeismicEvent, tag="eew.test", kw_only=True):
    """Proof that the line works. It tells of no earthquake, whatever its status."""


def decode(body: Node, envelope: Envelope) -> EewDeliveryTest:
    return EewDeliveryTest(**read_seismic(body, envelope))
