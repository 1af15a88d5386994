"""The gap that each kind of mishap opens. None when it can touch no view."""

from collections.abc import Collection
from datetime import datetime

from jmacore import catalog, geography
from jmacore.event import Event
from jmacore.problems import Problem, ProblemCode
from jmacore.telegram import Status
from jmacore.trust import series
from jmacore.trust.gaps import Gap, GapCause, Touch
from jmacore.trust.question import FORECAST_AREAS
from jmacore.trust.sniffing import Clues
from jmacore.views import VIEW_NAMES, state_class

_NEWER = "a newer whole telegram for the same places"
_TIME_PATHS = ("Control/DateTime", "Head/ReportDateTime")
_KEYED_BY_EVENT_ID = ("quake", "eew", "typhoon", "volcano")
_RIVERS = ("weather.flood", "weather.river-level")


def damage_in(event: Event) -> list[Problem]:
    """The problems that may have hidden something from a view."""
    return [problem for problem in event.problems if not _is_harmless(event, problem)]


def damaged(event: Event, received_at: datetime) -> Gap | None:
    """Also for a telegram whose status is unreadable: it travels as a drill, and may be none."""
    damage = damage_in(event)
    if not damage or event.telegram.status in (Status.DRILL, Status.TEST):
        return None
    first, more = damage[0], f", and {len(damage) - 1} more" if damage[1:] else ""
    misdated = any(problem.path in _TIME_PATHS for problem in damage)
    return of_event(
        event,
        id=f"telegram:{event.telegram.id}",
        cause=GapCause.DAMAGED,
        detail=f"{first.code.value} at {first.path}{more}",
        closed_by=_NEWER,
        opened_at=received_at,
        at=received_at if misdated else None,
    )


def dated_ahead(event: Event, received_at: datetime) -> Gap | None:
    return of_event(
        event,
        id=f"telegram:{event.telegram.id}",
        cause=GapCause.DATED_AHEAD,
        detail=f"it is dated {event.telegram.sent_at.isoformat()}, far ahead of the clock",
        closed_by=f"its time coming, when it is folded, or {_NEWER}",
        opened_at=received_at,
    )


def of_event(
    event: Event,
    *,
    id: str,
    cause: GapCause,
    detail: str,
    closed_by: str,
    opened_at: datetime,
    at: datetime | None = None,
) -> Gap | None:
    telegram = event.telegram
    if event.type != catalog.UNKNOWN_TYPE:
        touches = series.touches_of_event(event, opened_at)
    elif any(problem.path.startswith(("Control", "Head/InfoKind")) for problem in event.problems):
        touches = series.touches_anything(VIEW_NAMES, opened_at)
    else:
        touches = []
    gap = Gap(
        id=id,
        cause=cause,
        detail=detail,
        closed_by=closed_by,
        opened_at=opened_at,
        at=at or min(telegram.sent_at, opened_at),
        touches=touches,
        telegram_id=telegram.id,
        code=telegram.code,
        serial=telegram.serial_number,
    )
    return gap if touches else None


def unreadable(
    clues: Clues,
    *,
    id: str,
    detail: str,
    opened_at: datetime,
    cause: GapCause = GapCause.UNREADABLE_FILE,
    closed_by: str = _NEWER,
    telegram_id: str | None = None,
) -> Gap | None:
    if clues.is_drill:
        return None
    if clues.code and (event_type := series.type_of(clues.code)):
        key, areas = _key(event_type, clues.event_id), _areas(clues.area)
        touches = series.touches_of(event_type, clues.code, key, areas, opened_at)
    else:
        touches = series.touches_anything(VIEW_NAMES, opened_at)
    gap = Gap(
        id=id,
        cause=cause,
        detail=detail,
        closed_by=closed_by,
        opened_at=opened_at,
        at=min(clues.sent_at or opened_at, opened_at),
        touches=touches,
        telegram_id=telegram_id,
        code=clues.code,
        serial=clues.serial,
    )
    return gap if touches else None


def missed_period(
    source: str, domains: Collection[str], start: datetime, end: datetime, detail: str
) -> Gap | None:
    views = [view for view in VIEW_NAMES if set(state_class(view).domains) & set(domains)]
    gap = Gap(
        id=f"missed:{source}",
        cause=GapCause.MISSED_PERIOD,
        detail=detail,
        closed_by=f"another source that covers the period, or {_NEWER}",
        opened_at=end,
        at=end,
        since=start,
        touches=series.touches_anything(views, end),
    )
    return gap if views else None


def lost_ledger(view: str, partition: str, now: datetime) -> Gap:
    areas = [a for a in sorted(FORECAST_AREAS) if partition in (a, geography.prefecture_of(a))]
    return Gap(
        id=f"ledger:{view}.{partition}",
        cause=GapCause.LOST_LEDGER,
        detail="the change stream shows entries that the stored ledger does not know",
        closed_by="jmabus rebuild --archive",
        opened_at=now,
        at=now,
        touches=[Touch(view=view, places=areas or None)],
    )


def not_checked(what: str, detail: str, views: Collection[str], now: datetime) -> Gap:
    return Gap(
        id=f"unchecked:{what}",
        cause=GapCause.NOT_CHECKED,
        detail=detail,
        closed_by="the check succeeding",
        opened_at=now,
        at=now,
        touches=[Touch(view=view) for view in views],
    )


def _is_harmless(event: Event, problem: Problem) -> bool:
    """JMA's own sample has a town's code one digit short. The view then goes by wider areas."""
    return (
        event.type == "weather.tornado"
        and problem.code is ProblemCode.UNREADABLE
        and problem.path.startswith("Body/Warning[4]/")
        and problem.path.endswith("/Area/Code")
    )


def _key(event_type: str, event_id: str | None) -> str | None:
    if event_id and (event_type in _RIVERS or event_type.startswith(_KEYED_BY_EVENT_ID)):
        # A volcano's code may follow a time.
        return event_id.split()[0].rpartition("_")[2]
    return None


def _areas(named: str | None) -> list[str]:
    """One office may speak for several areas of its prefecture, under the name of one."""
    if not named or not geography.municipalities_in(named):
        return []
    prefecture = geography.prefecture_of(named)
    return [area for area in FORECAST_AREAS if geography.prefecture_of(area) == prefecture]
