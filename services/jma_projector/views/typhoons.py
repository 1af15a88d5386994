"""The `typhoons` view: each tropical cyclone's newest analysis and newest forecast."""

import re
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Generic, TypeVar

from msgspec import field

from jma_projector.folding.doubt import is_void
from jma_projector.folding.ordering import Stamp, Stamped, merge_by_key, newest
from jma_projector.view import HORIZON, View, direction
from jmacore.event import Event
from jmacore.model import Model
from jmacore.state import Action, Difference
from jmacore.telegram import InfoType
from jmacore.typhoon.fix import TyphoonFix
from jmacore.typhoon.naming import Typhoon
from jmacore.typhoon.state import DistrictStormChance, StormOutlook, TyphoonState
from jmacore.typhoon.strength import TyphoonClass, TyphoonIntensity
from jmacore.typhoon.track import TyphoonTrack
from jmacore.typhoon.wind_probability import TyphoonWindProbability

T = TypeVar("T")

LIFETIME = timedelta(hours=24)
"""After the last analysis. JMA analyzes a live cyclone every few hours."""

_TC_NUMBER = re.compile(r"[A-Za-z0-9_-]{1,32}")
_STRENGTHS = [
    TyphoonClass.TROPICAL_DEPRESSION,
    TyphoonClass.TROPICAL_STORM,
    TyphoonClass.SEVERE_TROPICAL_STORM,
    TyphoonClass.TYPHOON,
    TyphoonIntensity.STRONG,
    TyphoonIntensity.VERY_STRONG,
    TyphoonIntensity.VIOLENT,
]


class Part(Model, Generic[T], array_like=True):
    """Something that a telegram says, and the time of the analysis that it rests on."""

    based_on: datetime
    value: T


class Present(Model):
    analysis: TyphoonFix | None
    estimate: TyphoonFix | None


Series = dict[str, Stamped[Part[T]]]
"""The newest part from each format. The formats ran side by side, as series of their own."""


class Ledger(Model, omit_defaults=True):
    names: Series[Typhoon] = field(default_factory=dict)
    present: Series[Present] = field(default_factory=dict)
    forecasts: Series[list[TyphoonFix]] = field(default_factory=dict)
    outlooks: Series[StormOutlook] = field(default_factory=dict)
    cancels: dict[str, Stamp] = field(default_factory=dict)


class Typhoons(View[Ledger, TyphoonState]):
    state_type = TyphoonState
    ledger_type = Ledger
    horizon = HORIZON

    def split(self, event: Event) -> Mapping[str, Ledger]:
        if not isinstance(event, TyphoonTrack | TyphoonWindProbability) or is_void(event):
            return {}
        telegram = event.telegram
        key = event.key if _TC_NUMBER.fullmatch(event.key or "") else None
        stamp, series = Stamp.of(telegram), telegram.title
        if telegram.info_type is InfoType.CANCEL:
            return {key: Ledger(cancels={series: stamp})} if key else {}
        based_on = min(telegram.target_at or telegram.reported_at, telegram.reported_at)

        def part(value: T | None) -> Series[T]:
            return {series: Stamped(stamp, Part(based_on, value))} if value else {}

        if isinstance(event, TyphoonWindProbability):
            ledger = Ledger(outlooks=part(_outlook(event)))
        else:
            analysis = event.analysis
            # One that says neither where nor how strong must not replace one that does.
            telling = analysis and (analysis.center or analysis.class_)
            present = Present(analysis, event.estimate) if telling else None
            ledger = Ledger(part(event.typhoon), part(present), part(event.forecasts))
        return {key or "unknown": ledger}

    def merge(self, left: Ledger, right: Ledger) -> Ledger:
        return Ledger(
            merge_by_key(left.names, right.names, newest),
            merge_by_key(left.present, right.present, newest),
            merge_by_key(left.forecasts, right.forecasts, newest),
            merge_by_key(left.outlooks, right.outlooks, newest),
            merge_by_key(left.cancels, right.cancels, max),
        )

    def entries(self, partition: str, ledger: Ledger) -> Mapping[str, TyphoonState]:
        names = _latest(ledger.names, ledger)
        present = _latest(ledger.present, ledger)
        forecast = _latest(ledger.forecasts, ledger)
        times = [part.based_on for part in (names, present, forecast) if part]
        if not times:
            return {}
        now = max(times)
        typhoon = names.value if names else Typhoon(None, None, None, None, None, False)
        # An end does not outlast a later telegram whose names were unreadable.
        current = names is not None and names.based_on == now
        ended = current and typhoon.ended
        forecasts = list(_ahead(forecast.value, now)) if forecast and not ended else []
        outlook = None if ended else _latest(ledger.outlooks, ledger)
        state = TyphoonState(
            expires_at=now + LIFETIME,
            tc_number=partition,
            name=typhoon.name,
            name_kana=typhoon.name_kana,
            number=typhoon.number,
            milestone=typhoon.milestone if current else None,
            ended=ended,
            analysis=present.value.analysis if present else None,
            estimate=present.value.estimate if present else None,
            forecasts=forecasts,
            forecast_from=forecast.based_on if forecast and forecasts else None,
            storm_outlook=outlook.value if outlook and outlook.based_on + LIFETIME > now else None,
        )
        return {partition: state}

    def differences(
        self, key: str, before: TyphoonState | None, after: TyphoonState | None, ledger: Ledger
    ) -> list[Difference]:
        if after is None:
            action = Action.EXPIRED if self.entries(key, ledger) else Action.CANCELED
            return [Difference(action, name=before.name if before else None)]
        old, new = _strength(before), _strength(after)
        if after.ended:
            action = Action.LIFTED if before and not before.ended else Action.UPDATED
        elif before is None or before.ended:
            action = Action.ISSUED
        elif old in _STRENGTHS and new in _STRENGTHS:
            action = direction(_STRENGTHS.index(old), _STRENGTHS.index(new))
        else:
            action = Action.UPDATED
        return [Difference(action, None, after.name, old and old.value, new and new.value)]


def _latest(series: Series[T], ledger: Ledger) -> Part[T] | None:
    """Across formats the analysis time decides, since the five-day one was sent later."""
    standing = [
        part
        for name, part in series.items()
        if name not in ledger.cancels or part.stamp > ledger.cancels[name]
    ]
    best = max(standing, key=lambda part: (part.value.based_on, part.stamp), default=None)
    return best.value if best else None


def _ahead(forecasts: list[TyphoonFix], now: datetime) -> Iterable[TyphoonFix]:
    return (fix for fix in forecasts if fix.at is None or fix.at > now)


def _strength(state: TyphoonState | None) -> TyphoonClass | TyphoonIntensity | None:
    fix = state.analysis if state else None
    return (fix.intensity or fix.class_) if fix else None


def _outlook(event: TyphoonWindProbability) -> StormOutlook | None:
    by_area = [
        (each.area, {t.period.end: t.value for t in each.cumulative if t.period and t.period.end})
        for each in event.areas
    ]
    until = sorted({end for _, percents in by_area for end in percents})
    chances = (
        DistrictStormChance(area, [percents.get(end) for end in until])
        for area, percents in by_area
    )
    areas = [chance for chance in chances if any(percent != 0 for percent in chance.percents)]
    return StormOutlook(event.analyzed_at, until, areas) if until else None


VIEW = Typhoons()
