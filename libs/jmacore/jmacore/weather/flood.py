"""Flood forecasts for designated rivers: VXKO50 to VXKO89."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.weather.river import RiverEvent, read_river


class FloodForecast(RiverEvent, tag="weather.flood", kw_only=True):
    """指定河川洪水予報, issued jointly with the river's manager."""


def decode(body: Node, envelope: Envelope) -> FloodForecast:
    return FloodForecast(**read_river(body, envelope))
