"""The public early warning: VXSE43, and the older VXSE40."""

from jmacore.eew.report import EewReport, read_report
from jmacore.event import Envelope
from jmacore.node import Node


class EewWarning(EewReport, tag="eew.warning", kw_only=True):
    """Strong shaking is coming. Its serial is counted apart from that of the forecasts."""


def decode(body: Node, envelope: Envelope) -> EewWarning:
    return read_report(EewWarning, body, envelope, is_warning=True)
