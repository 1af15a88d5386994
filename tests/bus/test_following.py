"""No gap: read a view, follow from its position, and you hold what the view holds."""

import asyncio
import contextlib
import random
import socket
from datetime import UTC, datetime

import msgspec

import jmacore
from jma_api import feed, sse
from jma_api.service import Api, ApiSettings
from jma_projector.keeping.keeper import Keeper
from jma_projector.service import Projector
from jma_projector.upkeep import Upkeep
from jma_projector.views import warnings
from jmacore.bus.position import ChangePosition
from jmacore.tsunami.coasts import COASTS
from tests.support import seismic
from tests.support.nats_server import LocalServer
from tests.support.pipeline import hosted, pipeline
from tests.support.waiting import until
from tests.support.warnings import warning_telegram
from tests.support.watching import announced, server_sent

TOKYO = [f"131{ward:02}00" for ward in range(1, 7)]
KINDS = ([], ["10"], ["03"], ["03", "14"], ["33"])


def at(minute):
    return f"2024-07-01T{3 + minute // 60:02}:{minute % 60:02}:00Z"


def rain(minute, areas):
    return warning_telegram("VPWW53", areas, sent=at(minute))


def storm(chance, minutes):
    classes = ["advisory", "warning", "major-warning", "none"]
    for minute in range(minutes):
        yield rain(minute, {code: chance.choice(KINDS) for code in TOKYO})
        coasts = {code: chance.choice(classes) for code in ("210", "220", "250")}
        yield seismic.tsunami_warning(coasts, sent=at(minute))


class Follower:
    """Reads a route once, then applies changes."""

    def __init__(self, suite, view, over_http):
        self.suite, self.view, self.over_http = suite, view, over_http
        self.entries, self.revisions = None, {}

    @staticmethod
    async def read(suite, view):
        answer = await suite.get(f"/v1/{view}")
        if view == "tsunami":
            return {coast["code"]: coast for coast in answer["data"]["coasts"]}, answer["position"]
        return {e["area"]["code"]: e["warnings"] for e in answer["data"]}, answer["position"]

    async def run(self):
        self.entries, position = await self.read(self.suite, self.view)
        if self.over_http:
            query = {"after": position, "view": self.view}
            async with self.suite.http.stream("GET", "/v1/changes", params=query) as response:
                async for _, change in server_sent(response):
                    self.apply(change)
        else:
            async with jmacore.connect(self.suite.nats_url) as bus:
                async for change in bus.changes(self.view, after=position):
                    self.apply(msgspec.json.decode(msgspec.json.encode(change)))

    def apply(self, change):
        key, state = change["key"], change["state"]
        assert change["revision"] == self.revisions.get(key, change["revision"] - 1) + 1
        self.revisions[key] = change["revision"]
        self.entries[key] = state["warnings"] if self.view == "warnings" else state
        if not self.entries[key]:
            del self.entries[key]


async def test_followers_that_join_at_random_end_equal_to_the_view_with_two_projectors(nats_url):
    chance, domains = random.Random(4), ["weather", "tsunami"]
    telegrams = list(storm(chance, 40))
    joining = set(chance.sample(range(len(telegrams)), 16))
    followers, tasks = [], []
    async with (
        pipeline(nats_url, domains) as suite,
        hosted(nats_url, lambda bus: [Projector(bus, domains)]),
    ):
        for number, xml in enumerate(telegrams):
            await suite.offer(xml)
            if number in joining:
                view = chance.choice(["warnings", "tsunami"])
                followers.append(Follower(suite, view, over_http=len(followers) % 2))
                tasks.append(asyncio.create_task(followers[-1].run()))
        await suite.settle()
        views = {view: (await Follower.read(suite, view))[0] for view in ("warnings", "tsunami")}

        def all_equal():
            for task in tasks:
                assert not task.done(), task.result()
            return all(each.entries == views[each.view] for each in followers)

        try:
            await until(all_equal, "every follower to equal its view")
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)
        assert (await announced(suite.bus))["tsunami"] == views["tsunami"]
    assert all(views.values())
    assert sum(len(each.revisions) for each in followers) > len(followers)


async def take(suite, count, headers=None, **query):
    async with suite.http.stream("GET", "/v1/changes", params=query, headers=headers) as response:
        assert response.headers["content-type"].startswith("text/event-stream")
        async with contextlib.aclosing(server_sent(response)) as events:
            return [await anext(events) for _ in range(count)]


def codes(events):
    return [change["state"]["warnings"][0]["code"] for _, change in events]


async def test_changes_resume_on_a_new_replica_and_filter_by_view_and_key(nats_url):
    async with pipeline(nats_url, ["weather"]) as suite:
        start = (await suite.get("/v1/warnings"))["position"]
        for minute, kind in enumerate(["10", "03", "33"]):
            await suite.send(rain(minute, {TOKYO[0]: [kind], TOKYO[1]: [kind]}))
        async with hosted(nats_url, lambda bus: [Api(bus, ApiSettings())]) as replica:
            here, there = await suite.get("/v1/warnings"), await replica.get("/v1/warnings")
            assert (there["data"], there["position"]) == (here["data"], here["position"])
            for api in (suite, replica):
                events = await take(api, 3, after=start, view="warnings,tsunami", key=TOKYO[1])
                assert codes(events) == ["10", "03", "33"]
                assert {change["key"] for _, change in events} == {TOKYO[1]}
                resumed = {"Last-Event-ID": events[0][0]}
                assert await take(api, 2, resumed, after=start, key=TOKYO[1]) == events[1:]


async def test_changes_take_a_place_as_the_other_routes_do(nats_url):
    async with pipeline(nats_url, ["weather"]) as suite:
        start = (await suite.get("/v1/warnings"))["position"]
        await suite.send(rain(0, {"1410011": ["03"]}), rain(1, {TOKYO[0]: ["10"]}))
        async with asyncio.timeout(10):
            for query, key in [
                ({"prefecture": "Tokyo"}, TOKYO[0]),
                ({"prefecture": "東京都,1"}, TOKYO[0]),
                ({"key": "13101"}, TOKYO[0]),
                ({"key": "1410000"}, "1410011"),
            ]:
                [(_, change)] = await take(suite, 1, after=start, view="warnings", **query)
                assert change["key"] == key
            assert (await suite.http.get("/v1/changes?prefecture=48")).status_code == 400


async def test_a_position_that_cannot_be_resumed_says_to_read_the_view_again(nats_url):
    async with pipeline(nats_url, ["weather"]) as suite:
        start = ChangePosition.parse((await suite.get("/v1/warnings"))["position"])
        await suite.send(rain(0, {TOKYO[0]: ["10"]}), rain(1, {TOKYO[0]: ["03"]}))
        await Upkeep(suite.bus, [Keeper(suite.bus, warnings.VIEW)]).trim(datetime.now(UTC))
        async with hosted(nats_url, lambda bus: [Api(bus, ApiSettings())]) as replica:
            for position in (start, "0123456789ab.1", f"{start.store}.999", "nonsense"):
                response = await replica.http.get("/v1/changes", params={"after": str(position)})
                assert response.status_code == 410
                assert response.headers["content-type"] == "application/problem+json"
                assert "read the view again" in response.json()["detail"]
            assert (await replica.http.get("/v1/changes?view=weather")).status_code == 422


async def test_a_client_that_does_not_read_is_dropped_and_others_go_on(nats_url, monkeypatch):
    monkeypatch.setattr(sse, "SLOW_CLIENT_SECONDS", 0.3)
    monkeypatch.setattr(feed, "_RECENT_BYTES", 2**18)
    dropped = sse.DROPPED._value.get()
    async with pipeline(nats_url, ["tsunami"]) as suite:
        with socket.socket() as slow:
            slow.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
            slow.connect(("127.0.0.1", suite.http.base_url.port))
            slow.sendall(b"GET /v1/changes HTTP/1.1\r\nHost: here\r\n\r\n")
            await until(sse.CLIENTS._value.get, "the client to be served")
            padding = {
                "view": "newer",
                "key": "k",
                "revision": 1,
                "state": "x" * 2**19,
                "changes": [],
            }
            for _ in range(24):
                await suite.bus.js.publish("jma.change.newer.k", msgspec.json.encode(padding))
            await until(lambda: sse.DROPPED._value.get() > dropped, "the client to be dropped")
        await suite.send(seismic.tsunami_warning(dict.fromkeys(COASTS, "advisory")))
        assert len((await suite.get("/v1/tsunami"))["data"]["coasts"]) == len(COASTS)


async def test_the_api_and_its_clients_go_on_after_nats_restarts(tmp_path):
    with LocalServer(tmp_path) as server:
        async with pipeline(server.url, ["weather"]) as suite:
            start = (await suite.get("/v1/warnings"))["position"]
            following = asyncio.create_task(take(suite, 2, after=start, view="warnings"))
            await suite.send(rain(0, {TOKYO[0]: ["10"]}))
            server.kill()
            await until(lambda: not suite.bus.is_up)
            assert (await suite.http.get("/readyz")).status_code == 503
            assert len((await suite.get("/v1/warnings"))["data"]) == 1
            server.start()
            await until(lambda: suite.bus.is_up)
            await suite.send(rain(1, {TOKYO[0]: ["03"]}))
            assert codes(await following) == ["10", "03"]
