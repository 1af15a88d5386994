"""The flash on tides: VPBS51. Written from the manual, since JMA has published no sample."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.weather.commentary_format import CommentaryFormatEvent, read_commentary


class TideFlash(CommentaryFormatEvent, tag="marine.tide-flash", kw_only=True):
    """気象防災速報（潮位）. The headline is its text; the sections hold the figures behind it."""


def decode(body: Node, envelope: Envelope) -> TideFlash:
    return TideFlash(**read_commentary(body, envelope))
