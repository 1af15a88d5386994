"""/v1/changes: the views' changes as server-sent events."""

from typing import Annotated

from fastapi import Header, Query, Request, Response

from jma_api.feed import ChangeFeed, Frame
from jma_api.place_filter import known_prefecture
from jma_api.places import listed_on_same_ground
from jma_api.routing import TypedRouter
from jma_api.sse import ChangeStream
from jma_runtime.serving.problems import Problem
from jmacore.bus.position import ChangePosition, check_resumable
from jmacore.geography import jma_code
from jmacore.views import VIEW_NAMES

router = TypedRouter("changes")

Many = list[str] | None
_EVENTS = {"content": {"text/event-stream": {"schema": {"type": "string"}}}}


@router.get("/v1/changes", response_class=Response, responses={200: _EVENTS})
async def changes(
    request: Request,
    after: Annotated[str | None, Query(description="A view's `position`. Else from now.")] = None,
    view: Annotated[Many, Query(description="Only these views.")] = None,
    key: Annotated[Many, Query(description="Only these entries.")] = None,
    prefecture: Annotated[Many, Query(description="Of the warnings, only these.")] = None,
    last_event_id: Annotated[str | None, Header(description="Wins over `after`.")] = None,
) -> Response:
    """Each event's `data` is a change, and its `id` the position after it. Filters may be repeated
    or hold commas. 410 means that the position cannot be resumed: read the view again."""
    bus = request.app.state.bus
    feed: ChangeFeed = request.app.state.feed
    views, keys = _split(view), _split(key)
    for code in filter(None, map(jma_code, _split(key))):
        keys.update(listed_on_same_ground(code))
    prefectures = {known_prefecture(each) for each in _split(prefecture)}
    if unknown := views - set(VIEW_NAMES):
        raise Problem(422, f"No view is named {min(unknown)}. There are {', '.join(VIEW_NAMES)}.")
    if not feed.loaded:
        raise Problem(503, "The views are still loading.", {"Retry-After": "1"})
    position = feed.position
    if token := last_event_id or after:
        asked = ChangePosition.parse(token)
        in_memory = (
            asked.sequence <= position.sequence and feed.frames_after(asked.sequence) is not None
        )
        if asked.store != position.store or not in_memory:
            await check_resumable(bus.nats, asked)
        position = asked

    def wanted(frame: Frame) -> bool:
        return (
            (not views or frame.view in views)
            and (not keys or frame.key in keys)
            and (not prefectures or frame.view != "warnings" or frame.key[:2] in prefectures)
        )

    return ChangeStream(bus, feed, position.sequence, wanted)


def _split(values: Many) -> set[str]:
    return {part for value in values or () for part in value.split(",") if part}
