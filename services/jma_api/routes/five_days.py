"""The likelihood of a warning for five days, as a chart to read."""

from typing import Annotated, Literal

from fastapi import Query, Request, Response

from jma_api.answers import Views
from jma_api.context import holdings_of
from jma_api.places import AreaCode, entries_for
from jma_api.routing import TypedRouter
from jma_render.timeline import drawn, five_days
from jma_runtime.serving.problems import Problem
from jmacore.trust import Question
from jmacore.weather.timeline_state import AreaTimeline

router = TypedRouter("warnings", strict=True)

_MEDIA_TYPES = {"html": "text/html", "text": "text/plain"}
_CONTENT = {each: {"schema": {"type": "string"}} for each in _MEDIA_TYPES.values()}


@router.get(
    "/v1/warnings/{area}/timeline/chart",
    response_class=Response,
    responses={200: {"content": _CONTENT}},
)
async def five_day_chart(
    request: Request,
    views: Views,
    area: AreaCode,
    format: Annotated[
        Literal["html", "text"], Query(description="A page, or plain text.")
    ] = "html",
) -> Response:
    """The likelihood of a warning from today to the fifth day, in Japanese, as JMA's technical
    information No. 417 draws it. Any doubt is said on the chart. 404 with no current forecast."""
    entries = {
        code: entry
        for code, entry in entries_for(views, AreaTimeline, area).items()
        if entry.likelihoods
    }
    if not entries:
        raise Problem(404, f"No current forecast gives the likelihood of a warning for {area}.")
    standing = views.standing(AreaTimeline, about=Question(towns=list(entries)))
    frame, timeline = five_days.of_entries(
        list(entries.values()),
        views.now,
        standing,
        replayed=holdings_of(request).mode == "replay",
    )
    return Response(
        drawn(frame, timeline, html=format == "html"),
        media_type=_MEDIA_TYPES[format],
        headers={"Cache-Control": "no-cache"},
    )
