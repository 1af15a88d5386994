"""Ask routes about the views that some events give, with no bus."""

from datetime import UTC, datetime, timedelta

import msgspec
from fastapi import FastAPI
from starlette.testclient import TestClient

from jma_api.context import install
from jma_api.mirror import Mirror
from jma_projector.view import entries_at, fold
from jmacore.catalog import DOMAINS
from jmacore.trust import Account, Evidence


class Holdings:
    """A replica whose sources and lanes are always in step."""

    mode, position = "replay", "test.0"

    def __init__(self, now, gaps=(), covered=None):
        self.mirror, self.heard = Mirror(), set()
        self._now, self._gaps, self._covered = now, list(gaps), covered

    def now(self):
        return self._now

    def evidence(self):
        wall = datetime.now(UTC)
        accounts = {
            domain: Account(
                domain=domain,
                sent_at=wall,
                mode=self.mode,
                clock=self._now,
                has_source=True,
                as_of=wall,
                fresh_until=wall + timedelta(hours=1),
                covered_since=self._covered and wall - self._covered,
                in_step_at=wall + timedelta(hours=1),
                heard=sorted(self.heard),
                gaps=self._gaps,
            )
            for domain in DOMAINS
        }
        return Evidence(accounts=accounts)


def client(routers, views, events, now=None, *, gaps=(), covered=None):
    """`covered` is for how long the sources have missed nothing."""
    if isinstance(now, str):
        now = datetime.fromisoformat(now)
    now = now or max(event.telegram.sent_at for event in events)
    holdings = Holdings(now, gaps, covered)
    for view in views:
        for partition, ledger in fold(view, events).items():
            holdings.heard.add(view.name)
            for key, state in entries_at(view, partition, ledger, now).items():
                # As the projector does: a new entry with nothing to tell is not announced.
                if view.differences(key, None, state, ledger):
                    sent = msgspec.json.decode(msgspec.json.encode(state), type=view.state_type)
                    holdings.mirror.put(view.name, key, sent)
    app = FastAPI()
    install(app, holdings)
    for router in routers:
        app.include_router(router)
    return TestClient(app)
