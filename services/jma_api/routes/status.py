"""/v1/status: why the views are, or are not, fresh."""

from datetime import UTC, datetime
from typing import Literal

from fastapi import Request, Response

from jma_api.freshness import Freshness, SourceStatus
from jma_api.routing import TypedRouter, json_response
from jmacore.model import Model
from jmacore.views import VIEW_NAMES, state_class

router = TypedRouter("status")


class ViewStatus(Model):
    as_of: datetime | None
    """When the view was last known to be in step with its sources; null for never."""
    stale: bool
    """A source or the pipeline is silent or behind, or no source carries the view."""
    heard: bool
    """A telegram of the view has been taken."""


class LaneStatus(Model):
    """How far one consumer of the pipeline is behind."""

    backlog: int
    """The messages that it has yet to finish."""
    in_step_at: datetime | None
    """When it was last known to have caught up; null for never."""


class BusStatus(Model):
    mode: Literal["live", "replay"]
    now: datetime
    """The time at which the views are read: the wall clock's, or the newest telegram's."""
    position: str
    """Resumes the changes from this answer, with no gap."""
    views: dict[str, ViewStatus]
    sources: list[SourceStatus]
    lanes: dict[str, LaneStatus]


@router.json("/v1/status", BusStatus)
async def status(request: Request) -> Response:
    """The standing of each view, source and lane."""
    state = request.app.state
    freshness: Freshness = state.freshness
    views = {}
    for name in VIEW_NAMES:
        standing = state.judge(state_class(name).domains)
        views[name] = ViewStatus(standing.as_of, standing.stale, state.mirror.has_heard(name))
    lanes = {
        name: LaneStatus(backlog, freshness.paces[name].in_step_at)
        for name, backlog in state.watch.backlogs.items()
    }
    sources = freshness.sources(datetime.now(UTC))
    position = str(state.feed.position)
    return json_response(
        BusStatus(state.bus.meta.mode, state.now(), position, views, sources, lanes)
    )
