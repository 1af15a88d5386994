"""One question, one answer: all that is in force for a municipality."""

from typing import TypeVar

from fastapi import Response

from jma_api.answers import ViewReader, Views
from jma_api.place_filter import PlaceFilter
from jma_api.places import AreaCode, never_seen, place_asked
from jma_api.routes.warnings import ReportedWarnings, warnings_for
from jma_api.routing import TypedRouter
from jmacore.eew.state import EewState
from jmacore.elements.areas import Area
from jmacore.forecast.state import ForecastState, IssuedHeatAlert
from jmacore.geography import MUNICIPALITIES, prefecture_of, resolve_area
from jmacore.marine.state import MarineState
from jmacore.model import Model
from jmacore.state import State
from jmacore.tsunami.state import CoastState
from jmacore.typhoon.state import TyphoonState
from jmacore.volcano.state import VolcanoState
from jmacore.weather.bulletin_state import BulletinState
from jmacore.weather.landslide_state import LandslideMunicipality, LandslideState
from jmacore.weather.report_state import WarningReport
from jmacore.weather.river_state import RiverState
from jmacore.weather.warning_kinds import SUMMARY_CODE, WeatherKind, phenomena_of
from jmacore.weather.warning_state import AreaWarnings

S = TypeVar("S", bound=State)

router = TypedRouter("areas")

_VIEWS = (
    AreaWarnings,
    LandslideState,
    RiverState,
    BulletinState,
    VolcanoState,
    ForecastState,
    CoastState,
    TyphoonState,
    MarineState,
    EewState,
)


class WiderHazards(Model, kw_only=True):
    """What JMA does not give by municipality. Any of it may concern the one asked about."""

    tsunami: list[CoastState]
    """The coasts of its prefecture that have something in force, and any of unknown place."""
    rivers: list[RiverState]
    """Alerts in its prefecture for which JMA lists no municipalities."""
    bulletins: list[BulletinState]
    """Those that name no area, such as the Nankai Trough's."""
    eew: list[EewState]
    """Early warnings that name no region."""
    typhoons: list[str]
    """The TC numbers of all that are being tracked: see /v1/typhoons."""
    marine: list[Area]
    """All sea areas with a warning in force: see /v1/marine."""


class AreaHazards(Model, kw_only=True, omit_defaults=True):
    """All that is in force for one municipality."""

    area: Area
    warnings: list[WeatherKind]
    """Weather warnings, gravest first. With `parts`, the gravest of each phenomenon."""
    reports: list[WarningReport]
    """The newest weather warning telegrams for the area."""
    landslides: list[LandslideMunicipality]
    rivers: list[RiverState]
    """Alerts on the rivers whose flood water may reach it."""
    bulletins: list[BulletinState]
    volcanoes: list[VolcanoState]
    eew: list[EewState]
    heat_alerts: list[IssuedHeatAlert]
    not_by_municipality: WiderHazards
    parts: list[AreaWarnings] | None = None
    """The weather warnings of each part, when JMA splits this city."""


@router.view("/v1/areas/{area}", AreaHazards)
async def area_hazards(views: Views, area: AreaCode) -> Response:
    """All that is known to be in force for a municipality, across the views.

    Tsunami warnings and the other hazards that JMA does not give by municipality are under
    `not_by_municipality`. 404 for a code that is no municipality's.
    """
    weather = warnings_for(views, area) or _unheard_weather(area)
    code = weather.area.code or area
    place = PlaceFilter(code, prefecture_of(code))
    hazards = AreaHazards(
        area=weather.area,
        warnings=weather.warnings,
        reports=weather.reports,
        parts=weather.parts,
        landslides=[
            alert
            for state in views.entries(LandslideState).values()
            for alert in state.alerts
            if place.admits([alert.code] if alert.code else [], [state.prefecture])
        ],
        rivers=_naming(views, RiverState, code),
        bulletins=_naming(views, BulletinState, code),
        volcanoes=_naming(views, VolcanoState, code),
        eew=_naming(views, EewState, code),
        heat_alerts=[
            alert for state in _naming(views, ForecastState, code) for alert in state.heat_alerts
        ],
        not_by_municipality=_wider(views, place),
    )
    return views.answer(hazards, *_VIEWS, about=place.question)


def _unheard_weather(area: str) -> ReportedWarnings:
    if not resolve_area(area, MUNICIPALITIES):
        raise never_seen(area)
    return ReportedWarnings(
        area=place_asked(area, {}), warnings=[], unheard=phenomena_of(SUMMARY_CODE), reports=[]
    )


def _naming(views: ViewReader, state_type: type[S], code: str) -> list[S]:
    states = views.entries(state_type).values()
    return [state for state in states if resolve_area(code, state.municipalities())]


def _wider(views: ViewReader, place: PlaceFilter) -> WiderHazards:
    def every(state_type: type[S]) -> list[S]:
        return list(views.entries(state_type).values())

    return WiderHazards(
        tsunami=[coast for coast in every(CoastState) if place.admits((), coast.prefectures)],
        rivers=[
            river
            for river in every(RiverState)
            if river.in_force and not river.municipalities() and place.admits((), river.prefectures)
        ],
        bulletins=[each for each in every(BulletinState) if not each.municipalities()],
        eew=[each for each in every(EewState) if not each.canceled and not each.municipalities()],
        typhoons=[typhoon.tc_number for typhoon in every(TyphoonState) if not typhoon.ended],
        marine=[sea.area for sea in every(MarineState) if sea.warnings],
    )
