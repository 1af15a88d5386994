"""全般週間天気予報 and 地方週間天気予報 (VPZW50, VPCW50), both retired."""

from jmacore.event import Envelope
from jmacore.forecast.event import ProseForecast, read_target_area
from jmacore.node import Node
from jmacore.text import read_paragraphs


class WeeklyOverview(ProseForecast, tag="forecast.weekly-overview", kw_only=True):
    """The week ahead for the country or a region, in prose."""


def decode(body: Node, envelope: Envelope) -> WeeklyOverview:
    area = read_target_area(body)
    return WeeklyOverview(**envelope, area=area, paragraphs=read_paragraphs(body))
