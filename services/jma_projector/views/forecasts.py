"""The latest forecasts for each forecast area."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from typing import Generic, TypedDict, TypeVar

from jma_projector.folding.doubt import is_void
from jma_projector.folding.ordering import Stamp, Stamped, merge_by_key, newest, newest_if_any
from jma_projector.view import HORIZON, View
from jmacore.elements.areas import Area
from jmacore.event import Event
from jmacore.forecast.areas import AREA_NAMES, area_in_heading, forecast_areas_of
from jmacore.forecast.daily import DailyForecast
from jmacore.forecast.heat import HeatAlert
from jmacore.forecast.overview import ForecastOverview
from jmacore.forecast.state import (
    ForecastState,
    IssuedDaily,
    IssuedForecast,
    IssuedHeatAlert,
    IssuedOverview,
    IssuedTwoWeek,
    IssuedWeekly,
)
from jmacore.forecast.two_week import TwoWeekForecast
from jmacore.forecast.weekly import WeeklyForecast
from jmacore.geography import prefecture_of
from jmacore.jst import JST
from jmacore.model import Model
from jmacore.state import Action, Difference
from jmacore.telegram import InfoType, Telegram

T = TypeVar("T", bound=IssuedForecast)

_PRODUCTS = ("overview", "daily", "weekly", "two_week")
_LONGEST_LIFE = timedelta(days=30)
# JMA sends two a day, and an alert lasts under two days.
_HEAT_TELEGRAMS_KEPT = 16
_FIRST_DAILY_FORMAT = "VPFD50"


class Edition(Model, Generic[T]):
    """A telegram's product, or its cancel."""

    reported_at: datetime
    issue: T | None
    event_id: str | None = None


class ForecastLedger(Model, kw_only=True):
    overview: Stamped[Edition[IssuedOverview]] | None = None
    daily: dict[str, Stamped[Edition[IssuedDaily]]] = {}  # noqa: RUF012 (msgspec copies it)
    """By code, since the two formats are separate series."""
    weekly: Stamped[Edition[IssuedWeekly]] | None = None
    two_week: Stamped[Edition[IssuedTwoWeek]] | None = None
    heat: tuple[Stamped[Edition[IssuedHeatAlert]], ...] = ()
    """The newest telegrams, oldest first."""


class ForecastsView(View[ForecastLedger, ForecastState]):
    state_type = ForecastState
    ledger_type = ForecastLedger
    horizon = HORIZON

    def split(self, event: Event) -> Mapping[str, ForecastLedger]:
        if is_void(event):
            return {}
        match event:
            case ForecastOverview():
                return _split_overview(event)
            case DailyForecast():
                return _split_daily(event)
            case WeeklyForecast():
                return _split_weekly(event)
            case TwoWeekForecast():
                return _split_two_week(event)
            case HeatAlert():
                return _split_heat(event)
        return {}

    def merge(self, left: ForecastLedger, right: ForecastLedger) -> ForecastLedger:
        heat = {each.stamp: each for each in (*right.heat, *left.heat)}
        return ForecastLedger(
            overview=newest_if_any(left.overview, right.overview),
            daily=merge_by_key(left.daily, right.daily, newest),
            weekly=newest_if_any(left.weekly, right.weekly),
            two_week=newest_if_any(left.two_week, right.two_week),
            heat=tuple(heat[stamp] for stamp in sorted(heat)[-_HEAT_TELEGRAMS_KEPT:]),
        )

    def entries(self, partition: str, ledger: ForecastLedger) -> Mapping[str, ForecastState]:
        state = ForecastState(
            area=Area(partition, AREA_NAMES.get(partition)),
            overview=_issue(ledger.overview),
            daily=_issue(max(ledger.daily.values(), key=_daily_rank, default=None)),
            weekly=_issue(ledger.weekly),
            two_week=_issue(ledger.two_week),
            heat_alerts=_heat_alerts(ledger),
        )
        return {partition: state} if state.next_expiry() else {}

    def differences(
        self,
        key: str,
        before: ForecastState | None,
        after: ForecastState | None,
        ledger: ForecastLedger,
    ) -> list[Difference]:
        standing = _issues(self.entries(key, ledger).get(key))
        old, new = _issues(before), _issues(after)
        found = []
        for part in old | new:
            if part not in new:
                # What the ledger still has was not withdrawn: it is past its time.
                action = Action.EXPIRED if part in standing else Action.CANCELED
            elif part not in old:
                action = Action.ISSUED
            elif old[part] != new[part]:
                action = Action.UPDATED
            else:
                continue
            found.append(Difference(action, part[0]))
        return found

    def expiries(self, before: ForecastState, after: ForecastState | None) -> list[Difference]:
        left = _issues(after)
        return [Difference(Action.EXPIRED, part[0]) for part in _issues(before) if part not in left]


class _Homes:
    """Which forecast areas a telegram speaks for, and to which each of its places belongs."""

    def __init__(self, telegram: Telegram, codes: Iterable[str | None]) -> None:
        titled = area_in_heading(telegram.heading)
        named = forecast_areas_of(titled.code if titled else None)
        listed = {area for code in codes for area in forecast_areas_of(code)}
        # A mistyped code must not replace another prefecture's forecast with a fragment.
        home = prefecture_of(named[0]) if named else None
        self.areas = {a for a in listed if home in (None, prefecture_of(a))} or set(named)

    def holds(self, area: str, code: str | None) -> bool:
        """A place that cannot be placed is kept with every area of the telegram."""
        homes = self.areas.intersection(forecast_areas_of(code))
        return area in homes or not homes


class _Issuance(TypedDict):
    reported_at: datetime
    office: str | None
    expires_at: datetime


def _split_overview(event: ForecastOverview) -> dict[str, ForecastLedger]:
    if _says_nothing(event, event.text or event.headline):
        return {}
    issuance = _issuance(event.telegram, None, days=1)
    issue = IssuedOverview(**issuance, headline=event.headline, text=event.text)
    ledger = ForecastLedger(overview=_edition(event, issue))
    return dict.fromkeys(_Homes(event.telegram, [event.key]).areas, ledger)


def _split_daily(event: DailyForecast) -> dict[str, ForecastLedger]:
    if _says_nothing(event, event.areas or event.stations):
        return {}
    telegram = event.telegram
    homes = _Homes(telegram, (area.code for area in event.areas))
    ledgers = {}
    for home in homes.areas:
        issue = IssuedDaily(
            **_issuance(telegram, telegram.target_until, days=3),
            areas=[area for area in event.areas if homes.holds(home, area.code)],
            stations=[each for each in event.stations if homes.holds(home, each.subdivision)],
            local_texts=[each for each in event.local_texts if homes.holds(home, each.value.code)],
        )
        ledgers[home] = ForecastLedger(daily={telegram.code: _edition(event, issue)})
    return ledgers


def _split_weekly(event: WeeklyForecast) -> dict[str, ForecastLedger]:
    if _says_nothing(event, event.areas or event.stations):
        return {}
    telegram = event.telegram
    homes = _Homes(telegram, (area.code for area in event.areas))
    ledgers = {}
    for home in homes.areas:
        own = [each for each in event.stations if homes.holds(home, each.subdivision)]
        issue = IssuedWeekly(
            **_issuance(telegram, telegram.target_until, days=8),
            areas=[area for area in event.areas if homes.holds(home, area.code)],
            # 014000 is two forecast areas with one station.
            stations=own or event.stations,
        )
        ledgers[home] = ForecastLedger(weekly=_edition(event, issue))
    return ledgers


def _split_two_week(event: TwoWeekForecast) -> dict[str, ForecastLedger]:
    telegram = event.telegram
    issuance = _issuance(telegram, telegram.target_until, days=13)
    issues: dict[str, IssuedTwoWeek] = {}
    for station in event.stations:
        for home in forecast_areas_of(station.subdivision):
            issues.setdefault(home, IssuedTwoWeek(**issuance, stations=[])).stations.append(station)
    return {home: ForecastLedger(two_week=_edition(event, issue)) for home, issue in issues.items()}


def _split_heat(event: HeatAlert) -> dict[str, ForecastLedger]:
    telegram = event.telegram
    if telegram.info_type is InfoType.DELAY and not event.text:
        return {}
    last_day = event.day or telegram.reported_at.astimezone(JST).date() + timedelta(days=1)
    end = datetime.combine(last_day + timedelta(days=1), time(), JST)
    issue = IssuedHeatAlert(
        **_issuance(telegram, end, days=2),
        day=event.day,
        title=telegram.heading,
        text=event.text,
        wbgt=event.wbgt,
        highs=event.highs,
    )
    ledger = ForecastLedger(heat=(_edition(event, issue),))
    return dict.fromkeys(forecast_areas_of(event.key), ledger)


def _says_nothing(event: Event, content: object) -> bool:
    """A notice of delay, or a body that could not be read, leaves the last forecast standing."""
    return not content and event.telegram.info_type is not InfoType.CANCEL


def _issuance(telegram: Telegram, end: datetime | None, *, days: int) -> _Issuance:
    """`days` is the life of a telegram that gives no believable end."""
    start = telegram.reported_at
    if end is None or not start < end <= start + _LONGEST_LIFE:
        end = start + timedelta(days=days)
    return _Issuance(reported_at=start, office=telegram.publishing_office, expires_at=end)


def _edition(event: Event, issue: T) -> Stamped[Edition[T]]:
    telegram = event.telegram
    kept = None if telegram.info_type is InfoType.CANCEL else issue
    return Stamped(Stamp.of(telegram), Edition(telegram.reported_at, kept, telegram.event_id))


def _issue(edition: Stamped[Edition[T]] | None) -> T | None:
    return edition.value.issue if edition else None


def _daily_rank(edition: Stamped[Edition[IssuedDaily]]) -> tuple[datetime, bool, Stamp]:
    # Of twins, VPFD51 has the longer three-hourly series.
    return edition.value.reported_at, edition.stamp.code != _FIRST_DAILY_FORMAT, edition.stamp


def _heat_alerts(ledger: ForecastLedger) -> list[IssuedHeatAlert]:
    standing: list[Edition[IssuedHeatAlert]] = []
    for edition in (stamped.value for stamped in ledger.heat):
        if edition.issue is None:
            standing = [each for each in standing if each.event_id != edition.event_id]
        else:
            # A correction keeps the time of issue, and may be correcting the day.
            same = (edition.event_id, edition.reported_at)
            standing = [each for each in standing if (each.event_id, each.reported_at) != same]
            standing.append(edition)
    by_day = {each.issue.day: each.issue for each in standing if each.issue}
    return sorted(by_day.values(), key=lambda alert: alert.expires_at)


def _issues(state: ForecastState | None) -> dict[tuple[str, date | None], IssuedForecast]:
    if state is None:
        return {}
    issues: dict[tuple[str, date | None], IssuedForecast] = {
        (name, None): issue for name in _PRODUCTS if (issue := getattr(state, name))
    }
    return issues | {("heat_alert", alert.day): alert for alert in state.heat_alerts}


VIEW = ForecastsView()
