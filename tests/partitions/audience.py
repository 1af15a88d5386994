"""Those who wait for a warning: the views, three kinds of subscriber, and a webhook."""

import asyncio
import contextlib
import json
import time
from datetime import UTC, datetime, timedelta

import httpx

import jmacore
from jmacore.bus.tasks import cancel_all
from tests.containers import webhook
from tests.support.seismic import tsunami_warning
from tests.support.waiting import until

PATIENCE = 120
VALUES = {"teams": {"sirens": {"consumers": ["alarm", "screen"]}, "quiet": {"consumers": []}}}
SECRETS = {
    "webhooks": webhook.FILES
    | {"webhooks.toml": webhook.FILES["webhooks.toml"] + 'prefectures = ["03"]\n'}
}
_COAST = "210"
_POLL_SECONDS = 0.2


class Audience:
    """Warnings for Iwate are numbered by their height, and each differs in class from the last."""

    def __init__(self, cluster, http):
        self.sent = set()
        self.clients = []
        self._cluster = cluster
        self._http = http
        self._number = 0
        self._began = datetime.now(UTC) - timedelta(hours=1)
        self._heard = {"durable": [], "reader": [], "listener": []}
        self._endpoint = cluster.add(webhook.HOST, webhook.COMMAND)

    @contextlib.asynccontextmanager
    async def listening(self):
        cluster = self._cluster
        logins = [
            cluster.login("team-sirens"),
            cluster.login("team-sirens", *cluster.servers),
            cluster.login("team-quiet"),
        ]
        async with contextlib.AsyncExitStack() as stack:
            enter = stack.enter_async_context
            self.clients = [await enter(jmacore.connect(**each, wait=PATIENCE)) for each in logins]
            named, listed, quiet = self.clients
            subscriptions = {
                "durable": await enter(named.changes("tsunami", keys=[_COAST], durable="alarm")),
                "reader": await enter(listed.changes("tsunami", keys=[_COAST], name="screen")),
            }
            await quiet.nats.subscribe(f"jma.change.tsunami.{_COAST}", cb=self._overhear)
            tasks = [asyncio.create_task(self._collect(*each)) for each in subscriptions.items()]
            try:
                yield self
            finally:
                await cancel_all(tasks)

    async def gather_at(self, server):
        """Puts each subscriber on this server, so that none is spared its fault."""

        async def is_there(nats):
            if nats.is_connected and not nats.server_name.endswith(server.name):
                await nats.force_reconnect()
            await asyncio.sleep(0.1)
            return nats.is_connected and nats.server_name.endswith(server.name)

        for client in self.clients:
            await until(lambda client=client: is_there(client.nats), server.name, PATIENCE)
        # The standby notices within a round that it shares the server.
        await asyncio.sleep(1.5)
        await until(lambda: self.clients[-1].nats.has_standby, "the standby", PATIENCE)

    async def warn(self, apis, *, by_webhook=True):
        """Sends a warning now. Gives the seconds until it was accepted, and until each had it."""
        self._number += 1
        number, start = self._number, time.time()
        xml = tsunami_warning(
            {_COAST: ("major-warning", "warning")[number % 2]},
            heights={_COAST: number},
            sent=(self._began + timedelta(seconds=number)).isoformat(timespec="seconds"),
        )
        await until(lambda: self._push(xml), "the warning to be accepted", PATIENCE)
        times = {"accepted": time.time()}
        times["view"] = max(await asyncio.gather(*(self._seen_at(api, number) for api in apis)))
        for name, heard in self._heard.items():
            times[name] = await until(lambda heard=heard: _first(heard, number), name, PATIENCE)
        if by_webhook:
            times["webhook"] = await until(lambda: self._told_at(number), "the webhook", PATIENCE)
        return {name: at - start for name, at in times.items()}

    def faults(self):
        """A plain subscriber also hears a publisher's second try, so only losses count there."""
        expected = list(range(1, self._number + 1))
        heard = {name: [number for number, _ in each] for name, each in self._heard.items()}
        heard["listener"] = list(dict.fromkeys(heard["listener"]))
        found = [f"the {name} heard {each}" for name, each in heard.items() if each != expected]
        told = list({id_: number for number, _, id_ in self._webhook_requests()}.values())
        if told != expected[len(expected) - len(told) :]:
            found.append(f"the webhook was told {told}")
        return found

    async def _push(self, xml):
        headers = {"Authorization": f"Bearer {self._cluster.push_token}"}
        with contextlib.suppress(httpx.TransportError):
            url = f"{self._cluster['receiver'].url}/v1/ingest"
            response = await self._http.post(url, content=xml, headers=headers)
            assert response.status_code in (202, 503), response.text
            if response.status_code == 202:
                self.sent.add(response.json()["id"])
                return True
        await asyncio.sleep(_POLL_SECONDS)
        return False

    async def _seen_at(self, api, number):
        async def is_shown():
            with contextlib.suppress(httpx.HTTPError):
                answer = (await self._http.get(f"{api.url}/v1/tsunami")).raise_for_status().json()
                coasts = [each for each in answer["data"]["coasts"] if each["code"] == _COAST]
                if number in map(_height_of, coasts):
                    return time.time()
            await asyncio.sleep(_POLL_SECONDS)
            return None

        return await until(is_shown, f"{api.name} to show it", PATIENCE)

    async def _told_at(self, number):
        await asyncio.sleep(_POLL_SECONDS)
        return _first(await asyncio.to_thread(self._webhook_requests), number)

    def _webhook_requests(self):
        log = self._endpoint.get_wrapped_container().logs(timestamps=True).decode()
        found = []
        for at, _, line in (each.partition(" ") for each in log.splitlines()):
            request = json.loads(line)
            if alert := json.loads(request["body"])["data"].get("alert"):
                when = datetime.fromisoformat(at).timestamp()
                found.append((_height_of(alert), when, request["headers"]["webhook-id"]))
        return found

    async def _collect(self, name, subscription):
        async for change in subscription:
            self._heard[name].append((change.state.max_height.meters, time.time()))

    async def _overhear(self, message):
        state = json.loads(message.data)["state"]
        self._heard["listener"].append((_height_of(state), time.time()))


def _height_of(entry):
    """Of a coast, or of its alert."""
    return (entry.get("max_height") or entry["height"])["meters"]


def _first(heard, number):
    return next((at for each, at, *_ in heard if each == number), None)
