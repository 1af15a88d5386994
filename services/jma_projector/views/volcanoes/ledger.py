"""What the `volcanoes` view stores, and how two ledgers merge."""

from collections.abc import Hashable
from typing import TypeVar

from msgspec import field

from jma_projector.folding.ordering import Stamp, Stamped, merge_by_key, newest
from jmacore.model import Model
from jmacore.volcano.alerts import VolcanicAlert, gravity
from jmacore.volcano.base import Volcano
from jmacore.volcano.state import (
    CurrentAshForecast,
    CurrentEruptionFlash,
    RecentEruption,
    VolcanicAreaWarning,
)

T = TypeVar("T")

ERUPTIONS_KEPT = 10
"""Every eruption is a series of its own. A few are kept, so that a cancel uncovers the last."""


class AreaFact(Model, array_like=True):
    series: str
    warning: VolcanicAreaWarning | None
    """None once lifted."""


AreaFacts = dict[str, Stamped[AreaFact]]
"""By the area's code, or by `?` and its name when the code is unreadable."""


class VolcanoFacts(Model, kw_only=True, omit_defaults=True):
    places: dict[str, Stamped[Volcano]] = field(default_factory=dict)
    """By event type, since the types differ in what they give as the position."""
    warnings: dict[str, Stamped[VolcanicAlert]] = field(default_factory=dict)
    """By series, as are `commentaries`, `ash_forecasts` and `complete`."""
    commentaries: dict[str, Stamped[VolcanicAlert]] = field(default_factory=dict)
    ash_forecasts: dict[str, Stamped[CurrentAshForecast]] = field(default_factory=dict)
    complete: dict[str, Stamp] = field(default_factory=dict)
    """The newest telegram whose list of areas was wholly readable."""
    municipalities: AreaFacts = field(default_factory=dict)
    sea_areas: AreaFacts = field(default_factory=dict)
    ash_warnings: AreaFacts = field(default_factory=dict)
    flashes: dict[str, Stamped[CurrentEruptionFlash | None]] = field(default_factory=dict)
    """By eruption, under keys that sort by time. None once canceled."""
    eruptions: dict[str, Stamped[RecentEruption | None]] = field(default_factory=dict)
    ash_lifts: dict[str, Stamp] = field(default_factory=dict)
    """By prefecture: the newest telegram that left it with no ash warning at all."""


class Ledger(Model, omit_defaults=True):
    volcanoes: dict[str, VolcanoFacts] = field(default_factory=dict)
    cancels: dict[str, Stamp] = field(default_factory=dict)
    """By series. A cancel names no volcano in its body, and may concern them all."""
    doubted: dict[str, dict[str, VolcanoFacts]] = field(default_factory=dict)
    """By volcano, then by telegram: what damaged ones said. It may raise, and lifts nothing."""

    def stands(self, series: str, stamp: Stamp) -> bool:
        return series not in self.cancels or stamp > self.cancels[series]


def merge_ledgers(left: Ledger, right: Ledger) -> Ledger:
    return Ledger(
        merge_by_key(left.volcanoes, right.volcanoes, _merge_facts),
        merge_by_key(left.cancels, right.cancels, max),
        merge_by_key(left.doubted, right.doubted, _merge_doubted),
    )


def _merge_facts(left: VolcanoFacts, right: VolcanoFacts) -> VolcanoFacts:
    return VolcanoFacts(
        places=merge_by_key(left.places, right.places, newest),
        warnings=merge_by_key(left.warnings, right.warnings, newest),
        commentaries=merge_by_key(left.commentaries, right.commentaries, newest),
        ash_forecasts=merge_by_key(left.ash_forecasts, right.ash_forecasts, newest),
        complete=merge_by_key(left.complete, right.complete, max),
        municipalities=merge_by_key(left.municipalities, right.municipalities, newest),
        sea_areas=merge_by_key(left.sea_areas, right.sea_areas, newest),
        ash_warnings=merge_by_key(left.ash_warnings, right.ash_warnings, newest),
        flashes=_last_few(merge_by_key(left.flashes, right.flashes, newest)),
        eruptions=_last_few(merge_by_key(left.eruptions, right.eruptions, newest)),
        ash_lifts=merge_by_key(left.ash_lifts, right.ash_lifts, max),
    )


def _merge_doubted(
    left: dict[str, VolcanoFacts], right: dict[str, VolcanoFacts]
) -> dict[str, VolcanoFacts]:
    """Only telegrams that raise the same push one out, or what it raised would fall unannounced."""
    alike: dict[Hashable, dict[str, VolcanoFacts]] = {}
    for name, facts in (right | left).items():
        alike.setdefault(_what_it_raises(facts), {})[name] = facts
    return dict(sorted(each for group in alike.values() for each in _last_few(group).items()))


def _what_it_raises(facts: VolcanoFacts) -> Hashable:
    levels = (facts.warnings | facts.commentaries).items()
    areas = (facts.municipalities | facts.sea_areas | facts.ash_warnings).items()
    return (
        frozenset((series, gravity(level.value)) for series, level in levels),
        frozenset((key, warning.class_) for key, fact in areas if (warning := fact.value.warning)),
        frozenset(facts.ash_forecasts),
        bool(facts.flashes),
    )


def _last_few(by_eruption: dict[str, T]) -> dict[str, T]:
    return {key: by_eruption[key] for key in sorted(by_eruption)[-ERUPTIONS_KEPT:]}
