"""全般季節予報（２週間気温予報） (VPZK70)."""

from jmacore.event import Envelope
from jmacore.forecast.event import ProseForecast, read_target_area
from jmacore.node import Node
from jmacore.text import read_paragraphs


class TwoWeekOverview(ProseForecast, tag="forecast.two-week-overview", kw_only=True):
    """The country's temperatures over the next two weeks, in prose."""


def decode(body: Node, envelope: Envelope) -> TwoWeekOverview:
    area = read_target_area(body)
    return TwoWeekOverview(**envelope, area=area, paragraphs=read_paragraphs(body))
