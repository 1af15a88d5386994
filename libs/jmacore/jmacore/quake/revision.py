"""How an item differs from the same item in the telegram before."""

from jmacore.model import Model, OpenEnum
from jmacore.node import Node


class SeismicRevisionKind(OpenEnum):
    """How an item differs from JMA's previous telegram."""

    ADDED = "added"
    UPDATED = "updated"
    RAISED = "raised"
    LOWERED = "lowered"
    UNKNOWN = "unknown"


class SeismicRevision(Model):
    """JMA's mark on an item that is new or changed since the telegram before."""

    kind: SeismicRevisionKind
    text: str


_KINDS = {
    "追加": SeismicRevisionKind.ADDED,
    "更新": SeismicRevisionKind.UPDATED,
    "上方修正": SeismicRevisionKind.RAISED,
    "下方修正": SeismicRevisionKind.LOWERED,
}


def read_revision(parent: Node) -> SeismicRevision | None:
    if not parent.has("Revise") or (text := parent.text("Revise")) is None:
        return None
    return SeismicRevision(parent.lookup(_KINDS, text, SeismicRevisionKind.UNKNOWN, "Revise"), text)
