"""The `landslides` view: the newest word on each municipality, by forecast area."""

from collections.abc import Mapping

from jma_projector.folding.doubt import is_void
from jma_projector.folding.ordering import Stamp, Stamped, merge_by_key, newest
from jma_projector.view import View
from jmacore import geography
from jmacore.elements.areas import is_municipality_code
from jmacore.event import Event
from jmacore.geography import MUNICIPALITIES
from jmacore.model import Model
from jmacore.state import Action, Difference
from jmacore.telegram import InfoType
from jmacore.weather.landslide import ALERT, LandslideAlert
from jmacore.weather.landslide_state import LandslideMunicipality, LandslideState
from jmacore.weather.warning_kinds import WeatherClass

_LEVEL = 4
_UNKNOWN_AREA = "000000"


class LandslideWord(Model, array_like=True):
    series: str
    alert: LandslideMunicipality | None
    """Null for nothing in force."""


class LandslideLedger(Model):
    places: dict[str, Stamped[LandslideWord]]
    """By code; by name for a place whose code was unreadable."""
    full_lists: dict[str, Stamped[bool]]
    """Each series' newest telegram that may end an alert by omission, and whether it is a
    cancellation."""


class LandslidesView(View[LandslideLedger, LandslideState]):
    state_type = LandslideState
    ledger_type = LandslideLedger

    def split(self, event: Event) -> Mapping[str, LandslideLedger]:
        if not isinstance(event, LandslideAlert) or is_void(event):
            return {}
        stamp = Stamp.of(event.telegram)
        series = event.telegram.event_id or event.key or ""
        canceled = event.telegram.info_type is InfoType.CANCEL
        said = _said(event)
        home = geography.forecast_area_of(said) or geography.forecast_area_of([event.key])
        ledgers: dict[str, LandslideLedger] = {}
        for place, alert in said.items():
            area = MUNICIPALITIES[place].forecast_area if place in MUNICIPALITIES else home
            ledger = ledgers.setdefault(area or _UNKNOWN_AREA, LandslideLedger({}, {}))
            if not canceled:
                ledger.places[place] = Stamped(stamp, LandslideWord(series, alert))
        if canceled:
            for code in geography.municipalities_in(event.key or ""):
                ledgers.setdefault(MUNICIPALITIES[code].forecast_area, LandslideLedger({}, {}))
        if canceled or _is_intact(event):
            for ledger in ledgers.values():
                ledger.full_lists[series] = Stamped(stamp, canceled)
        return ledgers

    def merge(self, left: LandslideLedger, right: LandslideLedger) -> LandslideLedger:
        return LandslideLedger(
            merge_by_key(left.places, right.places, newest),
            merge_by_key(left.full_lists, right.full_lists, newest),
        )

    def entries(self, partition: str, ledger: LandslideLedger) -> Mapping[str, LandslideState]:
        alerts = [
            word.value.alert
            for _, word in sorted(ledger.places.items())
            if word.value.alert and not _outdated_by(word, ledger)
        ]
        prefecture = geography.prefecture_of(partition)
        state = LandslideState(forecast_area=partition, prefecture=prefecture, alerts=alerts)
        return {partition: state}

    def differences(
        self,
        key: str,
        before: LandslideState | None,
        after: LandslideState | None,
        ledger: LandslideLedger,
    ) -> list[Difference]:
        old, new = _by_place(before), _by_place(after)
        if before is None and not new:
            # Announced, so that "all lifted" can be told from "never heard of".
            return [Difference(Action.LIFTED if ledger.places else Action.CANCELED)]
        differences = []
        for place in sorted(old.keys() | new.keys()):
            was, now = old.get(place), new.get(place)
            if now and was != now:
                action = Action.UPDATED if was else Action.ISSUED
                earlier = was.class_.value if was else None
                differences.append(
                    Difference(action, now.code, now.name, earlier, now.class_.value)
                )
            elif was and not now:
                action = _ending(was, place, ledger)
                differences.append(Difference(action, was.code, was.name, was.class_.value))
        return differences


def _is_intact(event: LandslideAlert) -> bool:
    """A code that is repeated or in no table may be garbled, and its owner would seem omitted."""
    codes = {notice.code for notice in event.municipalities if notice.code in MUNICIPALITIES}
    return not event.problems and len(codes) == len(event.municipalities)


def _ending(alert: LandslideMunicipality, place: str, ledger: LandslideLedger) -> Action:
    word = ledger.places.get(place)
    full_list = _outdated_by(word, ledger) if word else None
    if full_list and full_list.value:
        return Action.CANCELED
    # A place with no code has most likely just been listed under its code.
    return Action.LIFTED if alert.code else Action.UPDATED


def _outdated_by(word: Stamped[LandslideWord], ledger: LandslideLedger) -> Stamped[bool] | None:
    full_list = ledger.full_lists.get(word.value.series)
    return full_list if full_list and full_list.stamp > word.stamp else None


def _by_place(state: LandslideState | None) -> dict[str, LandslideMunicipality]:
    return {alert.code or alert.name or "": alert for alert in (state.alerts if state else ())}


def _said(event: LandslideAlert) -> dict[str, LandslideMunicipality | None]:
    """The headline repeats the places under the alert, and makes up for a fault in the body."""
    warned: list[tuple[str | None, str | None, bool]] = [
        (notice.code, notice.name, ALERT.code == notice.kind_code or ALERT.name == notice.kind_name)
        for notice in event.municipalities
        if notice.in_force
    ]
    warned += [
        (area.code if area.code and is_municipality_code(area.code) else None, area.name, True)
        for highlight in event.highlights
        if any(kind.code == ALERT.code for kind in highlight.kinds)
        for area in highlight.areas
    ]
    codes = {name: code for code, name, _ in warned if code and name}
    said: dict[str, LandslideMunicipality | None] = {
        notice.code: None for notice in event.municipalities if notice.code
    }
    for given, name, known in warned:
        code = given or codes.get(name or "") or _code_by_name(name, event.key)
        place = code or name or ""
        if (earlier := said.get(place)) and earlier.level:
            continue
        said[place] = LandslideMunicipality(
            code=code,
            name=name or (MUNICIPALITIES[place].name if place in MUNICIPALITIES else None),
            class_=WeatherClass.DANGER if known else WeatherClass.UNKNOWN,
            level=_LEVEL if known else None,
        )
    return said


def _code_by_name(name: str | None, area: str | None) -> str | None:
    members = geography.municipalities_in(area or "")
    return next((code for code in members if MUNICIPALITIES[code].name == name), None)


VIEW = LandslidesView()
