"""XML bytes to event JSON, id included, against a bare lxml parse; CPU time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from statistics import median

import msgspec
from lxml import etree

import jmacore
from benchmarks import corpus
from benchmarks.figures import Figure, UnavailableError
from benchmarks.timing import best_ms
from jmacore.catalog import DOMAINS
from jmacore.document import parse_document

ROUNDS = 3
_RIVALS = ("xmltodict", "jmaxml")
_URGENT_OR_COMMON = ("VXSE45", "VTSE41", "VXSE53", "VPWW53", "VPWW54", "VPWW55", "VPWP50", "VPFD51")


@dataclass(frozen=True, slots=True)
class _Sample:
    domain: str
    code: str
    ms: dict[str, float]


def event_json(data: bytes, name: str | None = None) -> bytes:
    return msgspec.json.encode(jmacore.decode(data, name=name))


def run() -> Iterator[Figure]:
    rivals = {name: _parser(name) for name in _RIVALS}
    samples = [_measure(path, rivals) for path in corpus.samples()]
    yield _total(f"all {len(samples)} samples", samples, "jmabus", at_most=3.5)
    yield _total("  of which checking, parsing and the id", samples, "document")
    yield _total("  of which writing JSON", samples, "json")
    yield from _rivals(samples)
    for domain in DOMAINS:
        if own := [sample for sample in samples if sample.domain == domain]:
            yield _total(f"{domain}, {len(own)} samples", own, "jmabus")
            yield from _rivals(own)
    yield _median("the median sample", samples)
    for code in _URGENT_OR_COMMON:
        yield _median(f"the median {code}", [sample for sample in samples if sample.code == code])


def _parser(package: str) -> Callable[[bytes], object]:
    try:
        parse: Callable[[bytes], object] = import_module(package).parse
    except ModuleNotFoundError as error:
        raise UnavailableError(f"it compares with {package}, which is not installed") from error
    return parse


def _measure(path: Path, rivals: dict[str, Callable[[bytes], object]]) -> _Sample:
    data = path.read_bytes()
    event = jmacore.decode(data, name=path.name)
    ways: dict[str, Callable[[], object]] = {
        "lxml": partial(etree.fromstring, data),
        "jmabus": partial(event_json, data, path.name),
        "document": partial(parse_document, data),
        "json": partial(msgspec.json.encode, event),
        **{name: partial(parse, data) for name, parse in rivals.items()},
    }
    return _Sample(event.domain, event.telegram.code, best_ms(ways, ROUNDS))


def _total(name: str, samples: list[_Sample], way: str, at_most: float | None = None) -> Figure:
    spent, bare = (sum(sample.ms[each] for sample in samples) for each in (way, "lxml"))
    return Figure(name, spent, "ms", bare, at_most=at_most)


def _rivals(samples: list[_Sample]) -> Iterator[Figure]:
    return (_total(f"  with {name} instead", samples, name) for name in _RIVALS)


def _median(name: str, samples: list[_Sample]) -> Figure:
    spent, bare = (median(sample.ms[way] for sample in samples) for way in ("jmabus", "lxml"))
    return Figure(name, spent, "ms", bare)
