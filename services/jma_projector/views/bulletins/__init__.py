"""The `bulletins` view: short-lived bulletins, which end by time alone."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from msgspec.structs import replace

from jma_projector.folding.doubt import is_in_doubt, is_void
from jma_projector.folding.ordering import Stamp, Stamped, merge_by_key, newest
from jma_projector.view import HORIZON, View
from jma_projector.views.bulletins.reports import (
    LONGEST_QUAKE_LIFETIME,
    LONGEST_WEATHER_LIFETIME,
    report_of,
)
from jmacore.event import Event
from jmacore.geography import MUNICIPALITIES
from jmacore.model import Model
from jmacore.quake.nankai import NankaiKeyword
from jmacore.state import Action, Difference
from jmacore.telegram import InfoType
from jmacore.weather.bulletin_state import BulletinKind, BulletinState

FLASH_LIFETIME = timedelta(hours=3)

# Of two formats that carry one bulletin, the one that says more.
_RICHER_TWINS = ("VPHW51", "VPBS50")
# Marks a faulty telegram, which is kept beside its series' last intact one and ends none of it.
_DOUBTFUL = " (doubtful)"
_KEYWORD_RANKS = {
    NankaiKeyword.INVESTIGATING: 1,
    NankaiKeyword.MEGAQUAKE_CAUTION: 2,
    NankaiKeyword.MEGAQUAKE_ALERT: 3,
}


class BulletinLedger(Model):
    series: dict[str, Stamped[BulletinState | None]]
    """Each series' newest telegram; null for a cancellation."""
    memory_s: int
    """A series is forgotten once the partition has a telegram this much newer. By then, anything
    that it could outrank has expired."""


class BulletinsView(View[BulletinLedger, BulletinState]):
    state_type = BulletinState
    ledger_type = BulletinLedger
    horizon = HORIZON

    def __init__(self, flash_lifetime: timedelta = FLASH_LIFETIME) -> None:
        """`flash_lifetime` is how long flashes and record rain are listed: JMA gives no end."""
        if not timedelta(0) < flash_lifetime <= LONGEST_WEATHER_LIFETIME:
            raise ValueError("a flash's lifetime must be more than zero and at most a day")
        self._flash_lifetime = flash_lifetime

    def split(self, event: Event) -> Mapping[str, BulletinLedger]:
        report = report_of(event, self._flash_lifetime)
        if report is None or is_void(event):
            return {}
        ends = event.telegram.info_type is InfoType.CANCEL or not report.applies
        state = None if ends else report.state
        name = report.series + (_DOUBTFUL if state and _is_doubtful(event, state) else "")
        longest = LONGEST_QUAKE_LIFETIME if event.domain == "quake" else LONGEST_WEATHER_LIFETIME
        series = {name: Stamped(Stamp.of(event.telegram), state)}
        return {report.partition: BulletinLedger(series, int(2 * longest.total_seconds()))}

    def merge(self, left: BulletinLedger, right: BulletinLedger) -> BulletinLedger:
        series = merge_by_key(left.series, right.series, newest)
        memory_s = max(left.memory_s, right.memory_s)
        oldest = max(each.stamp.sent_at for each in series.values()) - timedelta(seconds=memory_s)
        kept = {name: each for name, each in series.items() if each.stamp.sent_at >= oldest}
        return BulletinLedger(kept, memory_s)

    def entries(self, partition: str, ledger: BulletinLedger) -> Mapping[str, BulletinState]:
        return _newest_by_key(ledger)

    def differences(
        self,
        key: str,
        before: BulletinState | None,
        after: BulletinState | None,
        ledger: BulletinLedger,
    ) -> list[Difference]:
        shown = after or before
        if shown is None:
            return []
        action = _action(before, after, _newest_by_key(ledger).get(key))
        return [Difference(action, shown.kind.value, shown.title, _grade(before), _grade(after))]

    def expiries(self, before: BulletinState, after: BulletinState | None) -> list[Difference]:
        return [Difference(Action.EXPIRED, before.kind.value, before.title, _grade(before))]


def _is_doubtful(event: Event, state: BulletinState) -> bool:
    if event.domain != "weather":
        return is_in_doubt(event)
    places = set(state.municipality_codes)
    placed = bool(places) and places <= MUNICIPALITIES.keys()
    return bool(event.problems) or not placed


def _newest_by_key(ledger: BulletinLedger) -> dict[str, BulletinState]:
    standing = []
    for name, each in ledger.series.items():
        state, intact = each.value, ledger.series.get(name.removesuffix(_DOUBTFUL), each)
        if state is None or intact.stamp > each.stamp:
            continue
        if intact is not each and intact.value and intact.value.key == state.key:
            state = _no_less_than(intact.value, state)
        standing.append((each.stamp, state, name.endswith(_DOUBTFUL)))
    shown: dict[str, BulletinState] = {}
    for _, state, doubtful in sorted(standing, key=_precedence):
        if not (doubtful and _keyword_rank(state) < _keyword_rank(shown.get(state.key))):
            shown[state.key] = state
    return shown


def _keyword_rank(state: BulletinState | None) -> int:
    return _KEYWORD_RANKS.get(state.keyword, 0) if state and state.keyword else 0


def _no_less_than(intact: BulletinState, doubtful: BulletinState) -> BulletinState:
    if _keyword_rank(doubtful) < _keyword_rank(intact):
        return intact
    return replace(
        doubtful,
        kind=intact.kind if doubtful.kind is BulletinKind.UNKNOWN else doubtful.kind,
        municipality_codes=sorted({*doubtful.municipality_codes, *intact.municipality_codes}),
        sightings=doubtful.sightings or intact.sightings,
        expires_at=max(filter(None, (doubtful.expires_at, intact.expires_at)), default=None),
    )


def _precedence(standing: tuple[Stamp, BulletinState, bool]) -> tuple[datetime, bool, Stamp]:
    stamp, state, _ = standing
    # Twins are sent seconds apart, in either order, with one time of issue.
    minute = state.reported_at.replace(second=0, microsecond=0)
    return minute, stamp.code in _RICHER_TWINS, stamp


def _action(
    before: BulletinState | None, after: BulletinState | None, unaged: BulletinState | None
) -> Action:
    if before and (unaged is None or unaged.reported_at < before.reported_at.replace(second=0)):
        return Action.CANCELED
    if after is None:
        return Action.EXPIRED
    ended = NankaiKeyword.INVESTIGATION_ENDED
    if before is None or (before.keyword is ended and after.keyword is not ended):
        return Action.LIFTED if after.keyword is ended else Action.ISSUED
    if after.keyword is ended and before.keyword is not ended:
        return Action.LIFTED
    if after.sightings and not before.sightings:
        return Action.RAISED
    was, now = (_KEYWORD_RANKS.get(s.keyword) if s.keyword else None for s in (before, after))
    if was and now and was != now:
        if now > was:
            return Action.RAISED
        # A new investigation does not say that the danger has lessened.
        if after.keyword is not NankaiKeyword.INVESTIGATING:
            return Action.LOWERED
    return Action.UPDATED


def _grade(state: BulletinState | None) -> str | None:
    if state and state.kind is BulletinKind.TORNADO:
        return "sighted" if state.sightings else "advisory"
    return state.keyword.value if state and state.keyword else None


VIEW = BulletinsView()
