"""What the `warnings` view remembers of a prefecture: the telegrams that still have a say."""

from datetime import datetime
from math import inf

from jma_projector.folding.ordering import Stamp, merge_by_key
from jmacore.elements.areas import is_municipality_code
from jmacore.geography import MUNICIPALITIES, prefecture_of
from jmacore.model import Model
from jmacore.weather.warning_areas import LayeredWarnings, WarnedArea
from jmacore.weather.warning_kinds import (
    R06_PHENOMENA,
    SUMMARY_CODE,
    WeatherKind,
    gravest,
    slot_of,
)

GROUP_OF = {phenomenon: code for code, group in R06_PHENOMENA.items() for phenomenon in group}
"""The R06 telegram that speaks for a phenomenon."""


class Account(Model, array_like=True):
    """What one telegram says of one municipality."""

    name: str | None
    complete: bool
    """Whatever it does not list is not in force."""
    warnings: list[WeatherKind]
    lifted: list[str]
    """The slots that it lifts by name. Kept only when it is not complete."""
    issued: dict[str, datetime]
    """In a summary: by R06 code, the time of issue of the telegram that it repeats."""
    quiet_at: datetime | None = None
    """In a summary that has nothing here: the time of issue of the telegram that says so."""
    contradicted: bool = False
    """Its telegram disagrees with itself here, so it may raise a warning and never lower one."""

    def weights(self) -> dict[str, float]:
        """For each slot that it speaks of, the gravest rank of an older word that it overrules."""
        if self.contradicted:
            return {slot_of(kind): kind.rank for kind in self.warnings}
        return dict.fromkeys([*map(slot_of, self.warnings), *self.lifted], inf)


class Telling(Model):
    """One telegram, less the accounts that newer ones of its code have replaced."""

    stamp: Stamp
    reported_at: datetime
    scope: str
    """The forecast areas that it covers. Offices change their names, and these stay."""
    complete: bool
    """A municipality of its scope that it does not list no longer exists."""
    accounts: dict[str, Account]


class WarningLedger(Model):
    series: dict[str, list[Telling]]
    """By data type code, newest first."""


def ledgers_of(event: LayeredWarnings) -> dict[str, WarningLedger]:
    """By prefecture, which unlike any table of ours is in the municipality's code for good."""
    strays = [area for area in event.other_areas if area.code in MUNICIPALITIES]
    listed: dict[str, list[WarnedArea]] = {}
    for area in event.municipalities + strays:
        if area.code and is_municipality_code(area.code):
            listed.setdefault(area.code, []).append(area)
    prefectures: dict[str, dict[str, Account]] = {}
    for code, areas in listed.items():
        prefectures.setdefault(prefecture_of(code), {})[code] = _account(areas)

    telegram = event.telegram
    national = telegram.code == SUMMARY_CODE
    scope = " ".join(sorted(area.code or "" for area in event.forecast_areas))
    complete = (
        not event.problems
        and len(listed) == len(event.municipalities)
        and (national or (bool(scope) and len(prefectures) == 1))
    )
    stamp, scope = Stamp.of(telegram), "" if national else scope
    return {
        prefecture: WarningLedger(
            {telegram.code: [Telling(stamp, telegram.reported_at, scope, complete, accounts)]}
        )
        for prefecture, accounts in prefectures.items()
    }


def _account(areas: list[WarnedArea]) -> Account:
    # Listed twice, one of them is some other municipality under a garbled code.
    alone = len(areas) == 1
    complete = alone and areas[0].complete
    warnings = [warning for area in areas for warning in area.warnings]
    contradicted = any(area.contradicted for area in areas)
    if not warnings:
        return Account(areas[0].name, complete, [], [], {}, areas[0].quiet_at, contradicted)
    issued: dict[str, datetime] = {}
    for warning in warnings:
        if warning.issued_at and (group := GROUP_OF.get(warning.phenomenon)):
            issued[group] = max(warning.issued_at, issued.get(group, warning.issued_at))
    in_force = gravest(
        WeatherKind(
            code=warning.code,
            name=warning.name,
            phenomenon=warning.phenomenon,
            class_=warning.class_,
            level=warning.level,
            emergency=warning.emergency,
            condition=warning.condition,
        )
        for warning in warnings
        if warning.in_force
    )
    lifts_by_name = alone and not complete and not contradicted
    lifted = [slot_of(w) for w in warnings if not w.in_force] if lifts_by_name else []
    return Account(areas[0].name, complete, in_force, lifted, issued, None, contradicted)


def merge_ledgers(left: WarningLedger, right: WarningLedger) -> WarningLedger:
    return WarningLedger(merge_by_key(left.series, right.series, _merge_series))


def _merge_series(left: list[Telling], right: list[Telling]) -> list[Telling]:
    tellings = {telling.stamp: telling for telling in right + left}
    settled: set[str] = set()
    spoken: dict[str, dict[str, float]] = {}
    closed_scopes: set[str] = set()
    kept = []
    for stamp in sorted(tellings, reverse=True):
        old = tellings[stamp]
        accounts = {}
        for code, account in old.accounts.items():
            if code in settled:
                continue
            if account.complete:
                settled.add(code)
            elif code in spoken and _says_no_more(account, spoken[code]):
                continue
            else:
                newer = spoken.setdefault(code, {})
                for slot, weight in account.weights().items():
                    newer[slot] = max(weight, newer.get(slot, weight))
            accounts[code] = account
        if accounts or (old.complete and old.scope not in closed_scopes):
            kept.append(Telling(stamp, old.reported_at, old.scope, old.complete, accounts))
        if old.complete:
            closed_scopes.add(old.scope)
    return kept


def _says_no_more(account: Account, newer: dict[str, float]) -> bool:
    return all(weight <= newer.get(slot, -1) for slot, weight in account.weights().items())
