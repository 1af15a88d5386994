"""Routes of the `volcanoes` view."""

from typing import Annotated, Literal

from fastapi import Path, Query, Response

from jma_api.answers import Views
from jma_api.paging import Page
from jma_api.place_filter import known_municipality
from jma_api.routing import TypedRouter
from jma_runtime.serving.problems import Problem
from jmacore import geography
from jmacore.trust import Question
from jmacore.volcano.alerts import VolcanicClass
from jmacore.volcano.state import VolcanoState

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
    with `area`, for each volcano nearby whose level has not been heard, or that has something in
    force and does not say where.
    """
    states = views.entries(VolcanoState).values()
    found = [state for state in states if include_quiet or state.classes or state.erupting]
    if min_class:
        least = VolcanicClass(min_class).rank
        found = [state for state in found if any(each.rank >= least for each in state.classes)]
    towns = [] if area is None else [known_municipality(area)]
    for town in towns:
        found = [state for state in found if geography.resolve_area(town, state.municipalities())]
    volcanoes, cursor = page.cut(found, lambda state: state.code)
    return views.answer(volcanoes, VolcanoState, about=Question(towns=towns), next=cursor)


@router.view("/v1/volcanoes/{code}", VolcanoState)
async def get_volcano(
    views: Views,
    code: Annotated[str, Path(description="JMA's code, such as 506; 900 for ash warnings.")],
) -> Response:
    """One volcano, with or without a warning; 404 for one that no telegram has named."""
    state = views.entry(VolcanoState, code)
    if state is None:
        raise Problem(404, f"No telegram has named volcano {code}.")
    return views.answer(state, VolcanoState, about=Question(keys=[code]))
