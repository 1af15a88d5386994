"""Ask routes about the views that some events give, with no bus."""

from datetime import datetime

import msgspec
from fastapi import FastAPI
from starlette.testclient import TestClient

from jma_api.mirror import Mirror, Standing
from jma_projector.view import entries_at, fold


def client(routers, views, events, now=None):
    if isinstance(now, str):
        now = datetime.fromisoformat(now)
    now = now or max(event.telegram.sent_at for event in events)
    mirror = Mirror()
    for view in views:
        for partition, ledger in fold(view, events).items():
            mirror.mark_heard(view.name)
            for key, state in entries_at(view, partition, ledger, now).items():
                # As the projector does: a new entry with nothing to tell is not announced.
                if view.differences(key, None, state, ledger):
                    sent = msgspec.json.encode(state)
                    mirror.put(view.name, key, msgspec.json.decode(sent, type=view.state_type))
    app = FastAPI()
    app.state.mirror = mirror
    app.state.now = lambda: now
    app.state.judge = lambda domains: Standing(now, False, "replay", "test.0")
    for router in routers:
        app.include_router(router)
    return TestClient(app)
