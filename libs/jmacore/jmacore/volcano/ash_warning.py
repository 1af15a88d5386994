"""Volcanic ash warnings and advisories (VFVO70), from JMA's schema of 2026-11-18."""

from jmacore.event import Envelope
from jmacore.model import Model
from jmacore.node import Node
from jmacore.volcano.alerts import VolcanicAreaStatus, classes
from jmacore.volcano.base import Volcano, VolcanoEvent, read_common, read_volcano
from jmacore.volcano.blocks import About
from jmacore.volcano.checks import Statuses, check_prefectures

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
    statuses = Statuses(body, envelope)
    prefectures = statuses.of_areas(About.PREFECTURES, _ASH_CLASSES)
    # A telegram may lift whole prefectures and name none of their municipalities.
    lifts_all = bool(prefectures) and not any(each.alert.in_force for each in prefectures)
    municipalities = statuses.of_areas(About.MUNICIPALITIES, _ASH_CLASSES, required=not lifts_all)
    check_prefectures(prefectures, municipalities, body)
    return VolcanoAshWarning(
        **read_common(body, envelope),
        prefectures=prefectures,
        municipalities=municipalities,
        sources=body.child("AshSources").each("AshSource", _read_source),
    )


def _read_source(node: Node) -> AshSource:
    return AshSource(node.one("Area", read_volcano, required=True), node.text("WidespreadAshfall"))
