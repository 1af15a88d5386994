"""`/v1/places`: from a name, a code or a point to places."""

import asyncio
from typing import Annotated

import msgspec
from fastapi import Query, Response

from jma_api.routing import TypedRouter, json_response
from jma_runtime.serving.problems import Problem
from jmacore.alerts import subjects_for
from jmacore.model import Model
from jmacore.places import (
    Place,
    PlaceError,
    PointsUnavailableError,
    parse_point,
    places_at,
    search_places,
)

router = TypedRouter("places", strict=True)


class FoundPlace(Place, kw_only=True):
    subjects: list[str]
    """The change subjects that a plain NATS client needs for the place."""


class FoundPlaces(Model):
    data: list[FoundPlace]
    """Best first."""
    total: int
    """How many match, which is more than `data` holds when `limit` cut it short."""


@router.json("/v1/places", FoundPlaces)
async def find(
    q: Annotated[
        str | None,
        Query(
            max_length=200,
            description="A name in Japanese, kana or English, a part of one, a code or a point.",
            examples=["輪島市"],
        ),
    ] = None,
    point: Annotated[
        str | None, Query(description="`latitude,longitude`.", examples=["35.68,139.76"])
    ] = None,
    limit: Annotated[int, Query(ge=1, le=2000)] = 200,
) -> Response:
    """The places that `q` may mean, or the one at `point`. It needs no telegram."""
    try:
        # The first name builds an index, and a point at sea takes a search.
        found = await asyncio.to_thread(_places, q, point)
    except PlaceError as error:
        status = 501 if isinstance(error, PointsUnavailableError) else 400
        raise Problem(status, str(error)) from error
    data = [
        FoundPlace(**msgspec.structs.asdict(place), subjects=subjects_for([place]))
        for place in found[:limit]
    ]
    return json_response(FoundPlaces(data, len(found)))


def _places(q: str | None, point: str | None) -> list[Place]:
    if q and q.strip() and point is None:
        return search_places(q)
    if point is None or q is not None:
        raise Problem(400, "Give one of `q` and `point`, as in ?q=輪島市 or ?point=35.68,139.76.")
    if parsed := parse_point(point):
        return places_at(parsed)
    raise Problem(400, f"{point[:80]!r} is not a latitude and longitude, such as 35.68,139.76.")
