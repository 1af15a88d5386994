"""The `tsunami` view: what is in force on each coast."""

from collections.abc import Iterator, Mapping
from datetime import UTC, datetime

from jma_projector.folding.ordering import Stamped
from jma_projector.view import View, direction
from jma_projector.views.tsunami.series import (
    UNIDENTIFIED,
    CoastForecast,
    TsunamiEvent,
    TsunamiSeries,
    join,
    series_of,
)
from jmacore.event import Event
from jmacore.model import Model
from jmacore.state import Action, Difference
from jmacore.tsunami.coasts import COASTS
from jmacore.tsunami.forecast import TsunamiClass
from jmacore.tsunami.state import CoastState
from jmacore.tsunami.waves import TsunamiHeight

# One partition, since any telegram may join two series or lift a coast by leaving it out.
_JAPAN = "japan"
_NEVER = datetime.max.replace(tzinfo=UTC)


class TsunamiLedger(Model):
    series: list[TsunamiSeries]


class TsunamiView(View[TsunamiLedger, CoastState]):
    state_type = CoastState
    ledger_type = TsunamiLedger
    is_one_partition = True

    def split(self, event: Event) -> Mapping[str, TsunamiLedger]:
        if not isinstance(event, TsunamiEvent):
            return {}
        return {_JAPAN: TsunamiLedger(join([series_of(event)]))}

    def merge(self, left: TsunamiLedger, right: TsunamiLedger) -> TsunamiLedger:
        return TsunamiLedger(join([*left.series, *right.series]))

    def entries(self, partition: str, ledger: TsunamiLedger) -> Mapping[str, CoastState]:
        # Where tsunamis overlap, the gravest comes last and so wins its coast.
        ranked = sorted(_in_force(ledger), key=lambda found: _gravity(found[2]))
        return {key: _state(series, key, forecast) for series, key, forecast in ranked}

    def differences(
        self, key: str, before: CoastState | None, after: CoastState | None, ledger: TsunamiLedger
    ) -> list[Difference]:
        if before is None:
            return [_class_difference(Action.ISSUED, before, after)]
        if after is None or after.class_.rank < before.class_.rank:
            if _was_canceled(before, ledger):
                return [_class_difference(Action.CANCELED, before, after)]
            if after is None:
                return [_class_difference(Action.LIFTED, before, after)]
        differences = []
        if before.class_ is not after.class_:
            action = direction(_rank(before), _rank(after))
            differences.append(_class_difference(action, before, after))
        for what in ("max_height", "observed_max_height"):
            old, new = getattr(before, what), getattr(after, what)
            if old != new:
                texts = (old and old.text, new and new.text)
                differences.append(Difference(Action.UPDATED, what, None, *texts))
        differences += [
            Difference(Action.UPDATED, what)
            for what in ("first_wave", "stations", "observations", "estimate")
            if getattr(before, what) != getattr(after, what)
        ]
        return differences

    def expiries(self, before: CoastState, after: CoastState | None) -> list[Difference]:
        return [_class_difference(Action.EXPIRED, before, after)]


def _in_force(ledger: TsunamiLedger) -> Iterator[tuple[TsunamiSeries, str, Stamped[CoastForecast]]]:
    wholes = [series.warnings.whole for series in ledger.series]
    last_list = max((whole.stamp for whole in wholes if whole and not whole.value), default=None)
    for series in ledger.series:
        for key, forecast in series.forecasts().items():
            # Nothing could name a telegram with no event id, so any later list replaces it.
            replaced = not series.event_ids and last_list and last_list > forecast.stamp
            if forecast.value.class_ is not TsunamiClass.NONE and not replaced:
                yield series, key, forecast


def _gravity(forecast: Stamped[CoastForecast]) -> tuple[object, ...]:
    return forecast.value.class_.rank, forecast.value.expires_at or _NEVER, forecast.stamp


def _state(series: TsunamiSeries, key: str, stamped: Stamped[CoastForecast]) -> CoastState:
    forecast, coast = stamped.value, COASTS.get(key)
    detail = series.information.items.get(key)
    first_wave = forecast.first_wave
    if detail and detail.stamp.sent_at >= stamped.stamp.sent_at:
        first_wave = detail.value.first_wave or first_wave
    gauges = series.observations.get(key) or []
    return CoastState(
        code=None if key == UNIDENTIFIED else key,
        name=coast.name if coast else forecast.name,
        prefectures=list(coast.prefectures) if coast else [],
        class_=forecast.class_,
        class_name=forecast.class_name,
        emergency=forecast.class_ is TsunamiClass.MAJOR_WARNING,
        max_height=forecast.max_height,
        first_wave=first_wave,
        stations=detail.value.stations if detail else [],
        observed_max_height=max((g.max_height for g in gauges), key=_height_order, default=None),
        observations=gauges,
        estimate=series.estimates.get(key),
        event_ids=series.event_ids,
        expires_at=forecast.expires_at,
    )


def _height_order(height: TsunamiHeight) -> tuple[object, ...]:
    words = (height.withheld, height.data_missing, height.text is not None)
    return height.meters is not None, height.meters or 0, height.bound is not None, *words


def _was_canceled(state: CoastState, ledger: TsunamiLedger) -> bool:
    ids = set(state.event_ids)
    return any(s.classes.is_canceled for s in ledger.series if ids.intersection(s.event_ids))


def _rank(state: CoastState) -> int | None:
    return None if state.class_ is TsunamiClass.UNKNOWN else state.class_.rank


def _class_difference(
    action: Action, before: CoastState | None, after: CoastState | None
) -> Difference:
    shown = after or before
    return Difference(
        action,
        name=shown.class_name if shown else None,
        before=before.class_.value if before else None,
        after=after.class_.value if after else None,
    )


VIEW = TsunamiView()
