"""Which telegram decides each phenomenon in each municipality."""

import heapq
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from jma_projector.views.warnings.ledger import (
    GROUP_OF,
    Account,
    Telling,
    WarningLedger,
)
from jmacore.elements.areas import Area
from jmacore.geography import WARNING_AREAS, resolve_area
from jmacore.weather.warning_kinds import (
    OLDER_CODES,
    R06_PHENOMENA,
    SUMMARY_CODE,
    SUMMARY_LAG,
    WeatherKind,
    WeatherPhenomenon,
    gravest,
    slot_of,
)
from jmacore.weather.warning_state import AreaWarnings

SUMMARY_PATIENCE = 2 * SUMMARY_LAG
"""A summary that still contradicts an office's telegram after this long is not merely behind."""

_OLDER = "older"
_RAIN, _LANDSLIDE = GROUP_OF[WeatherPhenomenon.RAIN], GROUP_OF[WeatherPhenomenon.LANDSLIDE]


class _Word(NamedTuple):
    telling: Telling
    account: Account


_Words = dict[str, list[_Word]]
"""For one municipality, newest first: by R06 code, and `older` for the three formats before."""


def entries_of(ledger: WarningLedger) -> dict[str, AreaWarnings]:
    series = {code: found for code, found in ledger.series.items() if code not in OLDER_CODES}
    older = (ledger.series.get(code, ()) for code in OLDER_CODES)
    # Of twins the higher number wins, since VPWW50 shows an emergency as a plain warning.
    series[_OLDER] = list(heapq.merge(*older, key=_issue_order, reverse=True))
    areas: dict[str, _Words] = {}
    for source, tellings in series.items():
        for code, word in _current_words(tellings):
            areas.setdefault(code, {}).setdefault(source, []).append(word)
    redrawn = _redrawn(areas)
    return {code: _entry(code, words) for code, words in areas.items() if code not in redrawn}


def _issue_order(telling: Telling) -> tuple[datetime, str]:
    return telling.reported_at, telling.stamp.code


def _newest(words: _Words) -> _Word:
    return max((found[0] for found in words.values()), key=lambda w: _issue_order(w.telling))


def _current_words(tellings: list[Telling]) -> Iterator[tuple[str, _Word]]:
    """The accounts, less those of municipalities that their office no longer lists."""
    closed_scopes: set[str] = set()
    # By name too: a name under another code is a garbled code, not the end of a municipality.
    listed: set[str | None] = set()
    for telling in tellings:
        closed = telling.scope in closed_scopes
        for code, account in telling.accounts.items():
            if not closed or code in listed or account.name in listed:
                listed.update((code, account.name))
                yield code, _Word(telling, account)
        if telling.complete:
            closed_scopes.add(telling.scope)


def _redrawn(areas: dict[str, _Words]) -> set[str]:
    """Cities since split and parts since joined, of which only some other format still tells."""
    redrawn = set()
    for code in areas.keys() - WARNING_AREAS:
        for other in resolve_area(code, areas):
            for old, new in ((code, other), (other, code)):
                before, after = _newest(areas[old]), _newest(areas[new])
                if (
                    after.telling.complete
                    and after.telling.reported_at > before.telling.reported_at
                    and after.account.name != before.account.name
                ):
                    redrawn.add(old)
    return redrawn


def _entry(code: str, words: _Words) -> AreaWarnings:
    groups = {
        _group(source, kind)
        for source, found in words.items()
        for word in found
        for kind in word.account.warnings
    }
    # In a fixed order, for a kind that turns up in two groups.
    warnings = gravest(kind for group in sorted(groups) for kind in _in_force(group, words))
    area = Area(code, _newest(words).account.name)
    return AreaWarnings(area=area, warnings=warnings, unheard=_unheard(words))


def _group(source: str, kind: WeatherKind) -> str:
    """A kind that no R06 telegram is known to speak for is left to the source that gave it."""
    return source if source in R06_PHENOMENA else GROUP_OF.get(kind.phenomenon, source)


def _in_force(group: str, words: _Words) -> list[WeatherKind]:
    slots: dict[str, WeatherKind | None] = {}
    # What contradicted telegrams say stands only where an older word is no graver.
    at_least = []
    for source, account in _by_precedence(group, words):
        for kind in account.warnings:
            if _group(source, kind) != group or slot_of(kind) in slots:
                continue
            if account.contradicted:
                at_least.append(kind)
            else:
                slots[slot_of(kind)] = kind
        if account.complete:
            break
        for slot in account.lifted:
            slots.setdefault(slot, None)
    return at_least + [kind for kind in slots.values() if kind]


def _by_precedence(group: str, words: _Words) -> Iterable[tuple[str, Account]]:
    if group not in R06_PHENOMENA:
        return ((group, word.account) for word in words[group])
    # Ties go to the office's own telegram, which may be a correction.
    singles = [(w.telling.reported_at, 1, group, w.account) for w in words.get(group, ())]
    summaries = [
        (_as_of(w, group), 0, SUMMARY_CODE, w.account) for w in words.get(SUMMARY_CODE, ())
    ]
    r06: Iterable[tuple[datetime, int, str, Account]] = singles or summaries
    if singles and summaries:
        r06 = heapq.merge(singles, summaries, key=lambda each: each[:2], reverse=True)
    return [each[2:] for each in r06] + [(_OLDER, w.account) for w in words.get(_OLDER, ())]


def _as_of(summary: _Word, group: str) -> datetime:
    """The time of the office's telegram that a summary repeats, or the least that it can be."""
    telling, account = summary
    return account.issued.get(group) or account.quiet_at or telling.reported_at - SUMMARY_LAG


def _disputed(words: _Words) -> list[WeatherPhenomenon]:
    """Where the office's telegram outranks a summary that keeps saying something else."""
    summary, disputed = words[SUMMARY_CODE][0], []
    for group, phenomena in R06_PHENOMENA.items():
        if group not in words:
            continue
        single = words[group][0]
        issued = single.telling.reported_at
        if _as_of(summary, group) <= issued < summary.telling.reported_at - SUMMARY_PATIENCE:
            ours, theirs = (
                {kind.phenomenon: kind.class_ for kind in word.account.warnings}
                for word in (single, summary)
            )
            disputed += [each for each in phenomena if ours.get(each) != theirs.get(each)]
    return disputed


def _unheard(words: _Words) -> list[WeatherPhenomenon]:
    heard = {source for source, found in words.items() if any(w.account.complete for w in found)}
    if SUMMARY_CODE in heard:
        return _disputed(words)
    if _OLDER in heard:
        # The older formats tell of landslides in their rain warning, which R06's then replaces.
        lost = _RAIN in words and _LANDSLIDE not in heard
        return [WeatherPhenomenon.LANDSLIDE] if lost else []
    return [phenomenon for phenomenon, group in GROUP_OF.items() if group not in heard]
