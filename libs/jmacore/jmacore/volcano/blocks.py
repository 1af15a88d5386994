"""The VolcanoInfo blocks of a body, sorted by what their items are about."""

from enum import Enum, auto
from typing import NamedTuple

from jmacore.event import Envelope, has_content
from jmacore.node import Node
from jmacore.problems import ProblemCode


class About(Enum):
    VOLCANOES = auto()
    MUNICIPALITIES = auto()
    RESPONSES = auto()
    PREFECTURES = auto()
    SEA_AREAS = auto()


# By the bracketed end of @type, or the whole of it when it has no brackets.
_BY_TYPE = {
    "対象火山": About.VOLCANOES,
    "噴火に関する火山観測報": About.VOLCANOES,
    "噴火速報": About.VOLCANOES,
    "推定噴煙流向報": About.VOLCANOES,
    "対象市町村等": About.MUNICIPALITIES,
    "対象市町村の防災対応等": About.RESPONSES,
    "都道府県": About.PREFECTURES,
    "対象海上予報区": About.SEA_AREAS,
}
_BY_CODE_TABLE: dict[str | None, About] = {
    "火山名": About.VOLCANOES,
    "地方海上予報区": About.SEA_AREAS,
}
_BRACKETS = str.maketrans("（", "(", "）) ")


def about_of(label: str | None) -> About | None:
    """What a block, or the headline's list of the same @type, is about."""
    return _BY_TYPE.get(_ending(label) or "")


def _ending(label: str | None) -> str | None:
    return label and label.translate(_BRACKETS).rpartition("(")[2]


class BlockItem(NamedTuple):
    node: Node
    areas: list[Node]


class Blocks:
    """Items that no decoder takes are reported as unread, like any other element."""

    def __init__(self, body: Node, envelope: Envelope) -> None:
        self._body = body
        self._is_cancel = not has_content(envelope)
        self._items: dict[About, list[BlockItem]] = {}
        for block in body.children("VolcanoInfo"):
            label = block.attribute("type", required=True)
            about = block.lookup(_BY_TYPE, _ending(label), None, "@type")
            for item in block.children("Item", required=True):
                group = item.child("Areas", required=not item.has("Area"))
                areas = group.children("Area", required=True) + item.children("Area")
                # A block of an unforeseen type must still get its warnings through.
                guess = _BY_CODE_TABLE.get(group.attribute("codeType"), About.MUNICIPALITIES)
                self._items.setdefault(about or guess, []).append(BlockItem(item, areas))

    def about(self, about: About, *, required: bool = False) -> list[BlockItem]:
        items = self._items.get(about, [])
        if required and not items and not self._is_cancel:
            self._body.report(ProblemCode.MISSING, "VolcanoInfo")
        return items
