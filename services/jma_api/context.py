"""What the routes of one replica share."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Annotated, Literal, Protocol

from fastapi import Depends, FastAPI, Request

from jma_api.feed import ChangeFeed
from jma_api.mirror import Mirror
from jma_render.cap.message import SENDER, check_sender
from jma_runtime.bus import Bus
from jma_runtime.serving.problems import Problem
from jma_runtime.trust.lookout import Lookout
from jmacore.trust import Evidence


@dataclass(frozen=True, kw_only=True)
class ApiSettings:
    stale_after: float | None = None
    """How long a lane may be behind, in seconds. None leaves it to each view."""
    cors_origins: Sequence[str] = ()
    tile_url: str | None = None
    """A tile server for the board's map. Without one the board loads nothing from other hosts."""
    cap_sender: str | None = None
    """The `sender` of CAP messages. None names the store."""

    def __post_init__(self) -> None:
        if self.cap_sender is not None:
            check_sender(self.cap_sender)


class Holdings(Protocol):
    """All that a view's route needs."""

    @property
    def mirror(self) -> Mirror: ...
    @property
    def mode(self) -> Literal["live", "replay"]: ...
    @property
    def position(self) -> str: ...
    def now(self) -> datetime: ...
    def evidence(self) -> Evidence: ...


@dataclass(frozen=True, kw_only=True)
class Context:
    bus: Bus
    settings: ApiSettings
    mirror: Mirror
    feed: ChangeFeed
    lookout: Lookout

    @property
    def mode(self) -> Literal["live", "replay"]:
        return self.bus.meta.mode

    @property
    def position(self) -> str:
        return str(self.feed.position)

    @property
    def cap_sender(self) -> str:
        return self.settings.cap_sender or f"{SENDER}-{self.bus.store_id}"

    def now(self) -> datetime:
        # Every view's route starts here, and a half-loaded view would read as an all-clear.
        if not self.feed.loaded:
            raise Problem(503, "The views are still loading.", {"Retry-After": "1"})
        return self.bus.meta.now()

    def evidence(self) -> Evidence:
        seconds = self.settings.stale_after
        return Evidence(
            accounts=self.lookout.accounts,
            unreadable={subject.split(".")[2] for subject in self.feed.unreadable},
            stale_after=None if seconds is None else timedelta(seconds=seconds),
        )


def install(app: FastAPI, holdings: Holdings) -> None:
    app.state.context = holdings


def holdings_of(request: Request) -> Holdings:
    holdings: Holdings = request.app.state.context
    return holdings


async def _context_of(request: Request) -> Context:
    context = holdings_of(request)
    assert isinstance(context, Context)
    return context


Replica = Annotated[Context, Depends(_context_of)]
