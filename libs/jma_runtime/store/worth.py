"""What a message is worth when room is short, judged by its subject alone."""

from enum import IntEnum
from functools import lru_cache

from jma_runtime.pipeline.lanes import URGENT_DOMAINS, owner_of
from jmacore import catalog, subjects


class Worth(IntEnum):
    BULKY = 0
    """Routine, large, and soon replaced by the next of its kind."""
    ROUTINE = 1
    WARNING = 2
    """It may raise or lift an alert, so it may use the reserve."""


_BULKY_TYPES = """weather.warning-summary weather.warning-timeline weather.likelihood
weather.rain-risk typhoon.wind-probability forecast.daily forecast.weekly forecast.chart
forecast.seasonal forecast.two-week observation.uv""".split()  # noqa: SIM905
_WARNING_TYPES = """weather.warning weather.emergency-notice weather.landslide weather.flood
weather.river-level weather.tornado weather.record-rain weather.flash volcano.warning
volcano.eruption-flash volcano.ash-warning volcano.ash-forecast volcano.marine-warning
marine.high-seas-warning marine.regional-warning marine.tide-flash
forecast.heat""".split()  # noqa: SIM905
_SCHEDULED_ASH_FORECAST = "VFVO53"

BULKY_FILTERS = {
    subjects.EVENT_STREAM: [f"jma.event.{name}.*" for name in _BULKY_TYPES],
    subjects.RAW_STREAM: sorted(
        subjects.raw(code)
        for family in catalog.FAMILIES
        if family.event_type in _BULKY_TYPES
        for code in family.codes
    ),
}


@lru_cache(maxsize=1024)
def worth_of_code(code: str) -> Worth:
    if owner_of(code) in URGENT_DOMAINS:
        return Worth.WARNING
    if code == _SCHEDULED_ASH_FORECAST:
        return Worth.ROUTINE
    return _worth_of_type(catalog.event_type(code, ""))


def worth_of(subject: str, code: str | None = None) -> Worth:
    """Of a raw telegram or an event. `code` tells apart the telegrams of one event type."""
    if subjects.is_drill(subject):
        return Worth.ROUTINE
    _, kind, *rest = subject.split(".")
    if kind == "raw":
        return worth_of_code(rest[0])
    return worth_of_code(code) if code else _worth_of_type(".".join(rest[:2]))


def _worth_of_type(event_type: str) -> Worth:
    if event_type in _WARNING_TYPES or event_type.partition(".")[0] in URGENT_DOMAINS:
        return Worth.WARNING
    return Worth.BULKY if event_type in _BULKY_TYPES else Worth.ROUTINE
