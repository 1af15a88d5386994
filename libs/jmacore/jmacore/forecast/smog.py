"""スモッグ気象情報 and 全般スモッグ気象情報 (VPSG50, VPZS50), both retired."""

from jmacore.event import Envelope
from jmacore.forecast.event import ProseForecast, read_target_area
from jmacore.node import Node
from jmacore.text import read_paragraphs


class SmogInformation(ProseForecast, tag="forecast.smog", kw_only=True):
    """Notice of weather that favors photochemical smog."""


def decode(body: Node, envelope: Envelope) -> SmogInformation:
    area = read_target_area(body)
    return SmogInformation(**envelope, area=area, paragraphs=read_paragraphs(body))
