"""Distinct telegrams in the mix of codes of a real feed."""

import itertools
import re
from datetime import UTC, datetime, timedelta

import jmacore
from benchmarks import corpus
from benchmarks.bus.distinct import redate

_LINKED_CODE = re.compile(r'href="[^"]*_0_([A-Z]{4}\d\d)_')
_START = datetime(2009, 1, 1, tzinfo=UTC)


def feed_mix(count: int) -> list[tuple[str, bytes]]:
    """The feed's codes in its order, each filled by JMA's samples of that code in turn."""
    linked = _LINKED_CODE.findall(corpus.real_feed())
    codes = [re.sub(r"VXKO\d\d", "VXKO", code) for code in reversed(linked)][:count]
    samples = {code: itertools.cycle(real_samples(code)) for code in set(codes)}
    return [
        (code, redate(next(samples[code]), _START + timedelta(minutes=number)))
        for number, code in enumerate(codes)
    ]


def real_samples(code: str) -> list[bytes]:
    found = (path.read_bytes() for path in corpus.samples(f"*_{code}*"))
    return [xml for xml in found if jmacore.decode(xml).telegram.is_real]
