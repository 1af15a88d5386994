"""/v1/telegrams: what has arrived, and what became of it."""

import asyncio
from typing import Annotated, Literal

from fastapi import Path, Query, Response

from jma_api.answers import Views
from jma_api.cap.telegrams import telegram_alert
from jma_api.context import Replica
from jma_api.query_values import Time
from jma_api.routing import TypedRouter
from jma_render import cap
from jma_render.forms import FormError, render
from jma_runtime.serving.problems import Problem
from jma_runtime.telemetry import lookup
from jma_runtime.telemetry.lookup import Received, Search, Traced
from jmacore import decode

router = TypedRouter("telegrams")

Id = Annotated[str, Path(description="A telegram's id, or a prefix of it that is unique.")]
# A telegram is not ours: whatever is in it, a browser must not run it.
INERT = {
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; sandbox",
    "X-Content-Type-Options": "nosniff",
}


@router.view("/v1/telegrams", list[Received])
async def telegrams(
    replica: Replica,
    views: Views,
    q: Annotated[
        str | None, Query(description="An id or its prefix, a file name, an event id or a code.")
    ] = None,
    code: str | None = None,
    event_id: str | None = None,
    since: Annotated[Time | None, Query(description="Sent at or after. JST if no offset.")] = None,
    until: Annotated[Time | None, Query(description="Sent at or before. JST if no offset.")] = None,
    drill: Annotated[bool | None, Query(description="Only drills and tests, or none.")] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 50,
    cursor: Annotated[int | None, Query(ge=1, description="The `next` of the page before.")] = None,
) -> Response:
    """The telegrams that the raw stream holds, newest arrival first."""
    query = Search(
        text=q or None,
        code=code,
        event_id=event_id,
        since=since,
        until=until,
        drill=drill,
    )
    found = await lookup.search(replica.bus, query, limit + 1, cursor)
    more = str(found[limit - 1].sequence) if len(found) > limit else None
    return views.answer(found[:limit], next=more)


@router.view("/v1/telegrams/{id}", Traced)
async def telegram(replica: Replica, views: Views, id: Id) -> Response:
    """One telegram's trace id, event and journey."""
    return views.answer(await lookup.trace(replica.bus, await _find(replica, id)))


@router.get("/v1/telegrams/{id}/xml", response_class=Response)
async def telegram_xml(replica: Replica, id: Id) -> Response:
    """The XML as JMA wrote it."""
    xml = await _read(replica, await _find(replica, id))
    return Response(xml, media_type="application/xml", headers=INERT)


@router.get("/v1/telegrams/{id}/render/{form}", response_class=Response)
async def telegram_rendered(
    replica: Replica,
    id: Id,
    form: Literal["text", "table", "timeline", "geojson", "cap"],
    html: Annotated[bool, Query(description="False gives a table or timeline as text.")] = True,
) -> Response:
    """The telegram as people read it. 404 when the form does not apply to it."""
    received = await _find(replica, id)
    xml = await _read(replica, received)
    as_html = html and form in ("table", "timeline")
    event = await asyncio.to_thread(decode, xml, code=received.code)
    try:
        if form == "cap":
            alert = await telegram_alert(replica, event)
            return Response(alert, media_type=cap.MEDIA_TYPE, headers=INERT)
        rendered = await asyncio.to_thread(render, event, form, html=as_html)
    except FormError as error:
        raise Problem(404, str(error)) from error
    return Response(rendered.text, media_type=rendered.media_type, headers=INERT)


async def _find(replica: Replica, prefix: str) -> Received:
    found = await lookup.search(replica.bus, Search(id=prefix.lower()), 2)
    if len(found) > 1 and found[0].id != found[1].id:
        raise Problem(409, "More than one telegram has this prefix: give more of the id.")
    if not found:
        raise Problem(404, "No such telegram is on the bus. An old one may be in the archive.")
    return found[0]


async def _read(replica: Replica, received: Received) -> bytes:
    if (xml := await lookup.read_raw(replica.bus, received)) is None:
        raise Problem(404, "This telegram has left the bus. It may be in the archive.")
    return xml
