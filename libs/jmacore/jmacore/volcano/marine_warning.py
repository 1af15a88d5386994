"""Marine warnings and forecasts for volcanic phenomena (VFSV50-61)."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.volcano.alerts import (
    VolcanicAreaStatus,
    VolcanoStatus,
    classes,
)
from jmacore.volcano.base import VolcanoEvent, read_common
from jmacore.volcano.blocks import About
from jmacore.volcano.checks import Statuses

_SEA_CLASSES = classes(none="32 33", warning="31")


class VolcanoMarineWarning(VolcanoEvent, tag="volcano.marine-warning", kw_only=True):
    """A warning to ships near a volcano is issued, changed or lifted."""

    volcanoes: list[VolcanoStatus]
    sea_areas: list[VolcanicAreaStatus]


def decode(body: Node, envelope: Envelope) -> VolcanoMarineWarning:
    statuses = Statuses(body, envelope)
    return VolcanoMarineWarning(
        **read_common(body, envelope),
        volcanoes=statuses.of_volcanoes(),
        sea_areas=statuses.of_areas(About.SEA_AREAS, _SEA_CLASSES, required=True),
    )
