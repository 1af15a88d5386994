"""Volcanic ash warnings and advisories (VFVO70), from JMA's schema of 2026-11-18."""

from jmacore.event import Envelope
from jmacore.model import Model
from jmacore.node import Node
from jmacore.volcano.alerts import VolcanicAreaStatus, classes, read_area_statuses
from jmacore.volcano.base import Volcano, VolcanoEvent, read_common, read_volcano
from jmacore.volcano.blocks import About, Blocks

# This family has a code table of its own, whose numbers collide with the other families'.
_ASH_CLASSES = classes(none="00", advisory="01", warning="02", severe="03")


class AshSource(Model):
    volcano: Volcano | None
    widespread: str | None
    """JMA's sentence, when the eruption is large enough to cover a wide region in ash."""


class VolcanoAshWarning(VolcanoEvent, tag="volcano.ash-warning", kw_only=True):
    """Warnings of accumulating ash. They belong to areas, whichever volcano the ash is from."""

    prefectures: list[VolcanicAreaStatus]
    municipalities: list[VolcanicAreaStatus]
    sources: list[AshSource]
    """May be empty, as when everything is lifted."""


def decode(body: Node, envelope: Envelope) -> VolcanoAshWarning:
    blocks = Blocks(body, envelope)
    municipalities = blocks.about(About.MUNICIPALITIES, required=True)
    return VolcanoAshWarning(
        **read_common(body, envelope),
        prefectures=read_area_statuses(blocks.about(About.PREFECTURES), _ASH_CLASSES),
        municipalities=read_area_statuses(municipalities, _ASH_CLASSES),
        sources=body.child("AshSources").each("AshSource", _read_source),
    )


def _read_source(node: Node) -> AshSource:
    return AshSource(node.one("Area", read_volcano, required=True), node.text("WidespreadAshfall"))
