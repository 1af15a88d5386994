"""Followers of alerts over SSE and through the library, which add up what they are told."""

import json

import msgspec

import jmacore
from jmacore.alerts import AlertChange

QUERY_NAMES = {"places": "place", "prefectures": "prefecture", "hazards": "hazard"}


def query_of(filters):
    return {QUERY_NAMES.get(name, name): value for name, value in filters.items()}


def as_json(value):
    return msgspec.json.decode(msgspec.json.encode(value))


async def events_of(response):
    """Each event's name, the last id, and its data."""
    name = last_id = None
    async for line in response.aiter_lines():
        field, _, value = line.partition(": ")
        if field == "event":
            name = value
        elif field == "id":
            last_id = value
        elif field == "data":
            yield name or "message", last_id, json.loads(value)
            name = None


class Tally:
    """Refuses a change that does not follow from what it holds."""

    def __init__(self, **filters):
        self.filters = filters
        self.held = None
        self.changes = []
        self.statuses = []
        self.snapshots = 0

    def start(self, alerts):
        self.held = {alert["id"]: alert for alert in alerts}

    def add(self, change):
        alert = change["alert"]
        self.changes.append(change)
        assert (change["action"] == "issued") == (alert["id"] not in self.held), change
        assert change["ended"] or change["action"] not in ("lifted", "canceled", "expired")
        if change["ended"]:
            del self.held[alert["id"]]
        else:
            assert self.held.get(alert["id"]) != alert
            self.held[alert["id"]] = alert

    @property
    def story(self):
        return [(each["action"], each["alert"]["severity"]) for each in self.changes]

    def agrees_with(self, alerts):
        return self.held == {alert["id"]: alert for alert in alerts}

    async def over_sse(self, suite, answer=None):
        """Goes on from an `answer` of /v1/alerts, or with none starts from the snapshot."""
        query = query_of(self.filters)
        if answer:
            self.start(answer["data"])
            query["after"] = answer["position"]
        async with suite.http.stream("GET", "/v1/alerts/changes", params=query) as response:
            async for name, _, data in events_of(response.raise_for_status()):
                if name == "message":
                    self.add(data)
                    continue
                self.statuses.append((data["stale"], data["missing"]))
                if name == "snapshot":
                    self.snapshots += 1
                    self.start(data["alerts"])

    async def over_nats(self, nats_url):
        filters = dict(self.filters)
        async with jmacore.connect(nats_url) as bus:
            self.watch = bus.alerts(*filters.pop("places", ()), **filters, status=True)
            self.deliveries = []
            async for item in self.watch:
                if isinstance(item, AlertChange):
                    self.deliveries.append(self.watch.delivery)
                    self.add(as_json(item))
                    continue
                self.statuses.append((item.stale, list(item.missing)))
                if self.held is None:
                    self.start(as_json(item.alerts))
