"""/v1/status: why the views are, or are not, fresh."""

from datetime import UTC, datetime
from typing import Literal

from fastapi import Response

from jma_api.answers import standing_of
from jma_api.context import Replica
from jma_api.routing import TypedRouter, json_response
from jma_runtime.trust.sources import SourceStatus
from jmacore.model import Model
from jmacore.trust import Gap
from jmacore.views import VIEW_NAMES, state_class

router = TypedRouter("status")


class ViewStatus(Model):
    as_of: datetime | None
    """When the view was last known to be in step with its sources; null for never."""
    stale: bool
    """A source or the pipeline is silent or behind, or no source carries the view."""
    heard: bool
    """A telegram of the view has been taken."""
    missing: list[str] = []  # noqa: RUF012
    """What the view cannot speak for, anywhere in Japan."""
    covered_since: datetime | None = None
    """From this time the sources have missed nothing of the view."""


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
    gaps: list[Gap] = []  # noqa: RUF012
    """What the views may lack, oldest first, each with what closes it."""


@router.json("/v1/status", BusStatus)
async def status(replica: Replica) -> Response:
    """The standing of each view, source and lane, and the open gaps."""
    lookout, now = replica.lookout, replica.now()
    lanes = {
        name: LaneStatus(backlog, lookout.paces[name].in_step_at)
        for name, backlog in lookout.backlogs.items()
    }
    return json_response(
        BusStatus(
            replica.mode,
            now,
            replica.position,
            {name: _view_status(replica, name) for name in VIEW_NAMES},
            lookout.sources.statuses(datetime.now(UTC)),
            lanes,
            list(standing_of(replica, map(state_class, VIEW_NAMES)).gaps),
        )
    )


def _view_status(replica: Replica, name: str) -> ViewStatus:
    state_type = state_class(name)
    standing = standing_of(replica, [state_type])
    starts = [replica.lookout.accounts[domain].covered_since for domain in state_type.domains]
    return ViewStatus(
        standing.as_of,
        standing.stale,
        replica.bus.meta.has_heard(name) or bool(replica.mirror.stored(state_type)),
        list(standing.missing),
        max(filter(None, starts)) if all(starts) else None,
    )
