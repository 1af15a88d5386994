"""What the volcano telegrams share: volcanoes, prose, and the subject's key."""

import re

from jmacore.elements.coordinates import Position, read_position
from jmacore.event import Envelope, Event
from jmacore.model import Model
from jmacore.node import Node

_CODE_IN_EVENT_ID = re.compile(r"(?:.*_)?([0-9]{3})")


class Volcano(Model):
    code: str | None
    name: str | None
    position: Position | None = None
    """The summit; a submarine volcano's altitude is negative."""
    whereabouts: str | None = None
    """Where a submarine volcano lies, in words."""
    crater: str | None = None
    """The crater concerned, where JMA tells them apart."""
    crater_position: Position | None = None


class VolcanoProse(Model):
    """A telegram's sections, in JMA's words."""

    summary: str | None
    activity: str | None
    """What the volcano is doing, and is expected to do."""
    precautions: str | None
    next_report: str | None
    other: str | None
    appendix: str | None
    """Reference matter, such as what the levels mean."""
    note: str | None
    """Such as what a correction corrects."""


class VolcanoEvent(Event, kw_only=True):
    """A telegram in JMA's volcano format."""

    prose: VolcanoProse | None
    notice: str | None
    """About the telegram itself, such as that it is a drill."""
    text: str | None
    """Free text, such as what a cancel withdraws."""

    @property
    def key(self) -> str | None:
        """The volcano's code. `900` stands for all of Japan's."""
        match = _CODE_IN_EVENT_ID.fullmatch(self.telegram.event_id or "")
        if match:
            return match[1]
        areas = (area for h in self.highlights if h.area_table == "火山名" for area in h.areas)
        return next((area.code for area in areas), None)


class VolcanoEnvelope(Envelope):
    """The fields of `VolcanoEvent`."""

    prose: VolcanoProse | None
    notice: str | None
    text: str | None


def read_common(body: Node, envelope: Envelope) -> VolcanoEnvelope:
    return VolcanoEnvelope(
        **envelope,
        prose=body.one("VolcanoInfoContent", _read_prose),
        notice=body.text("Notice"),
        text=body.text("Text"),
    )


def read_volcano(area: Node) -> Volcano:
    return Volcano(
        area.text("Code", required=True),
        area.text("Name", required=True),
        area.one("Coordinate", read_position),
        area.text("AreaFromMark"),
        area.text("CraterName"),
        area.one("CraterCoordinate", read_position),
    )


def _read_prose(node: Node) -> VolcanoProse:
    return VolcanoProse(
        node.text("VolcanoHeadline"),
        node.text("VolcanoActivity"),
        node.text("VolcanoPrevention"),
        node.text("NextAdvisory"),
        node.text("OtherInfo"),
        node.text("Appendix"),
        node.text("Text"),
    )
