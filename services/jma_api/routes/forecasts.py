"""The latest forecasts."""

import unicodedata
from collections.abc import Collection
from typing import Annotated

from fastapi import Path, Query, Response

from jma_api.answers import Views
from jma_api.paging import Page
from jma_api.place_filter import known_prefecture
from jma_api.routing import TypedRouter
from jma_runtime.serving.problems import Problem
from jmacore import geography
from jmacore.forecast.areas import AREA_NAMES
from jmacore.forecast.state import ForecastState
from jmacore.trust import Question

router = TypedRouter("forecasts")


@router.view("/v1/forecasts", list[ForecastState])
async def list_forecasts(
    views: Views,
    page: Page,
    prefecture: Annotated[
        str | None, Query(description="A prefecture's 2-digit code or name: `13`, `Tokyo`.")
    ] = None,
) -> Response:
    """The latest forecasts of every forecast area that has any, by code."""
    prefix = "" if prefecture is None else known_prefecture(prefecture)
    found = [
        state
        for key, state in views.entries(ForecastState).items()
        if prefix in ("", geography.prefecture_of(key))
    ]
    items, cursor = page.cut(found, lambda state: state.area.code or "")
    about = Question(prefectures=[prefix] if prefix else ())
    return views.answer(items, ForecastState, about=about, next=cursor)


@router.view("/v1/forecasts/{area}", ForecastState)
async def get_forecasts(
    views: Views,
    area: Annotated[
        str,
        Path(
            description="A forecast area (`130000`), a subdivision (`130010`), or a municipality"
            " by JMA's code (`1310100`) or its local government code (`13101`, `131016`)."
        ),
    ],
) -> Response:
    """The latest overview, daily, weekly and two-week forecasts, and any heat stroke alert.

    A subdivision or municipality gets its forecast area's entry, less the other places' forecasts.
    """
    ground = _ground(unicodedata.normalize("NFKC", area).strip())
    homes = sorted({geography.MUNICIPALITIES[town].forecast_area for town in ground})
    if not homes:
        raise Problem(404, "No forecast area, subdivision or municipality has this code.")
    if len(homes) > 1:
        raise Problem(400, f"JMA forecasts this area in parts: ask for {' or '.join(homes)}.")
    (home,) = homes
    state = views.entry(ForecastState, home)
    if state is None:
        name = f"{AREA_NAMES[home]} ({home})"
        raise Problem(404, f"No forecast for {name} has been received, or the last has expired.")
    return views.answer(state.narrowed(ground), ForecastState, about=Question(keys=[home]))


def _ground(code: str) -> Collection[str]:
    # Six digits can be a code of JMA's and a local government's at once. The areas that forecasts
    # are issued for come first, and JMA's districts last.
    if code in AREA_NAMES:
        return geography.municipalities_in(code)
    towns = geography.resolve_area(code, geography.WARNING_AREAS)
    return towns or geography.municipalities_in(code)
