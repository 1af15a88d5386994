"""Routes of the `landslides` view."""

from fastapi import Response
from msgspec.structs import replace

from jma_api.answers import Views
from jma_api.paging import Page
from jma_api.place_filter import Place
from jma_api.routing import TypedRouter
from jmacore import geography
from jmacore.weather.landslide_state import LandslideState

router = TypedRouter("landslides")


@router.view("/v1/landslides", list[LandslideState])
async def list_landslides(views: Views, page: Page, place: Place) -> Response:
    """The forecast areas with a landslide alert in force, each with the municipalities under it.

    `area` keeps only that municipality's alerts. `missing` names, as `prefecture:13`, each
    prefecture asked about that no telegram has spoken of, in whole or in part, until the sources
    have missed nothing for three days.
    """
    entries = views.entries(LandslideState)
    found = []
    for state in entries.values():
        prefectures = {state.prefecture} & geography.PREFECTURES.keys()
        alerts = [a for a in state.alerts if place.admits([a.code] if a.code else [], prefectures)]
        if alerts:
            found.append(replace(state, alerts=alerts))
    states, cursor = page.cut(found, lambda state: state.forecast_area)
    return views.answer(states, LandslideState, about=place.question, next=cursor)
