"""VPWS50: the R06 warnings of the whole country, sent at intervals."""

from jmacore.elements.remarks import Office, Remarks, read_offices, read_remarks
from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.weather.warning_areas import LayeredWarnings
from jmacore.weather.warning_checks import read_checked_layers
from jmacore.weather.warning_kinds import SUMMARY_CODE, phenomena_of


class WarningSummary(LayeredWarnings, tag="weather.warning-summary", kw_only=True):
    """A snapshot of every office's newest VPWW55-61. It may lag behind them."""

    remarks: Remarks
    offices: list[Office]


def decode(body: Node, envelope: Envelope) -> WarningSummary:
    return WarningSummary(
        **envelope,
        **read_checked_layers(body, envelope),
        phenomena=phenomena_of(SUMMARY_CODE),
        remarks=read_remarks(body),
        offices=read_offices(body),
    )
