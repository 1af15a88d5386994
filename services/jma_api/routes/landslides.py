"""Routes of the `landslides` view."""

from collections.abc import Collection

from fastapi import Response
from msgspec.structs import replace

from jma_api.answers import Views
from jma_api.paging import Page
from jma_api.place_filter import Place, PlaceFilter
from jma_api.routing import TypedRouter
from jmacore import geography
from jmacore.weather.landslide_state import LandslideState

router = TypedRouter("landslides")

_FORECAST_AREAS = sorted({place.forecast_area for place in geography.MUNICIPALITIES.values()})


@router.view("/v1/landslides", list[LandslideState])
async def list_landslides(views: Views, page: Page, place: Place) -> Response:
    """The forecast areas with a landslide alert in force, each with the municipalities under it.

    `area` keeps only that municipality's alerts. `missing` names, as `prefecture:13`, each
    prefecture asked about that no telegram has spoken of, in whole or in part.
    """
    entries = views.entries(LandslideState)
    found = []
    for state in entries.values():
        prefectures = {state.prefecture} & geography.PREFECTURES.keys()
        alerts = [a for a in state.alerts if place.admits([a.code] if a.code else [], prefectures)]
        if alerts:
            found.append(replace(state, alerts=alerts))
    states, cursor = page.cut(found, lambda state: state.forecast_area)
    return views.answer(states, LandslideState, missing=_unheard(place, entries), next=cursor)


def _unheard(place: PlaceFilter, heard: Collection[str]) -> list[str]:
    prefectures = {
        area[:2]
        for area in _FORECAST_AREAS
        if area not in heard
        and place.prefecture in (None, area[:2])
        and (not place.area or place.admits(geography.municipalities_in(area)))
    }
    return [f"prefecture:{code}" for code in sorted(prefectures)]
