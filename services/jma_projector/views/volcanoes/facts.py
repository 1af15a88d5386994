"""What one volcano telegram says, as a ledger."""

import re
from datetime import timedelta
from typing import TypeVar

from msgspec.structs import replace

from jma_projector.folding.doubt import is_in_doubt, is_void
from jma_projector.folding.ordering import Stamp, Stamped
from jma_projector.views.volcanoes.ledger import AreaFact, AreaFacts, Ledger, VolcanoFacts
from jmacore.elements.areas import Area
from jmacore.geography import prefecture_of
from jmacore.jst import JST
from jmacore.telegram import InfoType
from jmacore.volcano.alerts import VolcanicAlert, VolcanicAreaStatus, VolcanicClass
from jmacore.volcano.ash_forecast import AshAmount, VolcanoAshForecast
from jmacore.volcano.ash_warning import VolcanoAshWarning
from jmacore.volcano.base import Volcano, VolcanoEvent
from jmacore.volcano.commentary import VolcanoCommentary
from jmacore.volcano.eruption_flash import VolcanoEruptionFlash
from jmacore.volcano.eruptions import Eruption
from jmacore.volcano.marine_warning import VolcanoMarineWarning
from jmacore.volcano.observation import VolcanoObservation
from jmacore.volcano.sighting import Plume
from jmacore.volcano.state import (
    NATIONWIDE,
    CurrentAshForecast,
    CurrentEruptionFlash,
    MunicipalAshFall,
    RecentEruption,
    VolcanicAreaWarning,
)
from jmacore.volcano.warning import VolcanoWarning

T = TypeVar("T")

FLASH_LIFETIME = timedelta(hours=24)
LONGEST_ASH_FORECAST = timedelta(hours=18)

_UNREADABLE = VolcanicAlert(
    code=None, name=None, class_=VolcanicClass.UNKNOWN, level=None, emergency=False
)
_VOLCANO_CODE = re.compile("[0-9]{3}")
_MUNICIPALITY_CODE = re.compile("[0-9]{7}")
_SEA_AREA_CODE = re.compile("[0-9]{4}")
_ERUPTION_ID = re.compile("[0-9]{14}_[0-9]{3}")
_UNNAMED_VOLCANO = "unknown"


def ledger_of(event: VolcanoEvent) -> Ledger | None:
    """None for the telegrams that leave the view alone."""
    if is_void(event):
        return None
    ledger = _ledger_of(event)
    if ledger is None or not _may_only_raise(event):
        return ledger
    name = f"{event.telegram.sent_at.astimezone(JST):%Y%m%d%H%M%S}|{event.telegram.id}"
    return Ledger(
        {code: VolcanoFacts(places=facts.places) for code, facts in ledger.volcanoes.items()},
        doubted={code: {name: facts} for code, facts in ledger.volcanoes.items()},
    )


def _may_only_raise(event: VolcanoEvent) -> bool:
    if event.telegram.info_type is InfoType.CANCEL or isinstance(event, VolcanoObservation):
        return False
    # These two replace their last telegram whole, so a list with any fault may be short.
    is_snapshot = isinstance(event, VolcanoAshForecast | VolcanoEruptionFlash)
    return is_in_doubt(event) or (is_snapshot and bool(event.problems))


def _ledger_of(event: VolcanoEvent) -> Ledger | None:
    reader = _Reader(event)
    match event:
        case VolcanoEruptionFlash():
            return Ledger(reader.flash(event))
        case VolcanoObservation():
            return Ledger(reader.observation(event))
        case _ if event.telegram.info_type is InfoType.CANCEL:
            is_shown = event.type != "volcano.plume"
            return Ledger(cancels={reader.series: reader.stamp}) if is_shown else None
        case VolcanoWarning():
            return Ledger(reader.warning(event))
        case VolcanoCommentary():
            return Ledger(reader.commentary(event))
        case VolcanoMarineWarning():
            return Ledger(reader.marine_warning(event))
        case VolcanoAshForecast():
            return Ledger(reader.ash_forecast(event))
        case VolcanoAshWarning():
            return Ledger(reader.ash_warning(event))
    return None


class _Reader:
    """Each method gives the facts of one family, by volcano."""

    def __init__(self, event: VolcanoEvent) -> None:
        telegram = event.telegram
        self._event = event
        self._is_cancel = telegram.info_type is InfoType.CANCEL
        self._headline = {a.name: a.code for h in event.highlights for a in h.areas if a.name}
        self.stamp = Stamp.of(telegram)
        self.series = f"{telegram.title}|{telegram.office}|{event.key}"

    def warning(self, event: VolcanoWarning) -> dict[str, VolcanoFacts]:
        statuses = [*event.municipalities, *event.responses]
        areas = self._areas(statuses, _MUNICIPALITY_CODE, [])
        said = [(status.volcano, status.alert) for status in event.volcanoes]
        return {
            self._code(volcano): VolcanoFacts(
                places=self._place(volcano),
                warnings=self._in_series(alert),
                municipalities=areas,
                complete=self._complete(areas, _MUNICIPALITY_CODE),
            )
            for volcano, alert in said or [(Volcano(None, None), _UNREADABLE)]
        }

    def commentary(self, event: VolcanoCommentary) -> dict[str, VolcanoFacts]:
        facts = {}
        # Should two items name one volcano, the higher comes last and stays.
        for status in sorted(event.volcanoes, key=lambda status: status.alert.class_.rank):
            code = self._own_code(status.volcano)
            if code is None and len(event.volcanoes) == 1:
                code = event.key
            if code is not None:
                facts[code] = VolcanoFacts(
                    places=self._place(status.volcano), commentaries=self._in_series(status.alert)
                )
        return facts

    def marine_warning(self, event: VolcanoMarineWarning) -> dict[str, VolcanoFacts]:
        volcano = event.volcanoes[0].volcano if event.volcanoes else None
        areas = self._areas(event.sea_areas, _SEA_AREA_CODE, [])
        facts = VolcanoFacts(
            places=self._place(volcano),
            sea_areas=areas,
            complete=self._complete(areas, _SEA_AREA_CODE),
        )
        return {self._code(volcano): facts}

    def ash_warning(self, event: VolcanoAshWarning) -> dict[str, VolcanoFacts]:
        sources = [Area(s.volcano.code, s.volcano.name) for s in event.sources if s.volcano]
        areas = self._areas(event.municipalities, _MUNICIPALITY_CODE, sources)
        facts = VolcanoFacts(
            places=self._place(Volcano(NATIONWIDE, "全国の活火山")),
            ash_warnings=areas,
            ash_lifts={
                prefecture_of(status.area.code): self.stamp
                for status in event.prefectures
                if status.area.code and not status.alert.in_force and not event.problems
            },
            complete=self._complete(areas, _MUNICIPALITY_CODE),
        )
        return {NATIONWIDE: facts}

    def ash_forecast(self, event: VolcanoAshForecast) -> dict[str, VolcanoFacts]:
        amounts: dict[Area, set[AshAmount]] = {}
        for fall in (*event.falls, *(zone for each in event.periods for zone in each.zones)):
            for area in fall.municipalities:
                mended = self._mended(area, _MUNICIPALITY_CODE)
                amounts.setdefault(mended, set()).add(fall.amount)
        telegram = event.telegram
        ends = [each.period.end for each in event.periods if each.period.end]
        forecast = CurrentAshForecast(
            stage=event.stage,
            hypothetical=event.hypothetical,
            telegram_id=telegram.id,
            municipalities=[
                MunicipalAshFall(area, _heaviest(found), AshAmount.STONES in found)
                for area, found in sorted(amounts.items(), key=lambda pair: pair[0].code or "")
            ],
            expires_at=telegram.valid_until
            or max(ends, default=telegram.reported_at + LONGEST_ASH_FORECAST),
        )
        facts = VolcanoFacts(
            places=self._place(event.volcano), ash_forecasts=self._in_series(forecast)
        )
        return {self._code(event.volcano): facts}

    def flash(self, event: VolcanoEruptionFlash) -> dict[str, VolcanoFacts]:
        eruption = next(iter(event.eruptions), None)
        volcano = eruption.volcano if eruption else None
        flash = CurrentEruptionFlash(
            eruption=_recent(eruption, None),
            municipalities=[self._mended(m.area, _MUNICIPALITY_CODE) for m in event.municipalities],
            expires_at=event.telegram.reported_at + FLASH_LIFETIME,
        )
        facts = VolcanoFacts(places=self._place(volcano), flashes=self._of_eruption(flash))
        return {self._code(volcano): facts}

    def observation(self, event: VolcanoObservation) -> dict[str, VolcanoFacts]:
        eruption = next(iter(event.eruptions), None)
        volcano = eruption.volcano if eruption else None
        recent = _recent(eruption, event.sighting.colored_plume if event.sighting else None)
        facts = VolcanoFacts(places=self._place(volcano), eruptions=self._of_eruption(recent))
        return {self._code(volcano): facts}

    def _in_series(self, value: T) -> dict[str, Stamped[T]]:
        return {self.series: Stamped(self.stamp, value)}

    def _of_eruption(self, value: T | None) -> dict[str, Stamped[T | None]]:
        telegram = self._event.telegram
        name = telegram.event_id or ""
        if not _ERUPTION_ID.fullmatch(name):
            name = f"{telegram.reported_at.astimezone(JST):%Y%m%d%H%M%S}"
        stated = Stamped(self.stamp, None if self._is_cancel else value)
        return {f"{name}|{telegram.office}": stated}

    def _place(self, volcano: Volcano | None) -> dict[str, Stamped[Volcano]]:
        if volcano is None or volcano.name is None:
            return {}
        place = Volcano(None, volcano.name, volcano.position)
        return {self._event.type: Stamped(self.stamp, place)}

    def _own_code(self, volcano: Volcano) -> str | None:
        return self._mended(Area(volcano.code, volcano.name), _VOLCANO_CODE).code

    def _code(self, volcano: Volcano | None) -> str:
        code = (self._own_code(volcano) if volcano else None) or self._event.key or ""
        return code if _VOLCANO_CODE.fullmatch(code) else _UNNAMED_VOLCANO

    def _mended(self, area: Area, pattern: re.Pattern[str]) -> Area:
        """With the headline's code for the same name, where the body's is unreadable."""
        codes = (area.code, self._headline.get(area.name or ""))
        return replace(area, code=next((c for c in codes if c and pattern.fullmatch(c)), None))

    def _areas(
        self, statuses: list[VolcanicAreaStatus], pattern: re.Pattern[str], sources: list[Area]
    ) -> AreaFacts:
        by_area: dict[str, list[VolcanicAreaStatus]] = {}
        twins = {s.area.name: s.area for s in statuses if pattern.fullmatch(s.area.code or "")}
        for status in statuses:
            area = self._mended(status.area, pattern)
            if area.code is None and area.name:
                area = twins.get(area.name, area)
            key = area.code or f"?{area.name or ''}"
            by_area.setdefault(key, []).append(replace(status, area=area))
        return {
            key: Stamped(self.stamp, AreaFact(self.series, _area_warning(said, sources)))
            for key, said in by_area.items()
        }

    def _complete(self, areas: AreaFacts, pattern: re.Pattern[str]) -> dict[str, Stamp]:
        """Only a list that is beyond doubt may lift what it leaves out."""
        headlined = {code for code in self._headline.values() if pattern.fullmatch(code or "")}
        whole = areas and all(map(pattern.fullmatch, areas)) and headlined <= areas.keys()
        return {self.series: self.stamp} if whole and not self._event.problems else {}


def _area_warning(
    statuses: list[VolcanicAreaStatus], sources: list[Area]
) -> VolcanicAreaWarning | None:
    in_force = [status for status in statuses if status.alert.in_force]
    if not in_force:
        return None
    highest = max(in_force, key=lambda status: status.alert.class_.rank)
    return VolcanicAreaWarning(
        area=highest.area,
        class_=highest.alert.class_,
        emergency=any(status.alert.emergency for status in in_force),
        alerts=[status.alert for status in in_force],
        ash_depth=highest.ash_depth,
        sources=sources,
    )


def _heaviest(amounts: set[AshAmount]) -> AshAmount | None:
    return max(amounts - {AshAmount.STONES}, key=list(AshAmount).index, default=None)


def _recent(eruption: Eruption | None, plume: Plume | None) -> RecentEruption | None:
    if eruption is None:
        return None
    moment = (eruption.time.local or eruption.time.utc) if eruption.time else None
    return RecentEruption(
        phenomenon=eruption.phenomenon,
        name=eruption.name,
        presumed=eruption.presumed,
        at=moment.at if moment else None,
        crater=eruption.volcano.crater if eruption.volcano else None,
        plume=plume,
    )
