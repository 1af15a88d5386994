"""Eruption flashes (VFVO56)."""

from jmacore.elements.areas import Area, Kind, read_kind, read_municipality
from jmacore.event import Envelope
from jmacore.model import Model
from jmacore.node import Node
from jmacore.volcano.base import VolcanoEvent, read_common
from jmacore.volcano.blocks import About, Blocks
from jmacore.volcano.eruptions import Eruption, read_eruptions


class EruptionFlashArea(Model):
    area: Area
    kind: Kind | None
    """Repeats the eruption's code and name."""


class VolcanoEruptionFlash(VolcanoEvent, tag="volcano.eruption-flash", kw_only=True):
    """A volcano has just erupted: climbers and residents are to take cover."""

    eruptions: list[Eruption]
    """One, or none in a cancel."""
    municipalities: list[EruptionFlashArea]


def decode(body: Node, envelope: Envelope) -> VolcanoEruptionFlash:
    blocks = Blocks(body, envelope)
    municipalities = []
    for item, areas in blocks.about(About.MUNICIPALITIES, required=True):
        kind = item.one("Kind", read_kind, required=True)
        municipalities += [EruptionFlashArea(read_municipality(area), kind) for area in areas]
    return VolcanoEruptionFlash(
        **read_common(body, envelope),
        eruptions=read_eruptions(blocks),
        municipalities=municipalities,
    )
