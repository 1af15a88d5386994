"""Damage a telegram in one place, the same way for the same seed."""

import copy
import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from lxml import etree

GARBAGE = ("？", "NaN", "-1", "1e999", "9" * 40, "+99+999/", "2011-13-45T99:00:00", "P", "a b")
WAYS = ("deleted", "emptied", "garbled")


@dataclass(frozen=True)
class Damage:
    xml: bytes
    how: str
    """For a failure's message: `Body/Warning[4]/Item[2] deleted`."""
    path: str = ""
    """The damaged element's path without positions: `Body/Warning/Item`."""

    def __repr__(self):
        return f"Damage({self.how})"


def damaged(xml: bytes, rng: random.Random, count: int) -> Iterator[Damage]:
    """`count` copies of the telegram, each with one element deleted, emptied or garbled.

    Each distinct path is hit once before any is hit twice, so a rare element gets its turn. Each
    further round does something else to the path, so three rounds do everything to every path.
    """
    root = etree.fromstring(xml)
    places = _places_by_path(root)
    turns = [(path, rng.sample(WAYS, len(WAYS))) for path in places]
    rng.shuffle(turns)
    for turn in range(count):
        round_, index = divmod(turn, len(turns))
        path, ways = turns[index]
        yield _damage(root, rng.choice(places[path]), ways[round_ % len(ways)], rng)


def every_damage(xml: bytes, rng: random.Random) -> Iterator[Damage]:
    """Each element damaged in each way: for a small telegram."""
    root = etree.fromstring(xml)
    for places in _places_by_path(root).values():
        for place in places:
            for way in WAYS:
                yield _damage(root, place, way, rng)


def cut_short(xml: bytes, rng: random.Random) -> Damage:
    """The telegram's first bytes, ending anywhere before its last tag does."""
    length = rng.randrange(1, xml.rindex(b">") + 1)
    return Damage(xml[:length], f"cut to {length} of {len(xml)} bytes")


def _places_by_path(root):
    """Each element's place in document order. A `type` or a `codeType` makes a path of its own."""
    paths, places = {root: ""}, {}
    for place, element in enumerate(root.iterdescendants(etree.Element)):
        sort = element.get("type") or element.get("codeType") or ""
        paths[element] = path = f"{paths[element.getparent()]}/{_name(element)}{sort}"
        places.setdefault(path, []).append(place)
    return places


def _damage(root, place, way, rng):
    root = copy.deepcopy(root)
    element = next(islice(root.iterdescendants(etree.Element), place, None))
    steps = [element, *element.iterancestors()][-2::-1]
    where, path = "/".join(map(_step, steps)), "/".join(map(_name, steps))
    if way == "deleted":
        element.getparent().remove(element)
    elif way == "emptied":
        element.clear()
    else:
        way = _garble(element, rng)
    return Damage(etree.tostring(root, encoding="utf-8"), f"{where} {way}", path)


def _garble(element, rng):
    garbage = rng.choice(GARBAGE)
    if element.attrib and rng.random() < 0.5:
        name = rng.choice(element.keys())
        element.set(name, garbage)
        return f"with @{name} garbled to {garbage!r}"
    if len(element) or rng.random() < 0.2:
        element.tag = "Unforeseen"
        return "renamed"
    element.text = garbage
    return f"garbled to {garbage!r}"


def _name(element):
    return element.tag.rpartition("}")[2]


def _step(element):
    namesakes = element.getparent().findall(element.tag)
    position = f"[{namesakes.index(element) + 1}]" if len(namesakes) > 1 else ""
    return _name(element) + position
