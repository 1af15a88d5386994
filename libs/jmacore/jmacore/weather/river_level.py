"""Water level notices for rivers that have no flood forecast: VXSU50 to VXSU59."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.weather.river import RiverEvent, read_river


class RiverLevelNotice(RiverEvent, tag="weather.river-level", kw_only=True):
    """水位周知河川に関する情報: a gauge has reached a threshold."""


def decode(body: Node, envelope: Envelope) -> RiverLevelNotice:
    return RiverLevelNotice(**read_river(body, envelope))
