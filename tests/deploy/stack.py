"""Containers as local processes: the same commands and settings, other addresses and paths."""

import contextlib
import json
import re
import signal
import subprocess
from datetime import UTC, datetime, timedelta

import httpx

from tests.deploy.tools import PATH
from tests.support.waiting import free_port, wait_for

LOOPBACK = "127.0.0.1"
http = httpx.Client(timeout=30, trust_env=False, verify=False)


def now(**shift):
    return (datetime.now(UTC) + timedelta(**shift)).isoformat(timespec="seconds")


def replace_all(text, replacements):
    """Whole addresses and paths only, in one pass."""
    if not replacements:
        return text
    choices = "|".join(map(re.escape, sorted(replacements, key=len, reverse=True)))
    pattern = rf"(?<![\w.-])(?:{choices})(?![\w.-])"
    return re.sub(pattern, lambda found: str(replacements[found[0]]), text)


class Container:
    def __init__(self, name, folder, command, env, port, ready="/readyz"):
        self.name = name
        self.command = command
        self.env = {"PATH": PATH, **env}
        self.is_service = "JMABUS_HTTP_PORT" in env
        if self.is_service:
            self.env |= {"JMABUS_HTTP_HOST": LOOPBACK, "JMABUS_HTTP_PORT": str(port)}
        _check_stays_here([*command, *self.env.values()], self.env)
        self.url = f"http://{LOOPBACK}:{port}"
        self.log = folder / f"{name}.log"
        self.process = None
        self._ready = ready

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(self.command, env=self.env, stdout=log, stderr=log)

    def run(self, *command):
        """As `kubectl exec` does. With no command, the container's own, to its end."""
        done = subprocess.run(
            command or self.command, env=self.env, capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def status_of(self, path):
        with contextlib.suppress(httpx.TransportError):
            return http.get(self.url + path).status_code

    def get(self, path):
        return http.get(self.url + path).raise_for_status()

    def wait_until_ready(self):
        def ready():
            assert self.process.poll() is None, self.log.read_text()
            return self.status_of(self._ready) == 200

        wait_for(ready, f"{self.name} to be ready", 120)

    def log_lines(self):
        return [json.loads(line) for line in self.log.read_text().splitlines()]

    def kill(self):
        if self.process:
            self.process.send_signal(signal.SIGKILL)
            self.process.wait()


def _check_stays_here(texts, env):
    for host in re.findall(r"://(?:[^@/]*@)?([\w.-]+)", " ".join(texts)):
        assert host == LOOPBACK, f"{host} was not replaced"
    assert env.get("JMABUS_LIVE", "false") == "false"
    assert not env.get("JMABUS_DMDATA_KEY")


class Stack:
    """Containers by name. Leaving the `with` kills whichever were started."""

    def __init__(self, folder):
        self.folder = folder
        self.containers = {}
        self._ports = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for container in self.containers.values():
            container.kill()

    def __getitem__(self, name):
        return self.containers[name]

    def add(self, name, command, env):
        self.containers[name] = Container(name, self.folder, command, env, self.port(name, 8080))
        return self[name]

    def port(self, name, port):
        while (name, port) not in self._ports:
            if (free := free_port()) not in self._ports.values():
                self._ports[name, port] = free
        return self._ports[name, port]

    def address(self, name, port):
        return f"{LOOPBACK}:{self.port(name, port)}"

    def start(self, *names):
        for name in names:
            self[name].start()
        for name in names:
            self[name].wait_until_ready()

    def push(self, xml):
        receiver = self["receiver"]
        headers = {"Authorization": f"Bearer {receiver.env['JMABUS_PUSH_TOKEN']}"}
        response = http.post(f"{receiver.url}/v1/ingest", content=xml, headers=headers)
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
