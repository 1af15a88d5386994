"""Estimated plume directions (VFVO60)."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.volcano.base import VolcanoEvent, read_common
from jmacore.volcano.blocks import Blocks
from jmacore.volcano.eruptions import Eruption, read_eruptions
from jmacore.volcano.sighting import VolcanoSighting, read_sighting


class VolcanoPlume(VolcanoEvent, tag="volcano.plume", kw_only=True):
    """Where an eruption's plume is estimated to drift, and the wind above the crater."""

    eruptions: list[Eruption]
    """One as a rule. A cancel may still describe the eruption that it withdraws."""
    sighting: VolcanoSighting | None


def decode(body: Node, envelope: Envelope) -> VolcanoPlume:
    return VolcanoPlume(
        **read_common(body, envelope),
        eruptions=read_eruptions(Blocks(body, envelope)),
        sighting=body.one("VolcanoObservation", read_sighting),
    )
