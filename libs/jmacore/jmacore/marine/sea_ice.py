"""The prefectural sea ice forecast, which is known by its title alone."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.text import TextEvent, read_paragraphs


class SeaIceForecast(TextEvent, tag="marine.sea-ice", kw_only=True):
    """Where drift ice lies off Hokkaido, and how it will move."""


def decode(body: Node, envelope: Envelope) -> SeaIceForecast:
    return SeaIceForecast(**envelope, paragraphs=read_paragraphs(body))
