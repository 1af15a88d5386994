"""Weather warnings by municipality."""

import unicodedata
from collections.abc import Iterable, Mapping
from typing import Annotated, Literal

from fastapi import Query, Response

from jma_api.answers import ViewReader, Views
from jma_api.paging import Page
from jma_api.place_filter import Place
from jma_api.places import AreaCode, entries_for, never_seen, place_asked
from jma_api.routing import TypedRouter
from jmacore.elements.areas import Area
from jmacore.geography import (
    MUNICIPALITIES,
    prefecture_of,
    resolve_area,
)
from jmacore.model import Model
from jmacore.trust import Question
from jmacore.weather.report_state import OfficeReports, WarningReport, office_area
from jmacore.weather.warning_kinds import WeatherClass, WeatherKind, WeatherPhenomenon, gravest
from jmacore.weather.warning_state import AreaWarnings

router = TypedRouter("warnings")


class ReportedWarnings(Model, kw_only=True, omit_defaults=True):
    """A municipality's warnings, with the telegrams behind them."""

    area: Area
    warnings: list[WeatherKind]
    """Those in force, gravest first. With `parts`, the gravest of each phenomenon among them."""
    unheard: list[WeatherPhenomenon]
    """The phenomena that no readable telegram has yet spoken for here: they may be in force."""
    reports: list[WarningReport]
    """The newest warning telegrams for the area, newest first."""
    parts: list[AreaWarnings] | None = None
    """The areas that JMA warns for, when it splits this city or has this ward in a larger one."""


@router.view("/v1/warnings", list[ReportedWarnings])
async def list_warnings(
    views: Views,
    page: Page,
    place: Place,
    min_class: Annotated[
        Literal["advisory", "warning", "danger", "emergency"],
        Query(description="Only municipalities with a warning of this class or a graver one."),
    ] = "advisory",
) -> Response:
    """The municipalities with something in force, in the order of their codes."""
    seen = views.derived(AreaWarnings, _by_prefecture)
    groups = [seen.get(place.prefecture, [])] if place.prefecture else seen.values()
    states = [state for group in groups for state in group]
    rank = WeatherClass(min_class).rank
    matching = (state for state in states if any(kind.rank >= rank for kind in state.warnings))
    shown, cursor = page.cut((s for s in matching if place.admits([_code(s)])), _code)
    data = [_reported(views, state.area, [state]) for state in shown]
    return views.answer(data, AreaWarnings, about=place.question, next=cursor)


@router.view("/v1/warnings/{area}", ReportedWarnings)
async def area_warnings(views: Views, area: AreaCode) -> Response:
    """The warnings in force in a municipality. A city that JMA splits answers with its parts.

    404 for an area that no telegram has named.
    """
    found = warnings_for(views, area)
    if found is None:
        raise never_seen(area)
    return views.answer(found, AreaWarnings, about=Question(towns=[found.area.code or area]))


@router.view("/v1/areas", list[Area])
async def find_areas(
    views: Views,
    page: Page,
    q: Annotated[
        str, Query(max_length=100, description="Part of a name or a code, or a government code.")
    ] = "",
) -> Response:
    """The municipalities that weather warnings have named, in the order of their codes."""
    states = views.entries(AreaWarnings)
    text = _plain(q)
    sharing = set(resolve_area(text, states))
    matching = (
        state
        for code, state in states.items()
        if code in sharing or text in code or any(text in name for name in _names(state))
    )
    shown, cursor = page.cut(matching, _code)
    return views.answer([state.area for state in shown], AreaWarnings, next=cursor)


def warnings_for(views: ViewReader, area: str) -> ReportedWarnings | None:
    """None when no telegram has named the area."""
    states = entries_for(views, AreaWarnings, area)
    if not states:
        return None
    names = {code: state.area.name for code, state in states.items()}
    return _reported(views, place_asked(area, names), list(states.values()))


def _reported(views: ViewReader, area: Area, states: list[AreaWarnings]) -> ReportedWarnings:
    office = views.entry(OfficeReports, office_area(_code(states[0])))
    reports = office.reports if office else []
    if len(states) == 1 and (only := states[0]).area.code == area.code:
        return ReportedWarnings(
            area=only.area, warnings=only.warnings, unheard=only.unheard, reports=reports
        )
    warnings = gravest(kind for state in states for kind in state.warnings)
    return ReportedWarnings(
        area=area, warnings=warnings, unheard=_unheard(states), reports=reports, parts=states
    )


def _code(state: AreaWarnings) -> str:
    return state.area.code or ""


def _plain(text: str) -> str:
    """Without the differences that nobody means: full-width digits, and ケ or ヶ."""
    return unicodedata.normalize("NFKC", text).strip().replace("ヶ", "ケ")


def _names(state: AreaWarnings) -> Iterable[str]:
    listed = MUNICIPALITIES.get(_code(state))
    return map(_plain, (state.area.name or "", listed.name if listed else ""))


def _by_prefecture(entries: Mapping[str, AreaWarnings]) -> dict[str, list[AreaWarnings]]:
    grouped: dict[str, list[AreaWarnings]] = {}
    for code, state in entries.items():
        grouped.setdefault(prefecture_of(code), []).append(state)
    return grouped


def _unheard(states: list[AreaWarnings]) -> list[WeatherPhenomenon]:
    unheard = {phenomenon for state in states for phenomenon in state.unheard}
    return [phenomenon for phenomenon in WeatherPhenomenon if phenomenon in unheard]
