"""Structured commentary on severe weather: VPZJ51, VPCJ51 and VPFJ51."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.weather.commentary_format import CommentaryFormatEvent, read_commentary


class WeatherCommentary(CommentaryFormatEvent, tag="weather.commentary", kw_only=True):
    """気象解説情報, for the nation, a region or a prefecture. No telegram closes a series."""


def decode(body: Node, envelope: Envelope) -> WeatherCommentary:
    return WeatherCommentary(**read_commentary(body, envelope))
