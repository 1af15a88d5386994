"""The `rivers` view: the newest telegram for each section of a river."""

import zlib
from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from jma_projector.folding.doubt import is_void
from jma_projector.folding.ordering import Stamp, Stamped, newest_if_any
from jma_projector.view import View, direction
from jmacore.elements.areas import is_municipality_code
from jmacore.event import Event
from jmacore.geography import MUNICIPALITIES, PREFECTURES, prefecture_of
from jmacore.model import Model
from jmacore.state import Action, Difference
from jmacore.weather.flood_plains import FLOOD_PLAINS
from jmacore.weather.river import RiverEvent
from jmacore.weather.river_alert import RiverAlert, RiverClass
from jmacore.weather.river_state import RiverState
from jmacore.weather.river_statements import InundationZone

# Says how the advisory came about, and is gone from the next telegram that continues it.
_DOWNGRADE_CODE = "22"


class RiverLedger(Model):
    places: list[str]
    """Every known municipality that a telegram has named: the flood plain does not shrink because
    one telegram leaves a place out."""
    report: Stamped[RiverState] | None = None
    cancel: Stamped[str | None] | None = None
    """With the section's name, if it gave one."""


class RiversView(View[RiverLedger, RiverState]):
    state_type = RiverState
    ledger_type = RiverLedger

    def split(self, event: Event) -> Mapping[str, RiverLedger]:
        if not isinstance(event, RiverEvent) or is_void(event):
            return {}
        stamp = Stamp.of(event.telegram)
        name = event.section.name if event.section else None
        key = event.key or f"unknown-{zlib.crc32((name or event.telegram.id).encode()):08x}"
        if event.alert is None:
            return {key: RiverLedger([], cancel=Stamped(stamp, name))}
        state = _state(key, name, event.alert, event)
        places = [code for code in state.municipality_codes if code in MUNICIPALITIES]
        return {key: RiverLedger(places, Stamped(stamp, state))}

    def merge(self, left: RiverLedger, right: RiverLedger) -> RiverLedger:
        return RiverLedger(
            sorted({*left.places, *right.places}),
            newest_if_any(left.report, right.report),
            newest_if_any(left.cancel, right.cancel),
        )

    def entries(self, partition: str, ledger: RiverLedger) -> Mapping[str, RiverState]:
        report, cancel = ledger.report, ledger.cancel
        if report and not (cancel and cancel.stamp > report.stamp):
            earlier = ledger.places if report.value.in_force else []
            return {partition: _with_flood_plain(report.value, earlier)}
        withdrawn = RiverState(
            code=partition,
            name=cancel.value if cancel else None,
            in_force=False,
            canceled=True,
            class_=RiverClass.NONE,
            rivers=[],
            prefectures=[],
            municipality_codes=[],
        )
        return {partition: _with_flood_plain(withdrawn, [])}

    def differences(
        self, key: str, before: RiverState | None, after: RiverState | None, ledger: RiverLedger
    ) -> list[Difference]:
        if after is None:
            return []
        was = before.class_.value if before and before.in_force else None
        now = after.class_.value if after.in_force else None
        name = after.alert_name or (before.alert_name if before else None)
        return [Difference(_action(before, after), None, name, was, now)]


def _action(before: RiverState | None, after: RiverState) -> Action:
    if not after.in_force:
        if before and not before.in_force and before.canceled == after.canceled:
            return Action.UPDATED
        return Action.CANCELED if after.canceled else Action.LIFTED
    if before is None or not before.in_force:
        return Action.ISSUED
    return direction(before.level, after.level)


def _state(key: str, name: str | None, alert: RiverAlert, event: RiverEvent) -> RiverState:
    alert_name = alert.name
    if alert_name and alert.code == _DOWNGRADE_CODE:
        alert_name = alert_name.partition("（")[0]
    return RiverState(
        code=key,
        name=name,
        in_force=alert.in_force,
        class_=alert.class_,
        level=alert.level,
        emergency=alert.emergency,
        alert_name=alert_name,
        headline=event.headline,
        statements=[statement.text for statement in event.statements if statement.text],
        rivers=event.rivers,
        prefectures=_prefectures(area.code or "" for area in event.forecast_areas),
        municipality_codes=_places(event.inundation),
        breach_municipality_codes=_places(zone for zone in event.inundation if zone.after_breach),
        gauges=event.gauges,
        arrivals=[arrival for outlook in event.outlooks for arrival in outlook.arrivals],
    )


def _places(zones: Iterable[InundationZone]) -> list[str]:
    # A water level notice names the part of a split municipality beside the whole.
    codes = (
        place.code if place.code and is_municipality_code(place.code) else place.municipality_code
        for zone in zones
        for place in zone.places
    )
    return sorted({code for code in codes if code and prefecture_of(code) in PREFECTURES})


def _prefectures(codes: Iterable[str]) -> list[str]:
    return sorted(set(map(prefecture_of, codes)) & PREFECTURES.keys())


def _with_flood_plain(state: RiverState, earlier: list[str]) -> RiverState:
    codes = sorted({*state.municipality_codes, *earlier, *FLOOD_PLAINS.get(state.code, ())})
    prefectures = _prefectures([*state.prefectures, *codes])
    return replace(state, municipality_codes=codes, prefectures=prefectures)


VIEW = RiversView()
