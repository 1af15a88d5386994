"""The weather situation behind a regional warning or forecast."""

from jmacore.elements.areas import Area, read_area
from jmacore.elements.times import Period
from jmacore.model import Model
from jmacore.node import Node

SYNOPSIS_SECTION = "気象要因"


class SeaSynopsis(Model):
    """The lows, typhoons and fronts that bear on a sea, in JMA's words."""

    area: Area | None
    observed: Period
    topic: str | None
    """JMA's name for it: 概況."""
    texts: list[str]
    """Empty when there is nothing to tell."""


def read_synopsis(item: Node, observed: Period) -> SeaSynopsis:
    topic, texts = None, []
    for kind in item.children("Kind"):
        for part in kind.children("Property"):
            topic = part.text("Type")
            synopsis = part.child("SynopsisPart")
            texts += synopsis.texts("Synopsis") + synopsis.texts("Remark")
    return SeaSynopsis(item.one("Area", read_area, required=True), observed, topic, texts)
