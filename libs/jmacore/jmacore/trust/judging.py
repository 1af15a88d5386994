"""The one place where `stale` and `missing` are decided."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from jmacore.state import State
from jmacore.trust.evidence import Account, Evidence
from jmacore.trust.gaps import Gap, GapCause
from jmacore.trust.question import Question
from jmacore.trust.unheard import Inquiry, unheard
from jmacore.urgency import URGENT_DOMAINS

STALE_AFTER = timedelta(seconds=30)
URGENT_STALE_AFTER = timedelta(seconds=9)

_GAPS_NAMED = 10
# JMA's feeds carry no early warnings, which would leave every wider answer stale for ever.
_OFTEN_UNCARRIED = "eew"


@dataclass(frozen=True, slots=True)
class Standing:
    """How far an answer can be trusted. It is an all-clear only with neither doubt."""

    as_of: datetime | None
    """When the views were last known to be in step with their sources; None for never."""
    stale: bool
    missing: tuple[str, ...] = ()
    gaps: tuple[Gap, ...] = ()
    """The open gaps that concern the question, oldest first."""


def judge(
    evidence: Evidence,
    question: Question,
    views: Mapping[type[State], Mapping[str, State]],
    now: datetime,
) -> Standing:
    """`views` are those that the answer rests on, with their entries. `now` is the wall clock's."""
    unheard_views: list[str] = []
    unheard_parts: list[str] = []
    gaps: dict[str, Gap] = {}
    freshness: dict[str, tuple[datetime | None, bool]] = {}
    uncarried = set()
    for state_type, entries in views.items():
        view = state_type.view
        found = [evidence.accounts.get(domain) for domain in state_type.domains]
        accounts = [account for account in found if account]
        known = len(accounts) == len(found)
        heard = bool(entries) or any(view in account.heard for account in accounts)
        covered = known and all(_covers(each, state_type.longest_silence) for each in accounts)
        if not (heard or covered):
            unheard_views.append(f"view:{view}")
            if known and not any(account.has_source for account in accounts):
                uncarried.add(view)
        clock = max((each.clock or now for each in accounts), default=now)
        inquiry = Inquiry(question, entries, clock, covered, len(views) == 1)
        unheard_parts += unheard(view, inquiry)
        for gap in (gap for account in accounts for gap in account.gaps):
            if _concerns(gap, view, question, now):
                gaps[gap.id] = gap
        freshness[view] = (
            _freshness(evidence, state_type, accounts, now) if known else (None, False)
        )
    spared = uncarried if question.partial else uncarried & {_OFTEN_UNCARRIED}
    counted = [each for view, each in freshness.items() if view not in spared] or freshness.values()
    times = [as_of for as_of, _ in counted]
    open_gaps = sorted(gaps.values(), key=lambda gap: (gap.opened_at, gap.id))
    named = (gap.id for gap in open_gaps[-_GAPS_NAMED:])
    return Standing(
        min(filter(None, times), default=None) if all(times) else None,
        not all(fresh for _, fresh in counted)
        or any(gap.cause is GapCause.NOT_CHECKED for gap in open_gaps),
        tuple(dict.fromkeys([*unheard_views, *unheard_parts, *named])),
        tuple(open_gaps),
    )


def _covers(account: Account, silence: timedelta | None) -> bool:
    since, as_of = account.covered_since, account.as_of
    return bool(silence and since and as_of and as_of - since >= silence)


def _concerns(gap: Gap, view: str, question: Question, now: datetime) -> bool:
    left = gap.open_at(now)
    return bool(left and any(t.view == view and question.concerns(t) for t in left.touches))


def _freshness(
    evidence: Evidence, state_type: type[State], accounts: list[Account], now: datetime
) -> tuple[datetime | None, bool]:
    urgent = all(domain in URGENT_DOMAINS for domain in state_type.domains)
    oldest = now - (evidence.stale_after or (URGENT_STALE_AFTER if urgent else STALE_AFTER))
    as_of, fresh = now, state_type.view not in evidence.unreadable
    for account in accounts:
        if not (account.as_of and account.in_step_at):
            return None, False
        as_of = min(as_of, account.as_of, account.in_step_at)
        fresh = fresh and account.in_step_at > oldest and (account.fresh_until or now) > now
    return as_of, fresh
