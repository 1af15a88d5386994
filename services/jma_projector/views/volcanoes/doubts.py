"""What damaged telegrams add to a volcano's facts: they raise, and never lift or lower."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from msgspec.structs import replace

from jma_projector.folding.ordering import Stamped
from jma_projector.views.volcanoes.ledger import AreaFact, AreaFacts, Ledger, VolcanoFacts
from jmacore.volcano.alerts import VolcanicAlert, gravity
from jmacore.volcano.ash_forecast import AshAmount
from jmacore.volcano.state import CurrentAshForecast, CurrentEruptionFlash, MunicipalAshFall

T = TypeVar("T")

_AMOUNTS = (None, *AshAmount)


def with_doubted(code: str, ledger: Ledger) -> VolcanoFacts:
    facts = ledger.volcanoes[code]
    for _, doubted in sorted(ledger.doubted.get(code, {}).items()):
        facts = replace(
            facts,
            warnings=facts.warnings | _graver_levels(doubted.warnings, facts, ledger),
            commentaries=facts.commentaries | _graver_levels(doubted.commentaries, facts, ledger),
            municipalities=_areas(facts.municipalities, doubted.municipalities),
            sea_areas=_areas(facts.sea_areas, doubted.sea_areas),
            ash_warnings=_areas(facts.ash_warnings, doubted.ash_warnings),
            ash_forecasts=_over(facts.ash_forecasts, doubted.ash_forecasts, _ash_forecast),
            flashes=_over(facts.flashes, doubted.flashes, _flash),
        )
    return facts


def _over(
    known: Mapping[str, Stamped[T]], doubted: Mapping[str, Stamped[T]], raised: Callable[[T, T], T]
) -> dict[str, Stamped[T]]:
    found = dict(known)
    for key, newer in doubted.items():
        older = found.setdefault(key, newer)
        if newer.stamp > older.stamp:
            found[key] = Stamped(newer.stamp, raised(older.value, newer.value))
    return found


def _graver_levels(
    doubted: Mapping[str, Stamped[VolcanicAlert]], facts: VolcanoFacts, ledger: Ledger
) -> dict[str, Stamped[VolcanicAlert]]:
    said = (facts.warnings | facts.commentaries).items()
    standing = [level for series, level in said if ledger.stands(series, level.stamp)]
    last = max(standing, key=lambda level: level.stamp, default=None)
    return {
        series: level
        for series, level in doubted.items()
        if level.value.in_force
        and (not last or (level.stamp > last.stamp and gravity(level.value) > gravity(last.value)))
    }


def _areas(known: AreaFacts, doubted: AreaFacts) -> AreaFacts:
    in_force = {key: fact for key, fact in doubted.items() if fact.value.warning}
    return _over(known, in_force, lambda older, newer: max(older, newer, key=_gravity))


def _gravity(fact: AreaFact) -> tuple[float, float]:
    return max(map(gravity, fact.warning.alerts)) if fact.warning else (0, 0)


def _ash_forecast(older: CurrentAshForecast, newer: CurrentAshForecast) -> CurrentAshForecast:
    falls: dict[str, MunicipalAshFall] = {}
    for fall in (*newer.municipalities, *older.municipalities):
        known = falls.setdefault(key := fall.area.code or fall.area.name or "", fall)
        amount = max(known.amount, fall.amount, key=_AMOUNTS.index)
        falls[key] = MunicipalAshFall(known.area, amount, known.stones or fall.stones)
    return replace(
        newer,
        municipalities=[falls[key] for key in sorted(falls)],
        expires_at=max(older.expires_at, newer.expires_at),
    )


def _flash(
    older: CurrentEruptionFlash | None, newer: CurrentEruptionFlash | None
) -> CurrentEruptionFlash | None:
    if older is None or newer is None:
        return older or newer
    return replace(
        newer,
        eruption=newer.eruption or older.eruption,
        municipalities=list(dict.fromkeys([*older.municipalities, *newer.municipalities])),
    )
