"""Plain-text information on severe weather: VPZJ50, VPCJ50 and VPFJ50."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.text import TextEvent, read_paragraphs


class WeatherBulletin(TextEvent, tag="weather.bulletin", kw_only=True):
    """気象情報, for the nation, a region or a prefecture. It names its area only in its heading."""


def decode(body: Node, envelope: Envelope) -> WeatherBulletin:
    return WeatherBulletin(**envelope, paragraphs=read_paragraphs(body))
