"""The `eew` view: the early warning for each quake of the last few minutes."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from msgspec.structs import replace

from jma_projector.folding.ordering import Stamp, Stamped, merge_by_key, newest
from jma_projector.folding.seismic import has_damaged_shaking, quake_key
from jma_projector.folding.statements import Statement
from jma_projector.view import HORIZON, View, direction
from jmacore.eew.report import EewReport
from jmacore.eew.shaking import EewClass, EewRegion, IntensityRange
from jmacore.eew.state import EewState, ExpectedShaking
from jmacore.eew.warning import EewWarning
from jmacore.elements.areas import Area
from jmacore.event import Event
from jmacore.jst import JST
from jmacore.model import Model
from jmacore.quake.scales import Intensity, LongPeriodClass
from jmacore.state import Action, Difference

SHOWN_FOR = timedelta(minutes=5)
"""JMA gives no expiry. Strong shaking has crossed Japan well within this time."""

_FORECASTS, _WARNINGS = "forecasts", "warnings"
_FULLEST_FORMAT = "VXSE45"
_CLASSES = (EewClass.FORECAST, EewClass.UNKNOWN, EewClass.WARNING)


class EewSeries(Model):
    formats: dict[str, Statement[EewState]]
    """By code. The formats are twins, so a cancel of one is a cancel of all."""
    warned: dict[str, Stamped[Area]]


class EewLedger(Model):
    series: dict[str, EewSeries]
    """Forecasts and warnings, which are counted and canceled apart."""


class EewView(View[EewLedger, EewState]):
    state_type = EewState
    ledger_type = EewLedger
    horizon = HORIZON

    def split(self, event: Event) -> Mapping[str, EewLedger]:
        if not isinstance(event, EewReport) or not (key := quake_key(event)):
            return {}
        stamp = Stamp.of(event.telegram)
        state, is_damaged = _reported(key, event, stamp), has_damaged_shaking(event)
        series = EewSeries(
            {event.telegram.code: Statement.of(event.telegram, state, is_damaged=is_damaged)},
            {area.code or area.name or "": Stamped(stamp, area) for area in event.warned_regions},
        )
        return {
            key: EewLedger({_WARNINGS if isinstance(event, EewWarning) else _FORECASTS: series})
        }

    def merge(self, left: EewLedger, right: EewLedger) -> EewLedger:
        return EewLedger(merge_by_key(left.series, right.series, _merge_series))

    def entries(self, partition: str, ledger: EewLedger) -> Mapping[str, EewState]:
        latest = {name: _latest(series) for name, series in ledger.series.items()}
        standing = {name: each.standing for name, each in latest.items() if each.standing}
        if standing:
            warned = {
                key: area.value
                for name in sorted(standing)
                for key, area in ledger.series[name].warned.items()
                if latest[name].outlives_cancel(area.stamp)
            }
            return {partition: _combine(standing, warned)}
        canceled_at = max(each.cancel for each in latest.values() if each.cancel).sent_at
        if said := {name: each.said for name, each in latest.items() if each.said}:
            warned = {
                k: a.value for name in sorted(said) for k, a in ledger.series[name].warned.items()
            }
            state = _combine(said, warned)
        else:
            state = _blank(partition, canceled_at.astimezone(JST))
        return {partition: replace(state, canceled=True, expires_at=canceled_at + SHOWN_FOR)}

    def differences(
        self, key: str, before: EewState | None, after: EewState | None, ledger: EewLedger
    ) -> list[Difference]:
        if after is None:
            return [Difference(Action.EXPIRED)]
        if after.canceled:
            was = before.class_ if before else None
            return [] if before and before.canceled else [Difference(Action.CANCELED, before=was)]
        if before is None or before.canceled:
            return [Difference(Action.ISSUED, after=after.class_)]
        differences = []
        if before.class_ is not after.class_:
            action = _class_action(before.class_, after.class_)
            differences.append(Difference(action, before=before.class_, after=after.class_))
        old, new = _highest(before.max_intensity), _highest(after.max_intensity)
        if old != new:
            action = direction(old.rank if old else None, new.rank if new else None)
            differences.append(Difference(action, "max_intensity", None, old, new))
        for action, one, other in (
            (Action.ISSUED, after, before),
            (Action.CANCELED, before, after),
        ):
            known = {area.code for area in other.warned_regions}
            differences += [
                Difference(action, f"region:{area.code or 'unknown'}", area.name)
                for area in one.warned_regions
                if area.code not in known
            ]
        return differences


def _merge_series(left: EewSeries, right: EewSeries) -> EewSeries:
    return EewSeries(
        merge_by_key(left.formats, right.formats, Statement.merge),
        merge_by_key(left.warned, right.warned, newest),
    )


def _latest(series: EewSeries) -> Statement[EewState]:
    """The twin formats as one series."""
    cancel = max((each.cancel for each in series.formats.values() if each.cancel), default=None)
    said = max(
        (each.said for each in series.formats.values() if each.said),
        key=lambda report: report.stamp,
        default=None,
    )
    fullest = series.formats.get(_FULLEST_FORMAT, Statement()).said
    if said and fullest and fullest.stamp.serial == said.stamp.serial:
        said = fullest
    # Twins may leave a moment apart, so a report can be sent after its twin's cancel.
    if (
        said
        and cancel
        and cancel.code != said.stamp.code
        and cancel.serial >= said.stamp.serial > 0
    ):
        said = Stamped(min(said.stamp, cancel), said.value)
    damaged = Statement(damaged=[d for each in series.formats.values() for d in each.damaged])
    return Statement(said, cancel).merge(damaged).settled(_raised)


def _raised(older: EewState, newer: EewState) -> EewState:
    """A damaged report, with nothing in it below what was said before."""
    regions: dict[str, ExpectedShaking] = {}
    for region in (*newer.regions, *older.regions):
        known = regions.setdefault(region.code or region.name or "", region)
        regions[region.code or region.name or ""] = replace(
            known,
            class_=max(known.class_, region.class_, key=_CLASSES.index),
            intensity=max(known.intensity, region.intensity, key=_rank),
        )
    swaying = filter(None, (newer.warned_long_period_class, older.warned_long_period_class))
    return replace(
        newer,
        class_=max(newer.class_, older.class_, key=_CLASSES.index),
        emergency=newer.emergency or older.emergency,
        origin_time=newer.origin_time or older.origin_time,
        hypocenter=newer.hypocenter or older.hypocenter,
        magnitude=newer.magnitude or older.magnitude,
        max_intensity=max(newer.max_intensity, older.max_intensity, key=_rank),
        warned_long_period_class=max(swaying, key=lambda each: each.rank, default=None),
        regions=[regions[key] for key in sorted(regions)],
    )


def _combine(reports: Mapping[str, Stamped[EewState]], warned: Mapping[str, Area]) -> EewState:
    forecast = reports.get(_FORECASTS)
    # Within one second, a forecast that carries the warning is at least as new as the warning.
    shown = max(
        reports.values(),
        key=lambda r: (r.stamp.sent_at, r.value.class_ is EewClass.WARNING, r is forecast),
    ).value
    states = [report.value for report in reports.values()]
    classes = [state.class_ for state in states]
    return replace(
        shown,
        class_=EewClass.WARNING if warned else max(classes, key=_CLASSES.index),
        emergency=any(state.emergency for state in states),
        serial=forecast.value.serial if forecast else None,
        final=(forecast.value if forecast else shown).final,
        warned_regions=[warned[key] for key in sorted(warned)],
    )


def _reported(event_id: str, event: EewReport, stamp: Stamp) -> EewState:
    """What one report says. Below the level of a warning, only what both twins would say."""
    quake, long_period = event.earthquake, event.max_long_period_class
    swaying = long_period.highest if long_period else LongPeriodClass.UNKNOWN
    regions = sorted(filter(_is_notable, event.regions), key=lambda region: region.code or "")
    return replace(
        _blank(event_id, event.telegram.reported_at),
        class_=event.class_ or EewClass.UNKNOWN,
        emergency=event.emergency,
        final=event.final,
        serial=stamp.serial or None,
        origin_time=quake.origin_time if quake else None,
        hypocenter=quake.hypocenter if quake else None,
        magnitude=quake.magnitude if quake else None,
        max_intensity=event.max_intensity,
        warned_long_period_class=swaying if swaying.rank >= LongPeriodClass.THREE.rank else None,
        regions=[_expected(region) for region in regions],
        text=event.text,
        expires_at=stamp.sent_at + SHOWN_FOR,
    )


def _blank(event_id: str, reported_at: datetime) -> EewState:
    return EewState(
        event_id=event_id,
        class_=EewClass.UNKNOWN,
        emergency=False,
        canceled=False,
        final=False,
        serial=None,
        reported_at=reported_at,
        origin_time=None,
        hypocenter=None,
        magnitude=None,
        max_intensity=None,
        warned_long_period_class=None,
        regions=[],
        warned_regions=[],
        text=None,
        expires_at=None,
    )


def _is_notable(region: EewRegion) -> bool:
    expected = _highest(region.intensity)
    return (
        region.class_ is not EewClass.FORECAST
        or expected is None
        or expected.rank >= Intensity.FOUR.rank
    )


def _expected(region: EewRegion) -> ExpectedShaking:
    return ExpectedShaking(
        code=region.code,
        name=region.name,
        class_=region.class_,
        intensity=region.intensity,
        arrival=region.arrival,
        arrival_time=region.arrival_time,
    )


def _highest(expected: IntensityRange | None) -> Intensity | None:
    highest = expected.highest if expected else None
    return None if highest is Intensity.UNKNOWN else highest


def _rank(expected: IntensityRange | None) -> int:
    return expected.highest.rank if expected else -2


def _class_action(before: EewClass, after: EewClass) -> Action:
    if after is EewClass.WARNING:
        return Action.RAISED
    # JMA never lowers a warning: it can only have been withdrawn.
    return Action.CANCELED if before is EewClass.WARNING else Action.UPDATED


VIEW = EewView()
