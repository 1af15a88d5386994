"""Choosing a store that fits the disk, when `up` first starts in a folder."""

import logging
import math
import shutil
from dataclasses import replace
from pathlib import Path

from jma_archiver.archive import Keeping
from jma_runtime.store.streams import DEFAULT_SIZE_GB, Limits

_GB = 2**30
_STORE_SHARE = 0.5
"""Of the free disk. The rest is for the archive, and for the machine's owner."""
_SMALLEST_GB = 0.02
_MOST_LEFT_FREE = _GB // 2
_XML_GB_A_WEEK = 5.1
"""At the least: docs/performance.md has the sum."""
_PACKING_RATIO = 20

log = logging.getLogger(__name__)


def fit_to_disk(data: Path, limits: Limits, keeping: Keeping, *, is_live: bool) -> Limits:
    """The limits for the store in `data`. One that exists keeps its own."""
    if any((data / "nats").glob("jetstream/*/streams/*")):
        return limits
    free = shutil.disk_usage(data).free / _GB
    fitting = max(_SMALLEST_GB, math.floor(free * _STORE_SHARE * 100) / 100)
    size = limits.size_gb or min(DEFAULT_SIZE_GB, fitting)
    if size > free:
        log.warning(
            "the store may grow to %g GB, but %s has %.2f GB free, and a full disk stops "
            "warnings: %s",
            *(size, data, free),
            f"--store-gb {fitting:g} fits" if fitting < free else "choose another --data",
        )
    elif is_live:
        log.info(
            "%s has %.1f GB free. The store will take up to %g GB (--store-gb), and then shed its "
            "oldest history. %s",
            *(data, free, size, _archive_outlook(free - size, keeping)),
        )
    return replace(limits, size_gb=size)


def room_for_the_store(limits: Limits) -> int:
    """What the archive leaves free on a disk that it shares with the store."""
    return min(_MOST_LEFT_FREE, int((limits.size_gb or DEFAULT_SIZE_GB) * _GB))


def _archive_outlook(room: float, keeping: Keeping) -> str:
    weekly = _XML_GB_A_WEEK / (_PACKING_RATIO if keeping.compress else 1)
    days = int(7 * room / weekly)
    if keeping.keep_days is not None and keeping.keep_days <= days:
        return f"The archive's {keeping.keep_days} days should fit beside it."
    cure = "--keep-days" if keeping.compress else "--compress or --keep-days"
    return (
        f"All of JMA's feeds add {weekly:.1f} GB or more to the archive each week, which would "
        f"fill the rest within {days} days: see {cure}."
    )
