"""府県天気概況 (VPFG50)."""

from jmacore.event import Envelope
from jmacore.forecast.event import ProseForecast, read_target_area
from jmacore.node import Node
from jmacore.text import read_paragraphs


class ForecastOverview(ProseForecast, tag="forecast.overview", kw_only=True):
    """The forecaster's account of the weather in a forecast area, today and tomorrow."""


def decode(body: Node, envelope: Envelope) -> ForecastOverview:
    area = read_target_area(body)
    return ForecastOverview(**envelope, area=area, paragraphs=read_paragraphs(body))
