"""The API: the views from memory, their changes as they happen, and the board."""

import asyncio
from functools import cache, partial
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware

from jma_api import routes
from jma_api.context import ApiSettings, Context, install
from jma_api.feed import ChangeFeed
from jma_api.gauges import Gauges
from jma_api.mirror import Mirror
from jma_api.openapi import describe
from jma_api.routing import TypedRouter
from jma_api.strict import IGNORED_HEADER
from jma_runtime.bus import Bus
from jma_runtime.pipeline import control
from jma_runtime.serving.problems import Problem
from jma_runtime.serving.service import Service, run_jobs
from jma_runtime.trust.lookout import LOOK_SECONDS, Lookout
from jmacore.catalog import DOMAINS
from jmacore.places import PLACES

__all__ = ["Api", "ApiSettings"]


class Api(Service):
    name = "api"

    def __init__(self, bus: Bus, settings: ApiSettings) -> None:
        self._bus = bus
        self._settings = settings
        len(PLACES)  # loads the table now, so that the first warning does not wait for it
        mirror = Mirror()
        self._feed = ChangeFeed(bus, mirror)
        self._lookout = Lookout(bus, DOMAINS, lambda: mirror.sequence)
        self._context = Context(
            bus=bus, settings=settings, mirror=mirror, feed=self._feed, lookout=self._lookout
        )
        self._gauges = Gauges(self._context)

    def mount(self, app: FastAPI) -> None:
        install(app, self._context)
        response_types: dict[str, Any] = {}
        for module in iter_modules(routes.__path__):
            router: TypedRouter = import_module(f"{routes.__name__}.{module.name}").router
            app.include_router(router)
            response_types |= router.response_types

        @app.get("/servez", tags=["health"])
        async def servez() -> dict[str, str]:
            """200 once the views are loaded, also while NATS is away: they then say `stale`."""
            if self._bus.stopping.is_set():
                raise Problem(503, "Stopping.")
            self._context.now()
            return {"status": "serving"}

        app.openapi = cache(partial(describe, app, response_types))  # type: ignore[method-assign]
        if origins := self._settings.cors_origins:
            app.add_middleware(
                CORSMiddleware,
                allow_origins=origins,
                allow_headers=["If-None-Match", "Last-Event-ID"],
                allow_methods=["GET", "POST"],
                expose_headers=["ETag", IGNORED_HEADER],
            )

    async def is_ready(self) -> bool:
        return self._feed.loaded

    async def run(self) -> None:
        await control.offer_catch_up(self._bus, self.name, self._catch_up)
        stale_after = self._settings.stale_after
        interval = min(LOOK_SECONDS, stale_after / 5) if stale_after else LOOK_SECONDS
        watching = [
            self._lookout.keep_looking(interval),
            self._gauges.keep_measuring(interval),
            self._gauges.keep_setting(interval),
        ]
        await run_jobs([self._bus.stopping.wait()], [self._feed.follow(), *watching])

    async def _catch_up(self) -> None:
        async with asyncio.timeout(30):
            await self._feed.catch_up()
            await self._lookout.look()
            await self._gauges.measure()
        self._gauges.set()
