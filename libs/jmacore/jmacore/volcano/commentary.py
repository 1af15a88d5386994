"""Commentaries on volcanic activity (VFVO51)."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.volcano.alerts import VolcanoStatus
from jmacore.volcano.base import VolcanoEvent, read_common
from jmacore.volcano.checks import Statuses


class VolcanoCommentary(VolcanoEvent, tag="volcano.commentary", kw_only=True):
    """How a volcano is behaving. The monthly one, with the key `900`, covers every volcano."""

    extraordinary: bool
    """Its heading says 臨時: it is outside the regular round."""
    volcanoes: list[VolcanoStatus]


def decode(body: Node, envelope: Envelope) -> VolcanoCommentary:
    volcanoes = Statuses(body, envelope).of_volcanoes(required=True)
    return VolcanoCommentary(
        **read_common(body, envelope),
        extraordinary="臨時" in (envelope["telegram"].heading or ""),
        volcanoes=volcanoes,
    )
