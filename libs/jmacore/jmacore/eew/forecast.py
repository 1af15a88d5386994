"""Early forecasts of shaking: VXSE45, its twin VXSE44, and the older VXSE41."""

from jmacore.eew.report import EewReport, read_report
from jmacore.event import Envelope
from jmacore.node import Node


class EewForecast(EewReport, tag="eew.forecast", kw_only=True):
    """One of a quick run of estimates. It may carry a warning: see `class`."""


def decode(body: Node, envelope: Envelope) -> EewForecast:
    return read_report(EewForecast, body, envelope, is_warning=False)
