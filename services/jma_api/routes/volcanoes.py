"""Routes of the `volcanoes` view."""

from collections.abc import Iterable
from typing import Annotated, Literal

from fastapi import Path, Query, Response

from jma_api.answers import Views
from jma_api.paging import Page
from jma_api.place_filter import known_municipality
from jma_api.routing import TypedRouter
from jma_runtime.serving.problems import Problem
from jmacore import geography
from jmacore.volcano.alerts import VolcanicClass
from jmacore.volcano.state import NATIONWIDE, VolcanoState

router = TypedRouter("volcanoes")


@router.view("/v1/volcanoes", list[VolcanoState])
async def list_volcanoes(
    views: Views,
    page: Page,
    min_class: Annotated[
        Literal["advisory", "warning", "severe", "emergency"] | None,
        Query(description="Only volcanoes with a warning of this class or higher, or `unknown`."),
    ] = None,
    area: Annotated[
        str | None,
        Query(description="Only those that name this municipality: a code of 5, 6 or 7 digits."),
    ] = None,
    include_quiet: Annotated[
        bool, Query(description="Also the volcanoes that have nothing in force.")
    ] = False,
) -> Response:
    """The volcanoes with a warning, an eruption flash or a real eruption's ash forecast, by code.

    `missing` has `volcano:<code>` for each volcano heard of whose alert level is not known;
    with `area`, also for each that has something in force and does not say where.
    """
    states = views.entries(VolcanoState).values()
    found = [state for state in states if include_quiet or state.classes or state.erupting]
    if min_class:
        least = VolcanicClass(min_class).rank
        found = [state for state in found if any(each.rank >= least for each in state.classes)]
    if area is None:
        missing = _as_missing(filter(_is_unknown, states))
    else:
        code, missing = known_municipality(area), missing_volcanoes(states)
        found = [state for state in found if geography.resolve_area(code, state.municipalities())]
    volcanoes, cursor = page.cut(found, lambda state: state.code)
    return views.answer(volcanoes, VolcanoState, missing=missing, next=cursor)


@router.view("/v1/volcanoes/{code}", VolcanoState)
async def get_volcano(
    views: Views,
    code: Annotated[str, Path(description="JMA's code, such as 506; 900 for ash warnings.")],
) -> Response:
    """One volcano, with or without a warning; 404 for one that no telegram has named."""
    state = views.entry(VolcanoState, code)
    if state is None:
        raise Problem(404, f"No telegram has named volcano {code}.")
    return views.answer(state, VolcanoState, missing=_as_missing(filter(_is_unknown, [state])))


def missing_volcanoes(states: Iterable[VolcanoState]) -> list[str]:
    """Those that may concern any municipality, named or not."""
    return _as_missing(state for state in states if _is_unknown(state) or _is_unplaced(state))


def _is_unplaced(state: VolcanoState) -> bool:
    """A commentary gives a level and no municipalities, and a code may be unreadable."""
    flash = state.eruption_flash
    return bool(
        (state.alert and state.alert.in_force and not state.warned_municipalities)
        or (flash and not flash.municipalities)
        or not all(area.code for area in state.named_areas())
    )


def _is_unknown(state: VolcanoState) -> bool:
    return state.canceled or (state.alert is None and state.code != NATIONWIDE)


def _as_missing(states: Iterable[VolcanoState]) -> list[str]:
    return [f"volcano:{state.code}" for state in states]
