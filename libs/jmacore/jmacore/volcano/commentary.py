"""Commentaries on volcanic activity (VFVO51)."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.volcano.alerts import VolcanoStatus, read_volcano_statuses
from jmacore.volcano.base import VolcanoEvent, read_common
from jmacore.volcano.blocks import About, Blocks


class VolcanoCommentary(VolcanoEvent, tag="volcano.commentary", kw_only=True):
    """How a volcano is behaving. The monthly one, with the key `900`, covers every volcano."""

    extraordinary: bool
    """Its heading says 臨時: it is outside the regular round."""
    volcanoes: list[VolcanoStatus]


def decode(body: Node, envelope: Envelope) -> VolcanoCommentary:
    items = Blocks(body, envelope).about(About.VOLCANOES, required=True)
    return VolcanoCommentary(
        **read_common(body, envelope),
        extraordinary="臨時" in (envelope["telegram"].heading or ""),
        volcanoes=read_volcano_statuses(items),
    )
