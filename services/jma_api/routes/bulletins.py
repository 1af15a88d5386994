"""Routes of the `bulletins` view."""

from typing import Annotated

from fastapi import Path, Query, Response

from jma_api.answers import Views
from jma_api.paging import Page, time_key
from jma_api.place_filter import Place
from jma_api.routing import TypedRouter
from jma_runtime.serving.problems import Problem
from jmacore.weather.bulletin_state import BulletinKind, BulletinState

router = TypedRouter("bulletins")

_KINDS = [kind.value for kind in BulletinKind]


@router.view("/v1/bulletins", list[BulletinState])
async def list_bulletins(
    views: Views,
    page: Page,
    place: Place,
    kind: Annotated[
        list[str] | None,
        Query(description=f"Only these kinds, and `unknown`; may repeat: {', '.join(_KINDS)}."),
    ] = None,
) -> Response:
    """Tornado advisories, flashes on rain and snow, and megaquake bulletins, newest first.

    A bulletin that JMA does not give by area passes `area` and `prefecture`.
    """
    if any(name not in _KINDS for name in kind or ()):
        raise Problem(400, f"`kind` is one of {', '.join(_KINDS)}.")
    wanted = {BulletinKind.UNKNOWN.value, *(kind or _KINDS)}
    found = (
        state
        for state in views.entries(BulletinState).values()
        if state.kind.value in wanted and place.admits(state.municipality_codes)
    )
    bulletins, cursor = page.cut(found, _by_time, descending=True)
    return views.answer(bulletins, BulletinState, about=place.question, next=cursor)


@router.view("/v1/bulletins/{key}", BulletinState)
async def get_bulletin(
    views: Views,
    key: Annotated[str, Path(description="A bulletin's key, such as `nankai`.")],
) -> Response:
    """One bulletin; 404 once it has expired or been canceled."""
    state = views.entry(BulletinState, key)
    if state is None:
        raise Problem(404, f"No current bulletin has the key {key}.")
    return views.answer(state, BulletinState)


def _by_time(state: BulletinState) -> str:
    return time_key(state.reported_at, state.key)
