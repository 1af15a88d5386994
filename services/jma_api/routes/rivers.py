"""Routes of the `rivers` view."""

from typing import Annotated, Literal

from fastapi import Path, Query, Response

from jma_api.answers import Views
from jma_api.paging import Page
from jma_api.place_filter import Place
from jma_api.routing import TypedRouter
from jma_runtime.serving.problems import Problem
from jmacore.trust import Question
from jmacore.weather.river_alert import CLASSES
from jmacore.weather.river_state import RiverState

router = TypedRouter("rivers")

_LEVELS = {class_.value: level for level, class_ in CLASSES.items()}


@router.view("/v1/rivers", list[RiverState])
async def list_rivers(
    views: Views,
    page: Page,
    place: Place,
    min_class: Annotated[
        Literal["advisory", "warning", "danger", "emergency"],
        Query(description="The least class to give: levels 2 to 5. `unknown` always passes."),
    ] = "advisory",
    q: Annotated[
        str | None, Query(description="Part of the name of the section, or of a river in it.")
    ] = None,
) -> Response:
    """The river sections with a flood alert in force, by code.

    `area` gives those whose flood water may reach the municipality; `missing` then names, as
    `river:830303000103`, each such section that no telegram has spoken of, until the sources have
    missed nothing for five days.
    """
    found = (
        state
        for state in views.entries(RiverState).values()
        if state.in_force
        and (state.level is None or state.level >= _LEVELS[min_class])
        and place.admits(state.municipality_codes, state.prefectures)
        and (not q or _is_named(state, q))
    )
    rivers, cursor = page.cut(found, lambda state: state.code)
    return views.answer(rivers, RiverState, about=place.question, next=cursor)


@router.view("/v1/rivers/{section}", RiverState)
async def get_river(
    views: Views,
    section: Annotated[str, Path(description="A section's code, such as 830303000103.")],
) -> Response:
    """One section, with an alert in force or not; 404 for a section never heard of."""
    state = views.entry(RiverState, section)
    if state is None:
        raise Problem(404, f"No telegram has spoken of river section {section}.")
    return views.answer(state, RiverState, about=Question(keys=[section]))


def _is_named(state: RiverState, part: str) -> bool:
    return any(part in (name or "") for name in (state.name, *(r.name for r in state.rivers)))
