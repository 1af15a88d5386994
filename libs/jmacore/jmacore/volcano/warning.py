"""Volcanic warnings and forecasts (VFVO50)."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.volcano.alerts import (
    VolcanicAreaStatus,
    VolcanicClass,
    VolcanoStatus,
    classes,
)
from jmacore.volcano.base import VolcanoEvent, read_common
from jmacore.volcano.blocks import About
from jmacore.volcano.checks import Statuses, check_level, check_responses

_AREA_CLASSES = classes(none="04 05 45", warning="02 03 42 43 44 47 48 49", emergency="01 41 46")
_FOOTHILLS = "24"


class VolcanoWarning(VolcanoEvent, tag="volcano.warning", kw_only=True):
    """A volcano's warning is issued, changed or lifted."""

    emergency: bool
    """It is 噴火警報（居住地域）, which JMA ranks as an emergency warning."""
    volcanoes: list[VolcanoStatus]
    """One, or none in a cancel."""
    municipalities: list[VolcanicAreaStatus]
    """The kind of warning for each. JMA plans to drop this list in favor of `responses`."""
    responses: list[VolcanicAreaStatus]
    """What each municipality is to do, such as evacuate or close the mountain."""


def decode(body: Node, envelope: Envelope) -> VolcanoWarning:
    statuses = Statuses(body, envelope)
    volcanoes = statuses.of_volcanoes(required=True)
    table = _AREA_CLASSES
    # A municipality's code 01 also serves 噴火警報（山麓）, which is no emergency warning.
    if any(status.alert.code == _FOOTHILLS for status in volcanoes):
        table = table | {"01": VolcanicClass.WARNING}
    municipalities = statuses.of_areas(About.MUNICIPALITIES, table)
    responses = statuses.of_areas(About.RESPONSES, table)
    check_level(volcanoes, body, municipalities, responses)
    check_responses(municipalities, responses, body)
    return VolcanoWarning(
        **read_common(body, envelope),
        emergency=any(each.alert.emergency for each in (*volcanoes, *municipalities, *responses)),
        volcanoes=volcanoes,
        municipalities=municipalities,
        responses=responses,
    )
