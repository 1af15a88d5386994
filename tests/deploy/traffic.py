"""Using a deployment over HTTP, whether it runs as processes or as containers."""

import contextlib
from datetime import UTC, datetime, timedelta

import httpx

from tests.support.waiting import wait_for

LOOPBACK = "127.0.0.1"
# A kept connection would stay with a replica that has left its Service.
http = httpx.Client(
    timeout=30, trust_env=False, verify=False, limits=httpx.Limits(max_keepalive_connections=0)
)


def now(**shift):
    return (datetime.now(UTC) + timedelta(**shift)).isoformat(timespec="seconds")


class Endpoint:
    def __init__(self, port):
        self.url = f"http://{LOOPBACK}:{port}"

    def status_of(self, path, timeout=30):
        with contextlib.suppress(httpx.TransportError):
            return http.get(self.url + path, timeout=timeout).status_code

    def get(self, path):
        return http.get(self.url + path).raise_for_status()


class Traffic:
    """For a class with a `push_token`, whose items "api" and "receiver" are Endpoints."""

    def offer(self, xml):
        headers = {"Authorization": f"Bearer {self.push_token}"}
        return http.post(f"{self['receiver'].url}/v1/ingest", content=xml, headers=headers)

    def push(self, xml):
        response = self.offer(xml)
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def wait_for_outcomes(self, telegram_id, *outcomes):
        def traced():
            data = self["api"].get(f"/v1/telegrams/{telegram_id}").json()["data"]
            return {step["outcome"] for step in data["journey"]} >= set(outcomes) and data

        return wait_for(traced, f"the telegram to be {outcomes}")

    def coasts(self):
        coasts = self["api"].get("/v1/tsunami").json()["data"]["coasts"]
        return {coast["code"]: coast["class"] for coast in coasts}
