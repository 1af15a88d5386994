"""Routes of the `volcanoes` view."""

from typing import Annotated, Literal

from fastapi import Path, Query, Response

from jma_api.answers import ViewReader, Views
from jma_api.paging import Page
from jma_api.place_filter import known_municipality
from jma_api.routing import TypedRouter
from jma_runtime.problems import Problem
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
        missing = [gap for state in states for gap in _missing(state)]
    else:
        code, missing = known_municipality(area), missing_volcanoes(views)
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
    return views.answer(state, VolcanoState, missing=_missing(state))


def missing_volcanoes(views: ViewReader) -> list[str]:
    """Those that may concern any municipality, named or not."""
    states = views.entries(VolcanoState).values()
    return [f"volcano:{state.code}" for state in states if _missing(state) or _is_unplaced(state)]


def _is_unplaced(state: VolcanoState) -> bool:
    """A commentary gives a level and no municipalities, and a code may be unreadable."""
    flash = state.eruption_flash
    return bool(
        (state.alert and state.alert.in_force and not state.warned_municipalities)
        or (flash and not flash.municipalities)
        or not all(area.code for area in state.named_areas())
    )


def _missing(state: VolcanoState) -> list[str]:
    unknown = state.canceled or (state.alert is None and state.code != NATIONWIDE)
    return [f"volcano:{state.code}"] if unknown else []
