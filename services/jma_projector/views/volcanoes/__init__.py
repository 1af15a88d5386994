"""The `volcanoes` view: each volcano's alert level, and what is in force because of it."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeVar

from jma_projector.folding.ordering import Stamp, Stamped
from jma_projector.view import View
from jma_projector.views.volcanoes.changes import alert_changes, area_changes, eruption_changes
from jma_projector.views.volcanoes.doubts import with_doubted
from jma_projector.views.volcanoes.facts import ledger_of
from jma_projector.views.volcanoes.ledger import (
    AreaFact,
    AreaFacts,
    Ledger,
    VolcanoFacts,
    merge_ledgers,
)
from jmacore.event import Event
from jmacore.geography import prefecture_of
from jmacore.state import Action, Difference
from jmacore.volcano.alerts import VolcanicAlert
from jmacore.volcano.base import Volcano, VolcanoEvent
from jmacore.volcano.state import CurrentAshForecast, VolcanicAreaWarning, VolcanoState

T = TypeVar("T")

# One partition: a nationwide commentary's cancel names none of the volcanoes that it concerns.
_PARTITION = "all"
_LEVEL_TYPES = ("volcano.warning", "volcano.commentary")


class Volcanoes(View[Ledger, VolcanoState]):
    state_type = VolcanoState
    ledger_type = Ledger
    is_one_partition = True

    def split(self, event: Event) -> Mapping[str, Ledger]:
        ledger = ledger_of(event) if isinstance(event, VolcanoEvent) else None
        return {} if ledger is None else {_PARTITION: ledger}

    def merge(self, left: Ledger, right: Ledger) -> Ledger:
        return merge_ledgers(left, right)

    def entries(self, partition: str, ledger: Ledger) -> Mapping[str, VolcanoState]:
        return {code: _state(code, with_doubted(code, ledger), ledger) for code in ledger.volcanoes}

    def differences(
        self, key: str, before: VolcanoState | None, after: VolcanoState | None, ledger: Ledger
    ) -> list[Difference]:
        if after is None:
            return []
        facts = with_doubted(key, ledger)
        found = list(alert_changes(before, after))
        for what, field, area_facts in (
            ("municipality", "warned_municipalities", facts.municipalities),
            ("sea-area", "warned_sea_areas", facts.sea_areas),
            ("ash-warning", "ash_warnings", facts.ash_warnings),
        ):
            old, new = getattr(before, field, []), getattr(after, field)
            found += area_changes(what, old, new, area_facts, ledger)
        found += eruption_changes(before, after)
        return found or [Difference(Action.UPDATED)]

    def expiries(self, before: VolcanoState, after: VolcanoState | None) -> list[Difference]:
        left = after.ash_forecasts if after else []
        gone = [f"ash-forecast:{each.stage}" for each in before.ash_forecasts if each not in left]
        if before.eruption_flash and not (after and after.eruption_flash):
            gone.append("eruption-flash")
        return [Difference(Action.EXPIRED, what) for what in gone]


class _Level(NamedTuple):
    stated: Stamped[VolcanicAlert] | None
    canceled: bool


def _state(code: str, facts: VolcanoFacts, ledger: Ledger) -> VolcanoState:
    stated, canceled = _level(facts, ledger)
    alert = stated.value if stated else None
    # Any office's warning replaces the last, and "no warning" leaves no municipality warned.
    floors = [facts.complete[series] for series in facts.warnings if series in facts.complete]
    floors += [stated.stamp] if stated and not stated.value.in_force else []

    def replaced_by_any(key: str, fact: Stamped[AreaFact]) -> bool:
        return any(fact.stamp < floor for floor in floors)

    def replaced_in_series(key: str, fact: Stamped[AreaFact]) -> bool:
        return fact.stamp < facts.complete.get(fact.value.series, fact.stamp)

    def lifted_with_others(key: str, fact: Stamped[AreaFact]) -> bool:
        if fact.stamp < facts.ash_lifts.get(prefecture_of(key), fact.stamp):
            return True
        # JMA lifts ash warnings by name, and is not known to list them all in every telegram.
        return key.startswith("?") and replaced_in_series(key, fact)

    municipalities = _in_force(facts.municipalities, ledger, replaced_by_any)
    place = _place(facts)
    return VolcanoState(
        code=code,
        name=place.name,
        position=place.position,
        class_=alert.class_ if alert else None,
        level=alert.level if alert else None,
        emergency=any(each and each.emergency for each in (alert, *municipalities)),
        alert=alert,
        canceled=canceled,
        warned_municipalities=municipalities,
        warned_sea_areas=_in_force(facts.sea_areas, ledger, replaced_in_series),
        ash_warnings=_in_force(facts.ash_warnings, ledger, lifted_with_others),
        eruption_flash=_last_uncanceled(facts.flashes),
        ash_forecasts=_ash_forecasts(facts, ledger),
        last_eruption=_last_uncanceled(facts.eruptions),
    )


def _level(facts: VolcanoFacts, ledger: Ledger) -> _Level:
    statements = facts.warnings | facts.commentaries
    standing = _newest(_standing(statements, ledger))
    if standing is None:
        return _Level(None, bool(statements))
    warning = _newest(facts.warnings.values())
    if warning is None or warning.stamp <= standing.stamp:
        return _Level(standing, False)
    # The newest warning was withdrawn. An older "no warning" must not pass for an all-clear.
    return _Level(standing if standing.value.in_force else None, True)


def _in_force(
    areas: AreaFacts, ledger: Ledger, replaced: Callable[[str, Stamped[AreaFact]], bool]
) -> list[VolcanicAreaWarning]:
    return [
        fact.value.warning
        for key, fact in sorted(areas.items())
        if fact.value.warning
        and ledger.stands(fact.value.series, fact.stamp)
        and not replaced(key, fact)
    ]


def _ash_forecasts(facts: VolcanoFacts, ledger: Ledger) -> list[CurrentAshForecast]:
    oldest_first = sorted(_standing(facts.ash_forecasts, ledger), key=_stamp)
    by_stage = {each.value.stage: each.value for each in oldest_first}
    return [by_stage[stage] for stage in sorted(by_stage)]


def _place(facts: VolcanoFacts) -> Volcano:
    """From a warning or a commentary if possible: the others may give a crater, or no position."""

    def preference(event_type: str) -> tuple[bool, bool, Stamp]:
        place = facts.places[event_type]
        return place.value.position is not None, event_type in _LEVEL_TYPES, place.stamp

    best = max(facts.places, key=preference, default=None)
    return facts.places[best].value if best else Volcano(None, None)


def _last_uncanceled(by_eruption: Mapping[str, Stamped[T | None]]) -> T | None:
    values = (by_eruption[key].value for key in sorted(by_eruption, reverse=True))
    return next((value for value in values if value is not None), None)


def _standing(by_series: Mapping[str, Stamped[T]], ledger: Ledger) -> list[Stamped[T]]:
    return [fact for series, fact in by_series.items() if ledger.stands(series, fact.stamp)]


def _newest(facts: Iterable[Stamped[T]]) -> Stamped[T] | None:
    return max(facts, key=_stamp, default=None)


def _stamp(fact: Stamped[T]) -> Stamp:
    return fact.stamp


VIEW = Volcanoes()
