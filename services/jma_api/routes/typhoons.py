"""Routes of the `typhoons` view."""

from typing import Annotated

from fastapi import Path, Query, Response

from jma_api.answers import Views
from jma_api.paging import Page
from jma_api.routing import TypedRouter
from jma_runtime.serving.problems import Problem
from jmacore.trust import Question
from jmacore.typhoon.state import TyphoonState

router = TypedRouter("typhoons")


@router.view("/v1/typhoons", list[TyphoonState])
async def list_typhoons(
    views: Views,
    page: Page,
    include_ended: Annotated[
        bool, Query(description="Also those that JMA stopped tracking in the last 24 hours.")
    ] = False,
) -> Response:
    """The typhoons, and the depressions expected to become one, by TC number."""
    found = (s for s in views.entries(TyphoonState).values() if include_ended or not s.ended)
    typhoons, cursor = page.cut(found, lambda state: state.tc_number)
    return views.answer(typhoons, TyphoonState, next=cursor)


@router.view("/v1/typhoons/{key}", TyphoonState)
async def get_typhoon(
    views: Views,
    key: Annotated[str, Path(description="A TC number (`TC0910`) or a typhoon number (`0908`).")],
) -> Response:
    """One cyclone, until 24 hours after its last analysis."""
    numbered = (state for state in views.entries(TyphoonState).values() if state.number == key)
    typhoon = views.entry(TyphoonState, key) or next(numbered, None)
    if typhoon is None:
        raise Problem(404, f"No current cyclone has the TC number or typhoon number {key}.")
    return views.answer(typhoon, TyphoonState, about=Question(keys=[typhoon.tc_number]))
