"""Decoding a telegram ten times the usual size, against ten times the cost of the usual one."""

import copy
import tracemalloc
from collections.abc import Iterator
from functools import partial

from lxml import etree

from benchmarks import corpus
from benchmarks.decoding import event_json
from benchmarks.figures import Figure
from benchmarks.timing import best_ms

FACTOR = 10
ROUNDS = 9
# Work that grew with the square of the size would give a ratio of 10.
_LINEAR = 1.5
_REPEATED = {
    "VXSE45": "Pref",
    "VTSE41": "Item",
    "VXSE53": "Pref",
    "VPWW54": "Item",
    "VPWP50": "Item",
    "VPFD51": "Item",
}


def run() -> Iterator[Figure]:
    for code, tag in _REPEATED.items():
        usual = _enlarged(corpus.typical(code).read_bytes(), tag, 1)
        copies = FACTOR
        while len(large := _enlarged(usual, tag, copies)) < FACTOR * len(usual):
            copies += 1 + copies // 20
        scale = len(large) / len(usual)
        ways = {"usual": partial(event_json, usual), "large": partial(event_json, large)}
        ms = best_ms(ways, ROUNDS)
        name = f"{code}, {len(usual) // 1000} to {len(large) // 1000:,} kB"
        yield Figure(f"{name}: time", ms["large"], "ms", ms["usual"] * scale, at_most=_LINEAR)
        peak, expected = _peak_mb(large), _peak_mb(usual) * scale
        yield Figure(f"{name}: Python's peak memory", peak, "MB", expected, at_most=_LINEAR)


def _enlarged(data: bytes, tag: str, copies: int) -> bytes:
    """With each `tag` of the body so many times over."""
    root = etree.fromstring(data)
    for element in root.findall("{*}Body//{*}" + tag):
        for number in range(1, copies):
            element.addnext(_distinct(element, number))
    return etree.tostring(root, encoding="utf-8")


def _distinct(element: etree._Element, number: int) -> etree._Element:
    """A copy about other places, in which nothing is a word-for-word repeat of the original."""
    twin = copy.deepcopy(element)
    for each in twin.iter():
        if not len(each):
            each.text = (each.text or "") + " " * (number % 4) + "\n" * (number // 4)
    for name in twin.iterfind(".//{*}Area/{*}Name"):
        name.text = f"{number}{name.text}"
    return twin


def _peak_mb(data: bytes) -> float:
    """Less libxml2's tree, which Python's allocator does not see."""
    tracemalloc.start()
    try:
        event_json(data)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
