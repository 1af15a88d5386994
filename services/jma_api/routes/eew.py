"""Earthquake early warnings."""

from typing import Annotated, Literal

from fastapi import Query, Response

from jma_api.answers import Views
from jma_api.paging import Page, time_key
from jma_api.place_filter import Place, PlaceFilter
from jma_api.routing import TypedRouter
from jmacore.eew.shaking import EewClass
from jmacore.eew.state import EewState
from jmacore.geography import MUNICIPALITIES, prefecture_of_quake_region
from jmacore.quake.scales import Intensity

router = TypedRouter("eew")

_SLIGHT = (Intensity.ZERO, Intensity.ONE, Intensity.TWO, Intensity.THREE)


@router.view("/v1/eew", list[EewState])
async def list_early_warnings(
    views: Views,
    page: Page,
    place: Place,
    min_class: Annotated[
        Literal["forecast", "warning"],
        Query(description="The mildest class to list. Class `unknown` is always listed."),
    ] = "forecast",
) -> Response:
    """The early warnings and forecasts of the last five minutes, newest quake first.

    One that JMA has withdrawn is listed with `canceled` set, and with what it had said.
    """
    found = (
        state
        for state in views.entries(EewState).values()
        if (min_class == "forecast" or state.class_ is not EewClass.FORECAST)
        and (place.prefecture is None or _may_reach(state, place))
    )
    states, cursor = page.cut(found, _order, descending=True)
    return views.answer(states, EewState, about=place.question, next=cursor)


def _order(state: EewState) -> str:
    return time_key(state.origin_time or state.reported_at, state.event_id)


def _may_reach(state: EewState, place: PlaceFilter) -> bool:
    codes = {each.code for each in state.regions} | {each.code for each in state.warned_regions}
    if not codes:
        # A report from one station names no region, however strong the shaking.
        expected = state.max_intensity
        return expected is None or expected.upper is None or expected.highest not in _SLIGHT
    if not all(prefecture_of_quake_region(code or "") for code in codes):
        return True
    return place.admits([code for code, m in MUNICIPALITIES.items() if m.quake_region in codes])
