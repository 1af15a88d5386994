"""Tsunami warnings by coast."""

from typing import Annotated, Literal

from fastapi import Query, Response

from jma_api.answers import Views
from jma_api.place_filter import Place
from jma_api.routing import TypedRouter
from jmacore.model import Model
from jmacore.tsunami.forecast import TsunamiClass
from jmacore.tsunami.state import CoastState

router = TypedRouter("tsunami")


class CoastsInForce(Model):
    coasts: list[CoastState]


@router.view("/v1/tsunami", CoastsInForce)
async def list_coasts(
    views: Views,
    place: Place,
    min_class: Annotated[
        Literal["forecast", "advisory", "warning", "major-warning"],
        Query(description="The mildest class to list. Class `unknown` is always listed."),
    ] = "forecast",
) -> Response:
    """The coasts with a tsunami warning, advisory or forecast in force, by code.

    Each has its forecast height, its arrival times and the heights observed so far. JMA warns by
    coast, not by municipality, so `area` gives every coast of its prefecture.
    """
    least = TsunamiClass(min_class).rank
    coasts = [
        coast
        for coast in views.entries(CoastState).values()
        if (coast.class_ is TsunamiClass.UNKNOWN or coast.class_.rank >= least)
        and place.admits((), coast.prefectures)
    ]
    return views.answer(CoastsInForce(coasts), CoastState, about=place.question)
