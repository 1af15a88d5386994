"""Marine warnings and forecasts for volcanic phenomena (VFSV50-61)."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.volcano.alerts import (
    VolcanicAreaStatus,
    VolcanoStatus,
    classes,
    read_area_statuses,
    read_volcano_statuses,
)
from jmacore.volcano.base import VolcanoEvent, read_common
from jmacore.volcano.blocks import About, Blocks

_SEA_CLASSES = classes(none="32 33", warning="31")


class VolcanoMarineWarning(VolcanoEvent, tag="volcano.marine-warning", kw_only=True):
    """A warning to ships near a volcano is issued, changed or lifted."""

    volcanoes: list[VolcanoStatus]
    sea_areas: list[VolcanicAreaStatus]


def decode(body: Node, envelope: Envelope) -> VolcanoMarineWarning:
    blocks = Blocks(body, envelope)
    return VolcanoMarineWarning(
        **read_common(body, envelope),
        volcanoes=read_volcano_statuses(blocks.about(About.VOLCANOES)),
        sea_areas=read_area_statuses(blocks.about(About.SEA_AREAS, required=True), _SEA_CLASSES),
    )
