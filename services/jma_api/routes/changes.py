"""/v1/changes: the views' changes as server-sent events."""

from typing import Annotated

from fastapi import Header, Query, Response

from jma_api.context import Replica
from jma_api.feed import Frame
from jma_api.place_filter import known_prefecture
from jma_api.routing import TypedRouter
from jma_api.sse import ChangeStream, start_of
from jma_runtime.serving.problems import Problem
from jmacore.geography import jma_code, prefecture_of
from jmacore.trust.question import same_ground
from jmacore.views import VIEW_NAMES

router = TypedRouter("changes")

Many = list[str] | None
_EVENTS = {"content": {"text/event-stream": {"schema": {"type": "string"}}}}


@router.get("/v1/changes", response_class=Response, responses={200: _EVENTS})
async def changes(
    replica: Replica,
    after: Annotated[str | None, Query(description="A view's `position`. Else from now.")] = None,
    view: Annotated[Many, Query(description="Only these views.")] = None,
    key: Annotated[Many, Query(description="Only these entries.")] = None,
    prefecture: Annotated[Many, Query(description="Of the warnings, only these.")] = None,
    last_event_id: Annotated[str | None, Header(description="Wins over `after`.")] = None,
) -> Response:
    """Each event's `data` is a change, and its `id` the position after it. Filters may be repeated
    or hold commas. 410 means that the position cannot be resumed: read the view again."""
    views, keys = _split(view), _split(key)
    for code in filter(None, map(jma_code, _split(key))):
        keys.update(same_ground(code))
    prefectures = {known_prefecture(each) for each in _split(prefecture)}
    if unknown := views - set(VIEW_NAMES):
        raise Problem(422, f"No view is named {min(unknown)}. There are {', '.join(VIEW_NAMES)}.")
    token = last_event_id or after

    def wanted(frame: Frame) -> bool:
        return (
            (not views or frame.view in views)
            and (not keys or frame.key in keys)
            and (
                not prefectures
                or frame.view != "warnings"
                or prefecture_of(frame.key) in prefectures
            )
        )

    return ChangeStream(replica, token, await start_of(replica, token), wanted)


def _split(values: Many) -> set[str]:
    return {part for value in values or () for part in value.split(",") if part}
