"""The tsunami view's ledger: what each tsunami's telegrams have said, coast by coast."""

from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from typing import TypeVar

import msgspec
from msgspec.structs import replace

from jma_projector.folding.doubt import is_in_doubt, is_void
from jma_projector.folding.ordering import Stamp, Stamped, merge_by_key, newest
from jma_projector.folding.seismic import is_token
from jma_projector.folding.statements import Listing
from jma_projector.view import HORIZON
from jmacore.envelope_checks import QUAKE_ID
from jmacore.model import Model
from jmacore.problems import ProblemCode
from jmacore.telegram import InfoType
from jmacore.tsunami.coasts import COASTS, COASTS_BY_NAME
from jmacore.tsunami.forecast import TsunamiClass, TsunamiCoast, TsunamiStationForecast
from jmacore.tsunami.information import TsunamiInformation
from jmacore.tsunami.observations import TsunamiEstimate, TsunamiGauge
from jmacore.tsunami.offshore import TsunamiOffshore
from jmacore.tsunami.warning import TsunamiWarning
from jmacore.tsunami.waves import IMPORTANT, TsunamiFirstWave, TsunamiHeight

T = TypeVar("T")
Measured = TypeVar("Measured", TsunamiGauge, TsunamiEstimate)
TsunamiEvent = TsunamiWarning | TsunamiInformation | TsunamiOffshore

UNIDENTIFIED = "unidentified"
"""The key of a coast whose code and name are both unreadable."""
# For forecasts that come without their expiry, which JMA sets about a day ahead.
_FORECAST_LIFE = timedelta(days=2)
_LIST_PATHS = ("Body/Tsunami", "Body/Tsunami/Forecast")


class CoastForecast(Model, kw_only=True):
    name: str | None
    class_: TsunamiClass
    class_name: str | None
    max_height: TsunamiHeight
    first_wave: TsunamiFirstWave | None
    stations: list[TsunamiStationForecast]
    expires_at: datetime | None


Raises = dict[str, Stamped[CoastForecast]]
"""What may raise a coast and never lowers one. By coast and class, so that the gravest is kept."""


def _nothing() -> Listing[T]:
    return Listing({})


class TsunamiSeries(Model, kw_only=True):
    """The telegrams whose lists of event ids overlap."""

    event_ids: list[str]
    latest: datetime
    warnings: Listing[CoastForecast] = msgspec.field(default_factory=_nothing)
    information: Listing[CoastForecast] = msgspec.field(default_factory=_nothing)
    observations: Listing[list[TsunamiGauge]] = msgspec.field(default_factory=_nothing)
    estimates: Listing[TsunamiEstimate] = msgspec.field(default_factory=_nothing)
    copied: Raises = msgspec.field(default_factory=dict)
    """The classes that information has given since the last whole warning."""
    doubted: Raises = msgspec.field(default_factory=dict)
    """The same, from warnings that are in doubt."""

    def forecasts(self) -> dict[str, Stamped[CoastForecast]]:
        """By coast: the listed class, or a graver one that a newer telegram has given."""
        classes = self.classes
        found = dict(classes.items)
        copied = {} if self.warnings.is_canceled else self.copied
        for name, item in sorted((*copied.items(), *self.doubted.items()), key=_age):
            key = name.partition(" ")[0]
            listed, known = classes.items.get(key) or classes.whole, found.get(key)
            # A warning is never replaced by information, which only stands in for one.
            is_warning = self.doubted.get(name) is item and classes is self.information
            is_newer = is_warning or listed is None or item.stamp > listed.stamp
            if is_newer and (known is None or _exceeds(item.value, known.value)):
                found[key] = item
        return found

    @property
    def classes(self) -> Listing[CoastForecast]:
        """Information only copies the classes, so it counts until a warning is heard."""
        return self.warnings if self.warnings.is_heard else self.information


def series_of(event: TsunamiEvent) -> TsunamiSeries:
    telegram = event.telegram
    ids = sorted(set(filter(QUAKE_ID.fullmatch, event.event_ids)))
    series = TsunamiSeries(event_ids=ids, latest=telegram.sent_at)
    if is_void(event):
        return series
    if isinstance(event, TsunamiWarning):
        warnings = _forecasts(event, bool(ids))
        if is_in_doubt(event):
            return replace(series, doubted=_raises(warnings))
        return replace(series, warnings=warnings)
    if isinstance(event, TsunamiOffshore):
        estimates = {_identify(each.code, each.name): _plain(each) for each in event.estimates}
        is_whole = bool(event.stations) and not event.problems
        return replace(series, estimates=Listing.of(telegram, estimates, is_whole=is_whole))
    observed = {
        _identify(coast.code, coast.name): [_plain(gauge) for gauge in coast.stations]
        for coast in event.observations
    }
    information = _forecasts(event, bool(ids))
    is_whole = bool(observed) and not event.problems
    return replace(
        series,
        information=_nothing() if is_in_doubt(event) else information,
        copied=_raises(information),
        observations=Listing.of(telegram, observed, is_whole=is_whole),
    )


def join(all_series: Iterable[TsunamiSeries]) -> list[TsunamiSeries]:
    """One series for each set of overlapping ids, and one for the telegrams that have none."""
    joined: list[TsunamiSeries] = []
    for series in all_series:
        ids, apart = set(series.event_ids), []
        for other in joined:
            if ids.intersection(other.event_ids) or not (ids or other.event_ids):
                series = _merge(other, series)
            else:
                apart.append(other)
        joined = [*apart, series]
    horizon = max(series.latest for series in joined) - HORIZON
    return sorted((_trim(series, horizon) for series in joined), key=lambda each: each.event_ids)


def _merge(left: TsunamiSeries, right: TsunamiSeries) -> TsunamiSeries:
    warnings = left.warnings.merge(right.warnings)
    copied = merge_by_key(left.copied, right.copied, newest)
    doubted = merge_by_key(left.doubted, right.doubted, newest)
    if whole := warnings.whole:
        # Information of the same second copies that warning, or the one before it.
        copied = {k: item for k, item in copied.items() if item.stamp.sent_at > whole.stamp.sent_at}
        doubted = {k: item for k, item in doubted.items() if item.stamp > whole.stamp}
    return TsunamiSeries(
        event_ids=sorted({*left.event_ids, *right.event_ids}),
        latest=max(left.latest, right.latest),
        warnings=warnings,
        information=left.information.merge(right.information),
        observations=left.observations.merge(right.observations),
        estimates=left.estimates.merge(right.estimates),
        copied=copied,
        doubted=doubted,
    )


def _trim(series: TsunamiSeries, horizon: datetime) -> TsunamiSeries:
    """Forget old detail. The stamps that outrank a late telegram stay for ever."""

    def is_recent(item: Stamped[T]) -> bool:
        return item.stamp.sent_at >= horizon

    def less_expired(listing: Listing[CoastForecast]) -> Listing[CoastForecast]:
        # An item of a damaged list is all that outranks an older one for its coast.
        whole = listing.whole and listing.whole.stamp
        return _keep(
            listing,
            lambda item: item.stamp != whole or (item.value.expires_at or horizon) >= horizon,
        )

    information = less_expired(series.information)
    return replace(
        series,
        warnings=less_expired(series.warnings),
        information=_keep(information, is_recent) if series.warnings.is_heard else information,
        observations=_keep(series.observations, is_recent),
        estimates=_keep(series.estimates, is_recent),
        copied={
            key: item
            for key, item in series.copied.items()
            if is_recent(item) or item.value.class_ is not TsunamiClass.FORECAST
        },
    )


def _keep(listing: Listing[T], wanted: Callable[[Stamped[T]], bool]) -> Listing[T]:
    return Listing({k: item for k, item in listing.items.items() if wanted(item)}, listing.whole)


def _age(entry: tuple[str, Stamped[CoastForecast]]) -> tuple[Stamp, str]:
    return entry[1].stamp, entry[0]


def _exceeds(one: CoastForecast, other: CoastForecast) -> bool:
    if one.class_ is not other.class_:
        return one.class_.rank > other.class_.rank
    meters, known = one.max_height.meters, other.max_height.meters
    return meters is not None and known is not None and meters > known


def _raises(listing: Listing[CoastForecast]) -> Raises:
    return {
        f"{key} {item.value.class_}": Stamped(item.stamp, replace(item.value, stations=[]))
        for key, item in listing.items.items()
        if item.value.class_ is not TsunamiClass.NONE
    }


def _expiry(event: TsunamiWarning | TsunamiInformation) -> datetime | None:
    """When the forecasts end. Beside anything graver they last until the next telegram."""
    telegram = event.telegram
    if isinstance(event, TsunamiWarning) and telegram.valid_until:
        return telegram.valid_until
    only_forecasts = all(coast.class_.rank <= TsunamiClass.FORECAST.rank for coast in event.coasts)
    return telegram.sent_at + _FORECAST_LIFE if only_forecasts else None


def _forecasts(event: TsunamiWarning | TsunamiInformation, has_id: bool) -> Listing[CoastForecast]:
    is_whole, expiry = has_id and _is_whole(event), _expiry(event)
    forecasts: dict[str, CoastForecast] = {}
    for coast in sorted(event.coasts, key=lambda coast: coast.class_.rank):
        key, forecast = _identify(coast.code, coast.name), _forecast(coast, expiry)
        if coast.code and coast.code in COASTS and coast.code != key:
            # The code is one coast's and the name another's: either may be meant.
            doubt = replace(forecast, class_=TsunamiClass.UNKNOWN, expires_at=None)
            forecasts.setdefault(coast.code, doubt)
            forecasts.setdefault(key, doubt)
        elif coast.class_ is not TsunamiClass.NONE or not is_whole:
            forecasts[key] = forecast
    return Listing.of(event.telegram, forecasts, is_whole=is_whole)


def _is_whole(event: TsunamiWarning | TsunamiInformation) -> bool:
    """Whether a coast that the telegram does not list is sure to have nothing in force."""
    return (
        event.telegram.info_type in (InfoType.ISSUE, InfoType.CORRECTION)
        and 0 < len(event.coasts) == len({coast.code for coast in event.coasts})
        and all(
            coast.class_ is not TsunamiClass.UNKNOWN
            and coast.code == _identify(coast.code, coast.name)
            for coast in event.coasts
        )
        and not any(
            problem.code is ProblemCode.TOO_MANY or problem.path.rpartition("/")[0] in _LIST_PATHS
            for problem in event.problems
        )
    )


def _identify(code: str | None, name: str | None) -> str:
    """By name first: a garbled name matches no coast, but a garbled code can look like a code."""
    if coast := COASTS_BY_NAME.get(name or ""):
        return coast.code
    return code if code and is_token(code) and code.isdigit() else UNIDENTIFIED


def _forecast(coast: TsunamiCoast, expiry: datetime | None) -> CoastForecast:
    return CoastForecast(
        name=coast.name,
        class_=coast.class_,
        class_name=coast.kind.name and coast.kind.name.removesuffix("：発表"),
        max_height=_plain_height(coast.max_height),
        first_wave=_plain_wave(coast.first_wave),
        stations=[replace(s, first_wave=_plain_wave(s.first_wave)) for s in coast.stations],
        expires_at=expiry if coast.class_ is TsunamiClass.FORECAST else None,
    )


# JMA marks what is new in each telegram. Left in, the marks would make a repeat look like a change.
def _plain(measured: Measured) -> Measured:
    return replace(
        measured,
        first_wave=_plain_wave(measured.first_wave),
        max_height=_plain_height(measured.max_height),
    )


def _plain_wave(wave: TsunamiFirstWave | None) -> TsunamiFirstWave | None:
    return wave and replace(wave, revision=None)


def _plain_height(height: TsunamiHeight) -> TsunamiHeight:
    conditions = [word for word in height.conditions if word != IMPORTANT]
    return replace(height, revision=None, important=False, conditions=conditions)
