"""/v1/alerts: what threatens these places now, and how badly."""

from typing import Annotated, Any

import msgspec
from fastapi import Header, Request, Response

from jma_api.alerts.answering import AlertReader
from jma_api.alerts.asking import (
    MOST_PLACES,
    AlertFilters,
    filters_in_body,
    filters_in_query,
    selection_of,
)
from jma_api.alerts.stream import AlertStream
from jma_api.answers import Answer
from jma_api.context import Replica
from jma_api.routing import TypedRouter
from jma_api.sse import start_of
from jmacore.alerts import Alert

router = TypedRouter("alerts", strict=True)


def _parameter(name: str, description: str, *, many: bool = False) -> dict[str, Any]:
    text = {"type": "string"}
    schema = {"type": "array", "items": text} if many else text
    return {"name": name, "in": "query", "description": description, "schema": schema}


# Described here and read by `filters_in_query`: FastAPI's own reading is slow for long lists.
_FILTERS = [
    _parameter(
        "place",
        f"A municipality's code or name, or `latitude,longitude`. At most {MOST_PLACES:,}.",
        many=True,
    ),
    _parameter("prefecture", "All its municipalities, beside any `place`.", many=True),
    _parameter("hazard", "Such as `rain`, `tsunami` or `quake`.", many=True),
    _parameter("min_severity", "`information`, `advisory`, `warning`, `danger` or `emergency`."),
    _parameter("reach", "`named` leaves out what is only `possible`."),
]
_AFTER = _parameter("after", "The `position` of a list. Without it a `snapshot` comes first.")
_BODY = msgspec.json.schema(AlertFilters)["$defs"]["AlertFilters"]
_EVENTS = {"content": {"text/event-stream": {"schema": {"type": "string"}}}}

router.response_types["/v1/alerts"] = Answer[list[Alert]]


@router.get("/v1/alerts", openapi_extra={"parameters": _FILTERS})
async def alerts(request: Request) -> Response:
    """The alerts in force, gravest first; with no place or prefecture, all of them.

    `stale` and `missing` speak of just the places and hazards asked for.
    """
    return await _answer(request, filters_in_query(request))


@router.post(
    "/v1/alerts",
    openapi_extra={
        "requestBody": {"required": True, "content": {"application/json": {"schema": _BODY}}}
    },
)
async def alerts_of_many(request: Request) -> Response:
    """The same answer, for a list of places that is too long for a URL. It changes nothing."""
    return await _answer(request, await filters_in_body(request))


@router.get(
    "/v1/alerts/changes",
    response_class=Response,
    responses={200: _EVENTS},
    openapi_extra={"parameters": [*_FILTERS, _AFTER]},
)
async def alert_changes(
    request: Request,
    replica: Replica,
    last_event_id: Annotated[str | None, Header(description="Wins over `after`.")] = None,
) -> Response:
    """Each event's `data` is `{"action", "alert", "ended"}`. A `status` event gives `stale` and
    `missing` when they change, and a `snapshot` event replaces the whole list. 410 means that the
    position cannot be resumed: read the list again."""
    selection = await selection_of(filters_in_query(request))
    token = last_event_id or request.query_params.get("after")
    return AlertStream(replica, token, await start_of(replica, token), selection)


async def _answer(request: Request, filters: AlertFilters) -> Response:
    return AlertReader(request, await selection_of(filters)).listing()
