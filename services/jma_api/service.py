"""The API: the views from memory, their changes as they happen, and the board."""

import asyncio
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache, partial
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware

from jma_api import routes
from jma_api.feed import ChangeFeed
from jma_api.freshness import Freshness
from jma_api.mirror import Mirror, Standing
from jma_api.openapi import describe
from jma_api.routing import TypedRouter
from jma_api.watch import Watch
from jma_runtime.bus import Bus
from jma_runtime.pipeline import control
from jma_runtime.serving.problems import Problem
from jma_runtime.serving.service import Service, run_jobs
from jmacore.views import VIEW_NAMES, state_class

_LONGEST_LOOK_INTERVAL = 2


@dataclass(frozen=True, kw_only=True)
class ApiSettings:
    stale_after: float = 30
    """How long a lane may be behind, in seconds."""
    cors_origins: Sequence[str] = ()
    tile_url: str | None = None
    """A tile server for the board's map. Without one the board loads nothing from other hosts."""


class Api(Service):
    name = "api"

    def __init__(self, bus: Bus, settings: ApiSettings) -> None:
        self._bus = bus
        self._settings = settings
        self._mirror = Mirror()
        self._feed = ChangeFeed(bus, self._mirror)
        self._freshness = Freshness(timedelta(seconds=settings.stale_after))
        interval = min(_LONGEST_LOOK_INTERVAL, settings.stale_after / 5)
        self._watch = Watch(bus, self._mirror, self._freshness, interval)
        bus.meta.on_change.append(self._note_heard)

    def mount(self, app: FastAPI) -> None:
        app.state.bus = self._bus
        app.state.settings = self._settings
        app.state.mirror = self._mirror
        app.state.feed = self._feed
        app.state.freshness = self._freshness
        app.state.watch = self._watch
        app.state.judge = self._judge
        app.state.now = self._now
        response_types: dict[str, Any] = {}
        for module in iter_modules(routes.__path__):
            router: TypedRouter = import_module(f"{routes.__name__}.{module.name}").router
            app.include_router(router)
            response_types |= router.response_types
        app.openapi = cache(partial(describe, app, response_types))  # type: ignore[method-assign]
        if origins := self._settings.cors_origins:
            app.add_middleware(
                CORSMiddleware,
                allow_origins=origins,
                allow_headers=["If-None-Match", "Last-Event-ID"],
                expose_headers=["ETag"],
            )

    async def is_ready(self) -> bool:
        return self._feed.loaded

    async def run(self) -> None:
        await control.offer_catch_up(self._bus, self.name, self._catch_up)
        await run_jobs(
            [self._bus.stopping.wait()], [self._feed.follow(), self._watch.keep_looking()]
        )

    async def _catch_up(self) -> None:
        async with asyncio.timeout(30):
            await self._feed.catch_up()
            await self._watch.look()

    def _now(self) -> datetime:
        # Every view's route starts here, and a half-loaded view would read as an all-clear.
        if not self._feed.loaded:
            raise Problem(503, "The views are still loading.", {"Retry-After": "1"})
        return self._bus.meta.now()

    def _judge(self, domains: Iterable[str]) -> Standing:
        domains = set(domains)
        coverage = self._freshness.of(domains, datetime.now(UTC))
        unread = {subject.split(".")[2] for subject in self._feed.unreadable}
        blind = any(
            view in VIEW_NAMES and domains.intersection(state_class(view).domains)
            for view in unread
        )
        position = str(self._feed.position)
        lost = sorted(n for domain in domains for n in self._watch.dead_letters.get(domain, ()))
        missing = tuple(f"dead-letter:{sequence}" for sequence in lost)
        stale = blind or not coverage.fresh
        return Standing(coverage.as_of, stale, self._bus.meta.mode, position, missing)

    def _note_heard(self) -> None:
        for view in filter(self._bus.meta.has_heard, VIEW_NAMES):
            self._mirror.mark_heard(view)
